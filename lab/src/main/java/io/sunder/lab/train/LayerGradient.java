package io.sunder.lab.train;

import io.sunder.kernel.Product;
import io.sunder.kernel.Products;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.CellMap;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.NetworkFile;
import io.sunder.prior.learnt.Tensor;
import java.util.Arrays;

/** The gradient of the loss for one layer's weights and biases, and the layer's adjoint. */
final class LayerGradient {
    private static final Products PRODUCTS = Products.get();
    /** A bias is the weight of an input that is always 1. */
    private static final float[] ONES = new float[NetworkFile.MOST_WIDTH * CellMap.CHANNEL];

    static {
        Arrays.fill(ONES, 1);
    }

    final Layer layer;
    final Layer adjoint;
    final float[] weights;
    private final Product biasShape;
    private final float[] biasTiles;

    LayerGradient(Layer layer) {
        this.layer = layer;
        Product shape = layer.shape();
        weights = new float[layer.weights().length];
        adjoint = new Layer(shape.transposed(), new float[weights.length], new float[shape.inputs().length]);
        biasShape = new Product(new int[Product.TILE], shape.outputs(), shape.columns(), shape.stride());
        biasTiles = new float[layer.biases().length * Product.TILE];
    }

    float weight(int output, int input) {
        return weights[layer.shape().weightAt(output, input)];
    }

    float bias(int output) {
        return biasTiles[biasShape.weightAt(output, 0)];
    }

    /** Forgets the gradient, and takes the adjoint from the weights as they now are. */
    void reset() {
        Rows.clear(weights);
        Rows.clear(biasTiles);
        for (int o = 0; o < layer.outputs(); o++) {
            for (int i = 0; i < layer.inputs(); i++) {
                adjoint.setWeight(i, o, layer.weight(o, i));
            }
        }
    }

    /** Adds the gradient over all steps, given the layer's input and the gradient of its output. */
    void add(Tensor in, Tensor out) {
        add(in.values(), in.at(0), in.stride(), out.values(), out.at(0), out.stride(), out.steps());
    }

    void add(float[] in, int inAt, int inStep, float[] out, int outAt, int outStep, int steps) {
        PRODUCTS.addCorrelations(layer.shape(), in, inAt, inStep, out, outAt, outStep, steps, weights);
        PRODUCTS.addCorrelations(biasShape, ONES, 0, 0, out, outAt, outStep, steps, biasTiles);
    }

    /** Sets the gradient of the input from that of the output, in all steps. */
    void setBack(Tensor out, Tensor in) {
        for (int step = 0; step < out.steps(); step++) {
            adjoint.set(out.values(), out.at(step), in.values(), in.at(step));
        }
    }

    void addBack(Tensor out, Tensor in) {
        for (int step = 0; step < out.steps(); step++) {
            adjoint.add(out.values(), out.at(step), in.values(), in.at(step));
        }
    }
}
