package io.sunder.kernel;

import java.util.Arrays;

/** An array of complex numbers, real and imaginary parts apart. */
@SuppressWarnings("ArrayRecordComponent")
public record Complexes(float[] re, float[] im) {
    public Complexes(int length) {
        this(new float[length], new float[length]);
    }

    /** Returns {@code count} arrays of {@code length} zeros. */
    public static Complexes[] several(int count, int length) {
        Complexes[] arrays = new Complexes[count];
        for (int i = 0; i < count; i++) {
            arrays[i] = new Complexes(length);
        }
        return arrays;
    }

    public int length() {
        return re.length;
    }

    public void clear(int from, int to) {
        Arrays.fill(re, from, to, 0);
        Arrays.fill(im, from, to, 0);
    }

    public void copy(Complexes source, int from, int to) {
        System.arraycopy(source.re, from, re, from, to - from);
        System.arraycopy(source.im, from, im, from, to - from);
    }
}
