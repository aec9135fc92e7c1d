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

    /** Sets these numbers to {@code own} times themselves plus {@code share} times the others. */
    public void blend(float own, Complexes others, float share, int from, int to) {
        blend(re, own, others.re, share, from, to);
        blend(im, own, others.im, share, from, to);
    }

    /** The same for one array. */
    public static void blend(float[] into, float own, float[] others, float share, int from, int to) {
        for (int i = from; i < to; i++) {
            into[i] = own * into[i] + share * others[i];
        }
    }

    /** Multiplies each number by its own real factor. */
    public void scale(float[] factors, int from, int to) {
        scale(re, factors, from, to);
        scale(im, factors, from, to);
    }

    private static void scale(float[] values, float[] factors, int from, int to) {
        for (int i = from; i < to; i++) {
            values[i] *= factors[i];
        }
    }

    /** Puts the squared moduli in place of the real parts. */
    public void squareIntoRe() {
        for (int i = 0; i < re.length; i++) {
            re[i] = re[i] * re[i] + im[i] * im[i];
        }
    }

    public void copy(Complexes source, int from, int to) {
        System.arraycopy(source.re, from, re, from, to - from);
        System.arraycopy(source.im, from, im, from, to - from);
    }
}
