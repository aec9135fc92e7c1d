package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.BANDS;
import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;
import static io.sunder.prior.learnt.CellMap.PLANE;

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
    // The planes. The first six vary with time, and the network itself writes those from CONTEXT on.
    public static final int FITTED = 0;
    public static final int CORRECTION = 1;
    public static final int EXTRINSIC = 2;
    public static final int PROPOSED = 3;
    public static final int OTHERS = 4;
    public static final int DECISION = 5;
    static final int VARYING = 6;
    private static final int RESOLVED = 6;
    private static final int NOISE = 7;
    public static final int CONTEXT = 8;
    public static final int PLANES = 12;

    /** Channels that are the same in every frame: one to mark each band, then the rest. */
    static final int CONDITIONS = BANDS + 8;

    /** The least energy that is told from none. */
    private static final float FLOOR = 1e-5f;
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
    private final float[] conditions = new float[CONDITIONS * CHANNEL];
    private final float[] plane = new float[PLANE];

    Features(CellMap cells, int bins) {
        this.cells = cells;
        ones = new float[bins];
        Arrays.fill(ones, 1);
        row = new float[bins * LANES];
    }

    /** Sets what holds for all steps of a pass, which is number {@code iteration} of {@code iterations}. */
    void begin(Activations of, Evidence evidence, int iteration, int iterations) {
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
        Rows.clear(conditions);
        for (int band = 0; band < BANDS; band++) {
            Arrays.fill(conditions, band * (CHANNEL + LANES), band * (CHANNEL + LANES) + LANES, 1);
        }
        addBandMeans(resolved, conditions, BANDS);
        addBandMeans(noise, conditions, BANDS + 1);
        addBandMeans(levels, conditions, BANDS + 2);
        float left = iterations - iteration;
        float[] times = {2 * left / iterations - 1, 2 / left, 2f / (iteration + 1), 4 / (left + 3), 4f / (iteration + 4)
        };
        for (int k = 0; k < times.length; k++) {
            Arrays.fill(conditions, (BANDS + 3 + k) * CHANNEL, (BANDS + 4 + k) * CHANNEL, times[k]);
        }
        System.arraycopy(conditions, 0, of.conditions.values(), of.conditions.at(0), conditions.length);
    }

    private static void addBandMeans(float[] plane, float[] conditions, int channel) {
        for (int i = 0; i < PLANE; i++) {
            conditions[channel * CHANNEL + i % CHANNEL] += plane[i] / PER_BAND;
        }
    }

    /** Writes the features of one step, whose spectra are there. */
    void measure(Activations of, Memory memory, int step) {
        Complexes s = of.fitted[step], c = of.correction[step], others = of.others[step % of.others.length];
        pool(s, s, of.scale, fitted);
        pool(s, c, of.scale, cross);
        pool(c, c, of.scale, correction);
        pool(others, others, of.scale, plane);
        write(compress(plane), of.features, step, OTHERS);

        Rows.copy(plane, fitted);
        Rows.addScaled(plane, -2, cross);
        Rows.addScaled(plane, 1, correction);
        write(compress(plane), of.features, step, PROPOSED);
        extrinsic(plane, fitted, cross, correction, of.extrapolation);
        write(compress(plane), of.features, step, EXTRINSIC);
        extrapolate(correction, of.extrapolation);
        write(compress(correction), of.features, step, CORRECTION);
        write(compress(fitted), of.features, step, FITTED);
        write(memory.decisions()[step], of.features, step, DECISION);
        write(resolved, of.features, step, RESOLVED);
        write(noise, of.features, step, NOISE);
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

    /** Replaces x by y - 1/y for y its eighth root: about a quarter of its logarithm, in operations that vectorise. */
    private static float[] compress(float[] energies) {
        for (int i = 0; i < energies.length; i++) {
            float root = (float) Math.sqrt((float) Math.sqrt((float) Math.sqrt(Math.abs(energies[i]) + FLOOR)));
            energies[i] = root - 1 / root;
        }
        return energies;
    }

    private static void write(float[] plane, Tensor features, int step, int index) {
        for (int cell = 0; cell < PER_BAND; cell++) {
            int at = features.at(step) + (cell * PLANES + index) * CHANNEL;
            System.arraycopy(plane, cell * CHANNEL, features.values(), at, CHANNEL);
        }
    }
}
