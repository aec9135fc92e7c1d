package io.sunder.prior.learnt;

import io.sunder.kernel.Product;
import io.sunder.kernel.Products;
import io.sunder.kernel.Products.Store;

/**
 * One matrix of the network with its biases, and where it reads and writes within a step.
 *
 * @param weights laid out as {@link Product#weightAt} says
 */
@SuppressWarnings("ArrayRecordComponent")
public record Layer(Product shape, float[] weights, float[] biases) {
    Layer(Product shape) {
        this(shape, new float[shape.outputs().length * shape.inputs().length], new float[shape.outputs().length]);
    }

    public int inputs() {
        return shape.inputs().length;
    }

    public int outputs() {
        return biases.length;
    }

    public float weight(int output, int input) {
        return weights[shape.weightAt(output, input)];
    }

    public void setWeight(int output, int input, float value) {
        weights[shape.weightAt(output, input)] = value;
    }

    public void set(float[] in, int inAt, float[] out, int outAt) {
        Products.get().multiply(shape, weights, biases, in, inAt, Store.SET, out, outAt);
    }

    public void setRectified(float[] in, int inAt, float[] out, int outAt) {
        Products.get().multiply(shape, weights, biases, in, inAt, Store.RECTIFY, out, outAt);
    }

    public void add(float[] in, int inAt, float[] out, int outAt) {
        Products.get().multiply(shape, weights, biases, in, inAt, Store.ADD, out, outAt);
    }
}
