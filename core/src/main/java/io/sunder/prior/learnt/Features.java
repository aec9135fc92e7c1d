package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.PLANE;
import static io.sunder.prior.learnt.Network.compress;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * What the network sees: energies on a scale near the logarithmic, relative to the typical one in their cell, and never a
 * phase. With s the fitted source and c the data step's correction, they are those of s, c, the proposal s - c, the other
 * sources, and the extrinsic estimate s + e c, whose error does not depend on the proposal (as in vector approximate
 * message passing; Rangan, Schniter and Fletcher 2019). For one thread at a time.
 */
public final class Features {
    // The planes. The first six vary with time.
    public static final int FITTED = 0;
    public static final int CORRECTION = 1;
    public static final int EXTRINSIC = 2;
    public static final int PROPOSED = 3;
    public static final int OTHERS = 4;
    public static final int DECISION = 5;
    private static final int RESOLVED = 6;
    private static final int NOISE = 7;

    /** Bounds the extrapolation where the mixture says nothing of a source. */
    private static final float UNRESOLVED = 0.08f;

    private final CellMap cells;
    private final float[] ones;
    private final float[] row;
    private final float[] resolved = new float[PLANE];
    private final float[] noise = new float[PLANE];
    private final float[] fitted = new float[PLANE];
    private final float[] cross = new float[PLANE];
    private final float[] correction = new float[PLANE];
    private final float[] plane = new float[PLANE];

    Features(CellMap cells, int bins) {
        this.cells = cells;
        ones = new float[bins];
        Arrays.fill(ones, 1);
        row = new float[bins * LANES];
    }

    /** Sets what holds for all steps of a pass, which is number {@code iteration} of {@code iterations}. */
    void begin(DenoiserActivations of, Evidence evidence, int iteration, int iterations) {
        float[] counts = cross, levels = fitted;
        cells.poolRows(ones, counts);
        cells.poolRows(evidence.levels(), levels);
        cells.poolRows(evidence.resolved(), resolved);
        cells.poolRows(evidence.noise(), noise);
        float typical = (float) (Rows.sum(evidence.levels()) / ones.length);
        for (int i = 0; i < PLANE; i += LANES) {
            float count = Math.max(1, counts[i]), share = resolved[i] / count;
            float scale = counts[i] == 0 ? 0 : 1 / levels[i],
                    extrapolation = (1 - share) / (float) Math.hypot(share, UNRESOLVED);
            Arrays.fill(of.scale, i, i + LANES, scale);
            Arrays.fill(of.extrapolation, i, i + LANES, extrapolation);
            Arrays.fill(resolved, i, i + LANES, 4 * share - 2);
            Arrays.fill(noise, i, i + LANES, noise[i] * scale * (1 + extrapolation) * (1 + extrapolation));
            Arrays.fill(levels, i, i + LANES, levels[i] / count / typical);
        }
        compress(noise);
        compress(levels);
        float left = iterations - iteration;
        of.setConditions(
                new float[][] {resolved, noise, levels},
                2 * left / iterations - 1,
                2 / left,
                2f / (iteration + 1),
                4 / (left + 3),
                4f / (iteration + 4));
    }

    /** Writes the features of one step, whose spectra are there. */
    void measure(DenoiserActivations of, Memory memory, int step) {
        Complexes s = of.fitted[step], c = of.correction[step], others = of.others[step % of.others.length];
        pool(s, s, of.scale, fitted);
        pool(s, c, of.scale, cross);
        pool(c, c, of.scale, correction);
        pool(others, others, of.scale, plane);
        of.setFeature(step, OTHERS, compress(plane));

        Rows.copy(plane, fitted);
        Rows.addScaled(plane, -2, cross);
        Rows.addScaled(plane, 1, correction);
        of.setFeature(step, PROPOSED, compress(plane));
        extrinsic(plane, fitted, cross, correction, of.extrapolation);
        of.setFeature(step, EXTRINSIC, compress(plane));
        extrapolate(correction, of.extrapolation);
        of.setFeature(step, CORRECTION, compress(correction));
        of.setFeature(step, FITTED, compress(fitted));
        of.setFeature(step, DECISION, memory.decisions()[step]);
        of.setFeature(step, RESOLVED, resolved);
        of.setFeature(step, NOISE, noise);
    }

    private void pool(Complexes a, Complexes b, float[] scale, float[] into) {
        Rows.clear(row);
        Rows.addDot(row, a.re(), b.re(), a.im(), b.im());
        cells.pool(row, into);
        Rows.product(into, into, scale);
    }

    private static void extrinsic(float[] into, float[] ss, float[] sc, float[] cc, float[] e) {
        for (int i = 0; i < into.length; i++) {
            into[i] = ss[i] + e[i] * (2 * sc[i] + e[i] * cc[i]);
        }
    }

    private static void extrapolate(float[] cc, float[] e) {
        for (int i = 0; i < cc.length; i++) {
            cc[i] *= (1 + e[i]) * (1 + e[i]);
        }
    }
}
