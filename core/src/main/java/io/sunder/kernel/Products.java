package io.sunder.kernel;

/** The inner loops of a neural network, on the same rows as {@link Kernel}'s. Safe for many threads. */
public interface Products {
    /** What becomes of a result: it replaces the output, is added to it, or replaces it with 0 for negative values. */
    enum Store {
        SET,
        ADD,
        RECTIFY
    }

    /** Returns the back end of this process. */
    static Products get() {
        return KernelChoice.ChosenProducts.PRODUCTS;
    }

    /**
     * Stores for each output its bias plus the weighted inputs. Inputs and outputs must not overlap.
     *
     * @param weights laid out as {@link Product#weightAt} says
     */
    void multiply(
            Product shape, float[] weights, float[] biases, float[] in, int inAt, Store store, float[] out, int outAt);

    /**
     * Adds to {@code sums}, laid out as weights, each output times each input over all columns and lanes: the gradient of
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
