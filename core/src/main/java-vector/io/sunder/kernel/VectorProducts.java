package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.kernel.Product.TILE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The products on the Vector API, in tiles whose sums stay in registers. A tile calls no helper, and its
 * rows leave in a loop, each moving up in turn: in a longer method C2 stops inlining, and the vectors become objects.
 */
final class VectorProducts implements Products {
    private static final VectorSpecies<Float> SPECIES = VectorKernel.SPECIES;
    private static final int STEP = SPECIES.length();
    /** Sixteen sums need the 32 registers that come with 512 bits; narrower units take two columns at a time. */
    private static final boolean WIDE = STEP == LANES;

    @Override
    public void multiply(
            Product shape,
            float[] weights,
            float[] biases,
            float[] in,
            int inAt,
            float keep,
            boolean rectify,
            float[] out,
            int outAt) {
        for (int column = 0; column < shape.columns(); column += WIDE ? TILE : TILE / 2) {
            for (int lane = 0; lane < LANES; lane += STEP) {
                int offset = column * shape.stride() + lane;
                for (int o = 0; o < shape.outputs().length; o += TILE) {
                    multiplyTile(
                            shape,
                            weights,
                            biases,
                            o,
                            in,
                            inAt + offset,
                            keep,
                            rectify ? 0.5f : 0,
                            out,
                            outAt + offset);
                }
            }
        }
    }

    private static void multiplyTile(
            Product shape,
            float[] weights,
            float[] biases,
            int o,
            float[] in,
            int inAt,
            float keep,
            float rectified,
            float[] out,
            int outAt) {
        int[] inputs = shape.inputs(), outputs = shape.outputs();
        int stride = shape.stride(),
                aAt = o * inputs.length,
                bAt = aAt + inputs.length,
                cAt = bAt + inputs.length,
                dAt = cAt + inputs.length;
        FloatVector a0 = FloatVector.broadcast(SPECIES, biases[o]), a1 = a0, a2 = a0, a3 = a0;
        FloatVector b0 = FloatVector.broadcast(SPECIES, biases[o + 1]), b1 = b0, b2 = b0, b3 = b0;
        FloatVector c0 = FloatVector.broadcast(SPECIES, biases[o + 2]), c1 = c0, c2 = c0, c3 = c0;
        FloatVector d0 = FloatVector.broadcast(SPECIES, biases[o + 3]), d1 = d0, d2 = d0, d3 = d0;
        for (int i = 0; i < inputs.length; i++) {
            int at = inAt + inputs[i];
            FloatVector x0 = FloatVector.fromArray(SPECIES, in, at);
            FloatVector x1 = FloatVector.fromArray(SPECIES, in, at + stride);
            FloatVector x2 = WIDE ? FloatVector.fromArray(SPECIES, in, at + 2 * stride) : x0;
            FloatVector x3 = WIDE ? FloatVector.fromArray(SPECIES, in, at + 3 * stride) : x0;
            FloatVector a = FloatVector.broadcast(SPECIES, weights[aAt + i]);
            FloatVector b = FloatVector.broadcast(SPECIES, weights[bAt + i]);
            FloatVector c = FloatVector.broadcast(SPECIES, weights[cAt + i]);
            FloatVector d = FloatVector.broadcast(SPECIES, weights[dAt + i]);
            a0 = x0.fma(a, a0);
            a1 = x1.fma(a, a1);
            b0 = x0.fma(b, b0);
            b1 = x1.fma(b, b1);
            c0 = x0.fma(c, c0);
            c1 = x1.fma(c, c1);
            d0 = x0.fma(d, d0);
            d1 = x1.fma(d, d1);
            if (WIDE) {
                a2 = x2.fma(a, a2);
                a3 = x3.fma(a, a3);
                b2 = x2.fma(b, b2);
                b3 = x3.fma(b, b3);
                c2 = x2.fma(c, c2);
                c3 = x3.fma(c, c3);
                d2 = x2.fma(d, d2);
                d3 = x3.fma(d, d3);
            }
        }
        // max(0, x) as (x + |x|) / 2, and without a branch.
        FloatVector kept = FloatVector.broadcast(SPECIES, keep), bend = FloatVector.broadcast(SPECIES, rectified);
        FloatVector slope = FloatVector.broadcast(SPECIES, 1 - rectified);
        for (int row = o; row < o + TILE; row++) {
            int at = outAt + outputs[row];
            a0 = FloatVector.fromArray(SPECIES, out, at).fma(kept, a0);
            a0.abs().fma(bend, a0.mul(slope)).intoArray(out, at);
            a1 = FloatVector.fromArray(SPECIES, out, at + stride).fma(kept, a1);
            a1.abs().fma(bend, a1.mul(slope)).intoArray(out, at + stride);
            if (WIDE) {
                a2 = FloatVector.fromArray(SPECIES, out, at + 2 * stride).fma(kept, a2);
                a2.abs().fma(bend, a2.mul(slope)).intoArray(out, at + 2 * stride);
                a3 = FloatVector.fromArray(SPECIES, out, at + 3 * stride).fma(kept, a3);
                a3.abs().fma(bend, a3.mul(slope)).intoArray(out, at + 3 * stride);
            }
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
            int at = row * inputs.length + i;
            sums[at] += a0.reduceLanes(VectorOperators.ADD);
            sums[at + 1] += a1.reduceLanes(VectorOperators.ADD);
            sums[at + 2] += a2.reduceLanes(VectorOperators.ADD);
            sums[at + 3] += a3.reduceLanes(VectorOperators.ADD);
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
