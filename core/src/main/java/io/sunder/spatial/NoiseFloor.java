package io.sunder.spatial;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** Steady noise, as the covariance of the quietest neighbourhoods of each bin. Digital silence counts as not observed. */
public final class NoiseFloor {
    /** Added to powers, which are near 1 for sound: 140 dB down. */
    public static final float SILENCE = 1e-14f;

    private static final double QUANTILE = 0.03;
    /** Neighbourhoods up to this many times the quantile are noise too; it alone would be biased low. */
    private static final float MARGIN = 2;

    private static final double REACH_HZ = 32;
    private static final double REACH_SECONDS = 0.064;
    private static final float LOADING = 1e-3f;
    /** The quantile is found in every so many bins, since it is smooth. */
    private static final int STRIDE = 4;

    private NoiseFloor() {}

    /** Returns the power over all channels, as [frame][bin]; no bins for a silent frame. */
    public static float[][] powers(Complexes[][] frames, int bins) {
        float[][] powers = new float[frames.length][];
        for (int t = 0; t < frames.length; t++) {
            powers[t] = new float[frames[t].length == 0 ? 0 : bins];
            Rows.power(powers[t], frames[t]);
        }
        return powers;
    }

    /** Tells of each frame whether it is clear of the ends and of digital silence, where a cut is a click. */
    public static boolean[] observed(BandStft framing, float[][] powers) {
        int overlap = framing.stft().size() / framing.stft().hop();
        boolean[] observed = new boolean[powers.length];
        Arrays.fill(observed, true);
        for (int t = 0; t < powers.length; t++) {
            if (t == 0 || t == powers.length - 1 || powers[t][framing.bins() / 8] + powers[t][1] == 0) {
                Arrays.fill(observed, Math.max(0, t - overlap + 1), Math.min(powers.length, t + overlap), false);
            }
        }
        return observed;
    }

    /** Returns the noise's covariance, which is positive definite. */
    public static HermitianRows covariance(BandStft framing, Complexes[][] frames, float[][] powers) {
        int bins = framing.bins(), channels = frames[0].length, reach = Math.max(1, framing.bin(REACH_HZ));
        float[][] levels = levels(framing, powers, reach);
        float[] limits = limits(levels, bins), weights = new float[bins], counts = new float[bins];
        HermitianRows outer = new HermitianRows(channels, bins), sum = new HermitianRows(channels, bins);
        for (int t = 0; t < frames.length; t++) {
            if (levels[t].length > 0 && below(weights, levels[t], limits) > 0) {
                outer.setOuter(frames[t]);
                sum.addWeighted(weights, outer);
                Rows.addScaled(counts, 1, weights);
            }
        }
        Rows.reciprocal(counts, counts, Float.MIN_NORMAL);
        sum.scale(counts);
        HermitianRows noise = sum.smoothed(Math.max(1, reach / 2));
        noise.trace(weights);
        Rows.scaled(weights, LOADING / channels, weights);
        Rows.add(weights, SILENCE);
        noise.addToDiagonal(weights);
        return noise;
    }

    /** Returns the power around each point; no bins for a frame that is not observed. */
    private static float[][] levels(BandStft framing, float[][] powers, int reach) {
        boolean[] observed = observed(framing, powers);
        int span = Math.max(1, framing.frames(REACH_SECONDS));
        float[][] levels = new float[powers.length][0];
        float[] row = new float[framing.bins()];
        for (int t = 0; t < powers.length; t++) {
            if (observed[t]) {
                Rows.clear(row);
                for (int u = Math.max(0, t - span); u <= Math.min(powers.length - 1, t + span); u++) {
                    Rows.addScaled(row, 1, powers[u]);
                }
                levels[t] = new float[row.length];
                Rows.boxSum(levels[t], row, reach);
            }
        }
        return levels;
    }

    private static float[] limits(float[][] levels, int bins) {
        float[] limits = new float[bins], column = new float[levels.length];
        for (int first = 0; first < bins; first += STRIDE) {
            int count = 0, end = Math.min(bins, first + STRIDE);
            for (float[] row : levels) {
                if (row.length > 0) {
                    column[count++] = row[(first + end) / 2];
                }
            }
            Arrays.sort(column, 0, count);
            Arrays.fill(limits, first, end, MARGIN * column[(int) (QUANTILE * count)]);
        }
        return limits;
    }

    private static int below(float[] weights, float[] levels, float[] limits) {
        int count = 0;
        for (int bin = 0; bin < weights.length; bin++) {
            int quiet = levels[bin] <= limits[bin] ? 1 : 0;
            weights[bin] = quiet;
            count += quiet;
        }
        return count;
    }
}
