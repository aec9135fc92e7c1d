package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

import java.util.Arrays;

/**
 * A complex DFT down the rows of each lane, in place and unscaled, for sizes 2^a 3^b. The spectrum stays in the
 * scrambled order that the stages leave, which {@link #frequency} tells: nothing done to it here needs another.
 *
 * <p>A stage takes the signal as a polynomial modulo z^n - c and splits it into its remainders modulo the factors
 * z^(n/r) - c'. So twiddles are constant within a group, and a frequency offset costs nothing. Safe for many threads.
 */
public final class BatchFft {
    /** Groups this small get all their remaining stages together: 32 KB, within the first-level cache. */
    private static final int CACHED_ROWS = 256;

    private final Kernel kernel;
    private final int size;
    private final int[] radices;
    private final float[][] twiddles;
    private final double[] frequencies;

    /** Plans the transform at the frequencies {@code (k + offset) / size}, in cycles per sample. */
    public BatchFft(Kernel kernel, int size, double offset) {
        this.kernel = kernel;
        this.size = size;
        radices = radices(size);
        twiddles = new float[radices.length][];
        double[] turns = {offset};
        for (int stage = 0; stage < radices.length; stage++) {
            int radix = radices[stage];
            twiddles[stage] = twiddles(turns, radix);
            double[] next = new double[turns.length * radix];
            for (int i = 0; i < next.length; i++) {
                next[i] = (turns[i / radix] + i % radix) / radix;
            }
            turns = next;
        }
        frequencies = turns;
    }

    /** Returns the smallest size that is at least {@code least} and a multiple of the size {@code factor}. */
    public static int sizeFrom(int least, int factor) {
        long best = Long.MAX_VALUE;
        // Threes are slower than fours, so no more than four are added.
        for (long size : new long[] {factor, 3L * factor, 9L * factor, 27L * factor, 81L * factor}) {
            while (size < least) {
                size *= 2;
            }
            best = Math.min(best, size);
        }
        return Math.toIntExact(best);
    }

    private static int[] radices(int size) {
        int[] radices = new int[Integer.SIZE];
        int count = 0;
        int rest = size;
        for (; rest > 0 && rest % 3 == 0; rest /= 3) {
            radices[count++] = 3;
        }
        if (Integer.bitCount(rest) != 1) {
            throw new IllegalArgumentException("No FFT of size " + size);
        }
        for (; rest % 4 == 0; rest /= 4) {
            radices[count++] = 4;
        }
        if (rest == 2) {
            radices[count++] = 2;
        }
        return Arrays.copyOf(radices, count);
    }

    private static float[] twiddles(double[] turns, int radix) {
        float[] table = new float[turns.length * 2 * (radix - 1)];
        int at = 0;
        for (double turn : turns) {
            double cos = Math.cos(2 * Math.PI * turn / radix), sin = -Math.sin(2 * Math.PI * turn / radix);
            double re = cos, im = sin;
            for (int p = 1; p < radix; p++) {
                table[at++] = (float) re;
                table[at++] = (float) im;
                double turned = re * cos - im * sin;
                im = re * sin + im * cos;
                re = turned;
            }
        }
        return table;
    }

    /** Returns the frequency that a row of the spectrum holds, in cycles per sample from 0 to 1. */
    public double frequency(int row) {
        return frequencies[row];
    }

    /** Transforms the rows that start at {@code at}. */
    public void forward(float[] re, float[] im, int at) {
        forward(re, im, at, 0, 0, 1, size);
    }

    /** Applies the adjoint, which is {@code size} times the inverse. */
    public void backward(float[] re, float[] im, int at) {
        backward(re, im, at, 0, 0, 1, size);
    }

    private void forward(float[] re, float[] im, int at, int stage, int group, int groups, int rows) {
        if (rows == 1) {
            return;
        }
        int radix = radices[stage];
        int span = rows / radix;
        kernel.split(radix, re, im, at, span * LANES, groups, twiddles[stage], group * 2 * (radix - 1));
        int pieces = rows > CACHED_ROWS ? radix : 1;
        for (int p = 0; p < pieces; p++) {
            forward(re, im, at + p * span * LANES, stage + 1, group * radix + p, groups * radix / pieces, span);
        }
    }

    private void backward(float[] re, float[] im, int at, int stage, int group, int groups, int rows) {
        if (rows == 1) {
            return;
        }
        int radix = radices[stage];
        int span = rows / radix;
        int pieces = rows > CACHED_ROWS ? radix : 1;
        for (int p = 0; p < pieces; p++) {
            backward(re, im, at + p * span * LANES, stage + 1, group * radix + p, groups * radix / pieces, span);
        }
        kernel.merge(radix, re, im, at, span * LANES, groups, twiddles[stage], group * 2 * (radix - 1));
    }
}
