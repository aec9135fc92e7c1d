package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.kernel.Product.TILE;

import io.sunder.kernel.Products.Store;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Four outputs of a product, from {@code o} on, with their sums in registers. A tile calls no helper, and its rows leave
 * in a loop, each moving up in turn: in a longer method C2 stops inlining, and the vectors become objects. It rectifies as
 * (|x| + x) / 2, since Java's max spends five instructions on NaN and -0.
 */
final class VectorTiles {
    private static final VectorSpecies<Float> SPECIES = VectorKernel.SPECIES;
    /** Whether a vector holds a whole row. Sixteen sums need the 32 registers that come with that width. */
    static final boolean WIDE = SPECIES.length() == LANES;

    private VectorTiles() {}

    /** Four adjacent columns. At fixed offsets they share one register and their bounds checks. */
    static void fourAdjacent(
            Product shape,
            float[] weights,
            float[] biases,
            int o,
            float[] in,
            int inAt,
            Store store,
            float[] out,
            int outAt) {
        int[] inputs = shape.inputs(), outputs = shape.outputs();
        int first = o * inputs.length;
        FloatVector a0 = FloatVector.broadcast(SPECIES, biases[o]), a1 = a0, a2 = a0, a3 = a0;
        FloatVector b0 = FloatVector.broadcast(SPECIES, biases[o + 1]), b1 = b0, b2 = b0, b3 = b0;
        FloatVector c0 = FloatVector.broadcast(SPECIES, biases[o + 2]), c1 = c0, c2 = c0, c3 = c0;
        FloatVector d0 = FloatVector.broadcast(SPECIES, biases[o + 3]), d1 = d0, d2 = d0, d3 = d0;
        for (int i = 0; i < inputs.length; i++) {
            int at = inAt + inputs[i];
            FloatVector x0 = FloatVector.fromArray(SPECIES, in, at);
            FloatVector x1 = FloatVector.fromArray(SPECIES, in, at + LANES);
            FloatVector x2 = FloatVector.fromArray(SPECIES, in, at + 2 * LANES);
            FloatVector x3 = FloatVector.fromArray(SPECIES, in, at + 3 * LANES);
            FloatVector a = FloatVector.broadcast(SPECIES, weights[first + TILE * i]);
            FloatVector b = FloatVector.broadcast(SPECIES, weights[first + TILE * i + 1]);
            FloatVector c = FloatVector.broadcast(SPECIES, weights[first + TILE * i + 2]);
            FloatVector d = FloatVector.broadcast(SPECIES, weights[first + TILE * i + 3]);
            a0 = x0.fma(a, a0);
            a1 = x1.fma(a, a1);
            a2 = x2.fma(a, a2);
            a3 = x3.fma(a, a3);
            b0 = x0.fma(b, b0);
            b1 = x1.fma(b, b1);
            b2 = x2.fma(b, b2);
            b3 = x3.fma(b, b3);
            c0 = x0.fma(c, c0);
            c1 = x1.fma(c, c1);
            c2 = x2.fma(c, c2);
            c3 = x3.fma(c, c3);
            d0 = x0.fma(d, d0);
            d1 = x1.fma(d, d1);
            d2 = x2.fma(d, d2);
            d3 = x3.fma(d, d3);
        }
        for (int row = o; row < o + TILE; row++) {
            int at = outAt + outputs[row];
            if (store == Store.ADD) {
                a0 = a0.add(FloatVector.fromArray(SPECIES, out, at));
                a1 = a1.add(FloatVector.fromArray(SPECIES, out, at + LANES));
                a2 = a2.add(FloatVector.fromArray(SPECIES, out, at + 2 * LANES));
                a3 = a3.add(FloatVector.fromArray(SPECIES, out, at + 3 * LANES));
            } else if (store == Store.RECTIFY) {
                a0 = a0.abs().add(a0).mul(0.5f);
                a1 = a1.abs().add(a1).mul(0.5f);
                a2 = a2.abs().add(a2).mul(0.5f);
                a3 = a3.abs().add(a3).mul(0.5f);
            }
            a0.intoArray(out, at);
            a1.intoArray(out, at + LANES);
            a2.intoArray(out, at + 2 * LANES);
            a3.intoArray(out, at + 3 * LANES);
            a0 = b0;
            b0 = c0;
            c0 = d0;
            a1 = b1;
            b1 = c1;
            c1 = d1;
            a2 = b2;
            b2 = c2;
            c2 = d2;
            a3 = b3;
            b3 = c3;
            c3 = d3;
        }
    }

    /** Two columns at any stride; or two narrow vectors of one column, which share a cache line. */
    static void two(
            Product shape,
            float[] weights,
            float[] biases,
            int o,
            float[] in,
            int inAt,
            Store store,
            float[] out,
            int outAt) {
        int[] inputs = shape.inputs(), outputs = shape.outputs();
        int first = o * inputs.length;
        int stride = WIDE ? shape.stride() : SPECIES.length();
        FloatVector a0 = FloatVector.broadcast(SPECIES, biases[o]), a1 = a0;
        FloatVector b0 = FloatVector.broadcast(SPECIES, biases[o + 1]), b1 = b0;
        FloatVector c0 = FloatVector.broadcast(SPECIES, biases[o + 2]), c1 = c0;
        FloatVector d0 = FloatVector.broadcast(SPECIES, biases[o + 3]), d1 = d0;
        for (int i = 0; i < inputs.length; i++) {
            int at = inAt + inputs[i];
            FloatVector x0 = FloatVector.fromArray(SPECIES, in, at);
            FloatVector x1 = FloatVector.fromArray(SPECIES, in, at + stride);
            FloatVector a = FloatVector.broadcast(SPECIES, weights[first + TILE * i]);
            FloatVector b = FloatVector.broadcast(SPECIES, weights[first + TILE * i + 1]);
            FloatVector c = FloatVector.broadcast(SPECIES, weights[first + TILE * i + 2]);
            FloatVector d = FloatVector.broadcast(SPECIES, weights[first + TILE * i + 3]);
            a0 = x0.fma(a, a0);
            a1 = x1.fma(a, a1);
            b0 = x0.fma(b, b0);
            b1 = x1.fma(b, b1);
            c0 = x0.fma(c, c0);
            c1 = x1.fma(c, c1);
            d0 = x0.fma(d, d0);
            d1 = x1.fma(d, d1);
        }
        for (int row = o; row < o + TILE; row++) {
            int at = outAt + outputs[row];
            if (store == Store.ADD) {
                a0 = a0.add(FloatVector.fromArray(SPECIES, out, at));
                a1 = a1.add(FloatVector.fromArray(SPECIES, out, at + stride));
            } else if (store == Store.RECTIFY) {
                a0 = a0.abs().add(a0).mul(0.5f);
                a1 = a1.abs().add(a1).mul(0.5f);
            }
            a0.intoArray(out, at);
            a1.intoArray(out, at + stride);
            a0 = b0;
            b0 = c0;
            c0 = d0;
            a1 = b1;
            b1 = c1;
            c1 = d1;
        }
    }
}
