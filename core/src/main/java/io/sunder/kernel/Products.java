package io.sunder.kernel;

/** The inner loops of a neural network, on the same rows as {@link Kernel}'s. Safe for many threads. */
public interface Products {
    /** Returns the back end of this process. */
    static Products get() {
        return KernelChoice.ChosenProducts.PRODUCTS;
    }

    /**
     * Sets each output to its bias, plus the weighted inputs, plus {@code keep} times what it held; if {@code rectify},
     * negative results become 0. Inputs and outputs must not overlap.
     *
     * @param weights [output][input]
     */
    void multiply(
            Product shape,
            float[] weights,
            float[] biases,
            float[] in,
            int inAt,
            float keep,
            boolean rectify,
            float[] out,
            int outAt);

    /**
     * Adds to {@code sums}, [output][input], each output times each input over all columns and lanes: the gradient of
     * {@link #multiply}'s weights. It does so at {@code steps} places, which lie {@code inStep} and {@code outStep} apart.
     * The number of inputs must be a multiple of the tile too.
     */
    void addCorrelations(
            Product shape,
            float[] in,
            int inAt,
            int inStep,
            float[] out,
            int outAt,
            int outStep,
            int steps,
            float[] sums);

    /** Adds the row at each of {@code inRows} to the one at the same place in {@code outRows}. */
    void addRows(float[] in, int[] inRows, float[] out, int[] outRows);
}
