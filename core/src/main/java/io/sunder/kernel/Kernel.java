package io.sunder.kernel;

/**
 * The inner loops that the JIT does not vectorise by itself. Data is in <em>rows</em> of {@link #LANES} floats, each
 * lane an independent problem, with real and imaginary parts in separate arrays. Offsets and counts are in floats, and
 * multiples of a row unless stated.
 */
public interface Kernel {
    /** One AVX-512 register. Fixed on all hardware, so that the layout, and with it the result, is the same. */
    int LANES = 16;

    /** The doubles that {@link #subtractColumns} does at once: two AVX-512 registers. */
    int STRIP = 16;

    /** Returns the back end of this process. */
    static Kernel get() {
        return KernelChoice.CHOSEN;
    }

    /** Returns whether this process runs on the plain back end without having asked for it. */
    static boolean fellBack() {
        return KernelChoice.fellBack();
    }

    /** Says which back end this is and, for the plain one, why. */
    String describe();

    /** Returns this back end's loops for neural networks, which are loaded only now. */
    Products products();

    /**
     * One FFT stage over {@code groups} groups of {@code radix} (2, 3 or 4) stretches of {@code span} floats: stretch p
     * is multiplied by its twiddle, then a DFT runs across the stretches.
     *
     * @param twiddles from {@code twiddle} on, per group, the real and imaginary parts for stretches 1 to radix - 1
     */
    void split(int radix, float[] re, float[] im, int at, int span, int groups, float[] twiddles, int twiddle);

    /** The adjoint of {@link #split}. */
    void merge(int radix, float[] re, float[] im, int at, int span, int groups, float[] twiddles, int twiddle);

    /** Sets {@code rows} rows of {@code out} to those of {@code in}, each times its own weight. */
    void weigh(float[] in, int inAt, float[] weights, int weightAt, int rows, float[] out, int outAt);

    /** As {@link #weigh}, but adds to {@code out}. */
    void addWeighed(float[] in, int inAt, float[] weights, int weightAt, int rows, float[] out, int outAt);

    /**
     * Multiplies the 32 numbers in each row of {@code a} and {@code b} by a matrix, to give that row of {@code outA} and
     * {@code outB}, which must not overlap the input.
     *
     * @param matrix [input][output], a's lanes before b's
     * @param count an even number of rows, in floats
     */
    void mixLanes(
            float[] matrix,
            float[] a,
            int aAt,
            float[] b,
            int bAt,
            int count,
            float[] outA,
            int outAAt,
            float[] outB,
            int outBAt);

    /** Multiplies {@code re + i im} in place by {@code byRe + i sign byIm}, from {@code from} to {@code to}. */
    void rotate(float[] re, float[] im, float[] byRe, float[] byIm, float sign, int from, int to);

    /** Adds {@code scale * a * b} to {@code sum} from {@code from} to {@code to}, with {@code a} conjugated if asked. */
    void addProduct(Complexes sum, float scale, Complexes a, boolean conjugate, Complexes b, int from, int to);

    /**
     * Shrinks one frame in each lane as {@link Shrinkage} says, and moves that on to the next frame, {@code ahead}.
     *
     * @param weights as [group][frame], with these frames in the row at {@code at}
     * @param activity likewise
     */
    void garrote(Shrinkage with, Complexes frame, Complexes ahead, float[][] weights, float[][] activity, int at);

    /**
     * Takes from the {@link #STRIP} numbers at {@code outAt} a weighted sum of {@code count} other strips of the same
     * arrays, which start at {@code inAt} and lie {@code stride} apart. Offsets here need be no multiple of a row.
     */
    void subtractColumns(
            double[] re,
            double[] im,
            int outAt,
            int inAt,
            int stride,
            double[] weightRe,
            double[] weightIm,
            int weightAt,
            int count);
}
