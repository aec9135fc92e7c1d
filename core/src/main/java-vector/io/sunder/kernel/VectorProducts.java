package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.kernel.Product.TILE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The products on the Vector API, in {@link VectorTiles tiles}. The correlations' tile is laid out as those are. */
final class VectorProducts implements Products {
    private static final VectorSpecies<Float> SPECIES = VectorKernel.SPECIES;
    private static final int STEP = SPECIES.length();

    @Override
    public void multiply(
            Product shape, float[] weights, float[] biases, float[] in, int inAt, Store store, float[] out, int outAt) {
        boolean four = VectorTiles.WIDE && shape.stride() == LANES;
        int together = four ? 4 : VectorTiles.WIDE ? 2 : 1;
        for (int column = 0; column < shape.columns(); column += together) {
            for (int lane = 0; lane < LANES; lane += 2 * STEP) {
                int offset = column * shape.stride() + lane;
                for (int o = 0; o < shape.outputs().length; o += TILE) {
                    if (four) {
                        VectorTiles.fourAdjacent(
                                shape, weights, biases, o, in, inAt + offset, store, out, outAt + offset);
                    } else {
                        VectorTiles.two(shape, weights, biases, o, in, inAt + offset, store, out, outAt + offset);
                    }
                }
            }
        }
    }

    @Override
    public void addCorrelations(
            Product shape,
            float[] in,
            int inAt,
            int inStep,
            float[] out,
            int outAt,
            int outStep,
            int steps,
            float[] sums) {
        int perStep = shape.columns() * LANES / STEP;
        int[] inOffsets = new int[steps * perStep], outOffsets = new int[steps * perStep];
        for (int k = 0; k < inOffsets.length; k++) {
            int within = k % perStep * STEP, offset = within / LANES * shape.stride() + within % LANES;
            inOffsets[k] = inAt + k / perStep * inStep + offset;
            outOffsets[k] = outAt + k / perStep * outStep + offset;
        }
        for (int o = 0; o < shape.outputs().length; o += TILE) {
            for (int i = 0; i < shape.inputs().length; i += TILE) {
                correlateTile(shape, i, o, in, inOffsets, out, outOffsets, sums);
            }
        }
    }

    private static void correlateTile(
            Product shape, int i, int o, float[] in, int[] inOffsets, float[] out, int[] outOffsets, float[] sums) {
        int[] inputs = shape.inputs(), outputs = shape.outputs();
        FloatVector zero = FloatVector.zero(SPECIES);
        FloatVector a0 = zero, a1 = zero, a2 = zero, a3 = zero;
        FloatVector b0 = zero, b1 = zero, b2 = zero, b3 = zero;
        FloatVector c0 = zero, c1 = zero, c2 = zero, c3 = zero;
        FloatVector d0 = zero, d1 = zero, d2 = zero, d3 = zero;
        int i0 = inputs[i], i1 = inputs[i + 1], i2 = inputs[i + 2], i3 = inputs[i + 3];
        int o0 = outputs[o], o1 = outputs[o + 1], o2 = outputs[o + 2], o3 = outputs[o + 3];
        for (int k = 0; k < inOffsets.length; k++) {
            int x = inOffsets[k], y = outOffsets[k];
            FloatVector x0 = FloatVector.fromArray(SPECIES, in, x + i0);
            FloatVector x1 = FloatVector.fromArray(SPECIES, in, x + i1);
            FloatVector x2 = FloatVector.fromArray(SPECIES, in, x + i2);
            FloatVector x3 = FloatVector.fromArray(SPECIES, in, x + i3);
            FloatVector a = FloatVector.fromArray(SPECIES, out, y + o0);
            a0 = x0.fma(a, a0);
            a1 = x1.fma(a, a1);
            a2 = x2.fma(a, a2);
            a3 = x3.fma(a, a3);
            FloatVector b = FloatVector.fromArray(SPECIES, out, y + o1);
            b0 = x0.fma(b, b0);
            b1 = x1.fma(b, b1);
            b2 = x2.fma(b, b2);
            b3 = x3.fma(b, b3);
            FloatVector c = FloatVector.fromArray(SPECIES, out, y + o2);
            c0 = x0.fma(c, c0);
            c1 = x1.fma(c, c1);
            c2 = x2.fma(c, c2);
            c3 = x3.fma(c, c3);
            FloatVector d = FloatVector.fromArray(SPECIES, out, y + o3);
            d0 = x0.fma(d, d0);
            d1 = x1.fma(d, d1);
            d2 = x2.fma(d, d2);
            d3 = x3.fma(d, d3);
        }
        for (int row = o; row < o + TILE; row++) {
            int at = o * inputs.length + TILE * i + row - o;
            sums[at] += a0.reduceLanes(VectorOperators.ADD);
            sums[at + TILE] += a1.reduceLanes(VectorOperators.ADD);
            sums[at + 2 * TILE] += a2.reduceLanes(VectorOperators.ADD);
            sums[at + 3 * TILE] += a3.reduceLanes(VectorOperators.ADD);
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

    @Override
    public void addRows(float[] in, int[] inRows, float[] out, int[] outRows) {
        for (int i = 0; i < inRows.length * LANES; i += STEP) {
            int from = inRows[i / LANES] + i % LANES, to = outRows[i / LANES] + i % LANES;
            FloatVector.fromArray(SPECIES, in, from)
                    .add(FloatVector.fromArray(SPECIES, out, to))
                    .intoArray(out, to);
        }
    }
}
