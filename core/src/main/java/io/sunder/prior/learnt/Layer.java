package io.sunder.prior.learnt;

import io.sunder.kernel.Product;
import io.sunder.kernel.Products;

/**
 * One matrix of the network with its biases, and where it reads and writes within a step.
 *
 * @param weights [output][input]
 */
@SuppressWarnings("ArrayRecordComponent")
public record Layer(Product shape, float[] weights, float[] biases) {
    Layer(Product shape) {
        this(shape, new float[shape.outputs().length * shape.inputs().length], new float[shape.outputs().length]);
    }

    public void set(float[] in, int inAt, float[] out, int outAt) {
        Products.get().multiply(shape, weights, biases, in, inAt, 0, false, out, outAt);
    }

    public void setRectified(float[] in, int inAt, float[] out, int outAt) {
        Products.get().multiply(shape, weights, biases, in, inAt, 0, true, out, outAt);
    }

    public void add(float[] in, int inAt, float[] out, int outAt) {
        Products.get().multiply(shape, weights, biases, in, inAt, 1, false, out, outAt);
    }
}
