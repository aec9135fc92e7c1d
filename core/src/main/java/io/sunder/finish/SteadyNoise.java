package io.sunder.finish;

import static io.sunder.finish.TiledFrame.BINS;
import static io.sunder.finish.TiledFrame.SIZE;
import static io.sunder.kernel.Kernel.LANES;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** The covariance of each bin's quietest moments, which a mean shift towards the lowest level finds without sorting. */
final class SteadyNoise {
    /** Added to powers, where the mixture's is near 1. */
    static final float SILENCE = 1e-11f;

    private static final int SHIFTS = 7;
    /** A moment counts half at this many times the mean of those that counted before. */
    private static final float MARGIN = 1.5f;

    private static final int SMOOTHED_BINS = 2;
    private static final float LOADING = 1e-3f;

    private SteadyNoise() {}

    /**
     * Returns a positive definite matrix for each bin.
     *
     * @param observed as a tile for each step: 1 for frames that hold no digital silence, and else 0
     */
    static HermitianRows of(Complexes[][][] mixture, float[][] observed, Workers workers) {
        int channels = mixture[0][0].length;
        HermitianRows found = new HermitianRows(channels, mixture.length * BINS);
        workers.forEach(
                mixture.length,
                (tile, worker) -> found.forEachRow(covariance(mixture[tile], observed), (values, row) -> {
                    for (int bin = 0; bin < BINS; bin++) {
                        values[tile * BINS + bin] = row[bin * LANES];
                    }
                }));
        HermitianRows noise = found.smoothed(SMOOTHED_BINS);
        float[] loading = new float[noise.bins()];
        noise.trace(loading);
        Rows.scaled(loading, LOADING / channels, loading);
        Rows.add(loading, SILENCE);
        noise.addToDiagonal(loading);
        return noise;
    }

    private static HermitianRows covariance(Complexes[][] frames, float[][] observed) {
        float[][] levels = levels(frames),
                weights = Arrays.stream(observed).map(float[]::clone).toArray(float[][]::new);
        float[] limit = new float[SIZE];
        for (int shift = 0; shift < SHIFTS; shift++) {
            Rows.clear(limit);
            for (int step = 0; step < levels.length; step++) {
                Rows.addProduct(limit, weights[step], levels[step]);
            }
            TiledFrame.sumLanes(limit);
            Rows.product(limit, limit, inverseSum(weights));
            Rows.reciprocal(limit, limit, SILENCE);
            Rows.scaled(limit, 1 / MARGIN, limit);
            for (int step = 0; step < levels.length; step++) {
                float[] weight = weights[step];
                Rows.product(weight, levels[step], limit);
                Rows.product(weight, weight, weight);
                Rows.product(weight, weight, weight);
                Rows.reciprocal(weight, weight, 1);
                Rows.product(weight, weight, observed[step]);
            }
        }
        HermitianRows sum = new HermitianRows(frames[0].length, SIZE), outer = sum.copy();
        for (int step = 0; step < frames.length; step++) {
            outer.setOuter(frames[step]);
            sum.addWeighted(weights[step], outer);
        }
        sum.forEachRow(sum, (row, same) -> TiledFrame.sumLanes(row));
        sum.scale(inverseSum(weights));
        return sum;
    }

    private static float[] inverseSum(float[][] weights) {
        float[] sum = new float[SIZE];
        Arrays.stream(weights).forEach(weight -> Rows.addScaled(sum, 1, weight));
        TiledFrame.sumLanes(sum);
        Rows.reciprocal(sum, sum, 1e-6f);
        return sum;
    }

    /** Returns the power of the three steps and three bins around each point. */
    private static float[][] levels(Complexes[][] frames) {
        float[][] levels = new float[frames.length][SIZE];
        float[] power = new float[SIZE], around = new float[SIZE], shifted = new float[SIZE];
        for (int step = 0; step < frames.length; step++) {
            Rows.power(power, frames[step]);
            Rows.copy(around, power);
            for (int from : new int[] {0, LANES}) {
                Rows.copy(shifted, power);
                System.arraycopy(power, from, shifted, LANES - from, SIZE - LANES);
                Rows.addScaled(around, 1, shifted);
            }
            for (int near = step - 1; near <= step + 1; near++) {
                Rows.addScaled(levels[Math.max(0, Math.min(levels.length - 1, near))], 1, around);
            }
        }
        return levels;
    }
}
