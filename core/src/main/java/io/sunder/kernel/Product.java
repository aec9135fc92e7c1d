package io.sunder.kernel;

/**
 * The shape of a matrix product between rows of two arrays. Input i of column c is the row at {@code inputs[i] + c *
 * stride}, and likewise for outputs; so a shift in time or a gathering of channels is only another table.
 *
 * @param columns a multiple of {@link #TILE}, as the number of outputs must be
 */
@SuppressWarnings("ArrayRecordComponent")
public record Product(int[] inputs, int[] outputs, int columns, int stride) {
    /** Outputs and columns are done this many at a time. */
    public static final int TILE = 4;

    /** Returns where a weight lies. Those that a tile needs at once are adjacent: [output / TILE][input][output % TILE]. */
    public int weightAt(int output, int input) {
        return (output / TILE * inputs.length + input) * TILE + output % TILE;
    }

    public Product transposed() {
        return new Product(outputs, inputs, columns, stride);
    }
}
