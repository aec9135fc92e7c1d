package io.sunder.estimator;

import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.Observation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Decides who sounds in each frame, from each talker's share of the points that stand out. */
public final class VoiceActivity {
    /** The band that tells who sounds: above it, a swaying head no longer fits its own shape. */
    private static final double LOWEST_HZ = 100;

    private static final double HIGHEST_HZ = 2500;
    /** A point stands out from this many times the noise floor. */
    private static final float ABOVE_NOISE = 3.5f;
    /** The weight of a bin that belongs to nobody, so that a few points in a pause make no turn. */
    private static final float IDLE = 0.05f;
    /** The cap on a frame's weight: the share of the bins that a talker dominates. */
    private static final float MOST_WEIGHT = 0.05f;

    private VoiceActivity() {}

    /** Returns [talker][frame]: the share, from 0 to 1, of the fresh sound around each frame. */
    static float[][] shares(Observation mixture, GuidedCacgmm model, int talkers) {
        int bins = mixture.bins(),
                from = mixture.framing().bin(LOWEST_HZ),
                to = mixture.framing().bin(HIGHEST_HZ);
        float[][] own = new float[talkers][mixture.count()];
        float[] all = new float[mixture.count()], weight = new float[bins], row = new float[bins];
        for (int t = 0; t < all.length; t++) {
            Rows.scaled(weight, ABOVE_NOISE, mixture.floor());
            Rows.addScaled(weight, 1, mixture.powers()[t]);
            Rows.boxSum(row, mixture.powers()[Math.max(0, t - 2)], 1);
            Rows.addScaled(weight, 1f / 3, row);
            Rows.reciprocal(weight, weight, 0);
            Rows.product(weight, weight, mixture.powers()[t]);
            Rows.product(weight, weight, weight);
            Arrays.fill(weight, 0, from, 0);
            Arrays.fill(weight, to, bins, 0);
            all[t] = (float) Rows.sum(weight) + IDLE * (to - from);
            for (int n = 0; n < talkers; n++) {
                float[] mask = model.mask(n, t);
                if (mask.length > 0) {
                    Rows.product(row, mask, mask);
                    own[n][t] = (float) Rows.dot(row, weight);
                }
            }
        }
        float[] around = new float[all.length];
        Rows.boxSum(around, all, 1);
        Rows.reciprocal(around, around, Float.MIN_NORMAL);
        for (float[] share : own) {
            Rows.boxSum(all, share, 1);
            Rows.product(share, all, around);
        }
        return own;
    }

    /**
     * Returns [talker][frame]: how surely each separated image holds its own talker, rather than others' leftovers. That is
     * the geometric mean of the share of the bins that it dominates, and of its power relative to its usual one.
     *
     * @param powers [talker][frame][bin]; no bins where a talker is not active
     */
    static float[][] presence(float[][][] powers, float[] floor, BandStft framing) {
        int lowest = framing.bin(LOWEST_HZ), talkers = powers.length, frames = powers[0].length;
        float[][] presence = new float[talkers][frames], energies = new float[talkers][frames];
        float[] total = new float[floor.length], row = new float[floor.length], all = new float[frames];
        for (int t = 0; t < frames; t++) {
            Rows.scaled(total, ABOVE_NOISE, floor);
            for (int n = 0; n < talkers; n++) {
                if (powers[n][t].length > 0) {
                    Rows.addScaled(total, 1, powers[n][t]);
                }
            }
            Rows.reciprocal(total, total, 0);
            Arrays.fill(total, 0, lowest, 0);
            for (int n = 0; n < talkers; n++) {
                if (powers[n][t].length > 0) {
                    Rows.product(row, powers[n][t], total);
                    Rows.product(row, row, row);
                    presence[n][t] = (float) Rows.dot(row, row) / (row.length - lowest);
                    energies[n][t] = (float) Rows.sum(powers[n][t]);
                    all[t] += energies[n][t];
                }
            }
        }
        for (int n = 0; n < talkers; n++) {
            float usual = usual(energies[n], all, presence[n]);
            for (int t = 0; t < frames; t++) {
                presence[n][t] = (float) Math.sqrt(presence[n][t] * Math.min(1, energies[n][t] / usual));
            }
        }
        return presence;
    }

    /** Returns the mean of a talker's energy, weighted towards the frames that it dominates. */
    private static float usual(float[] energy, float[] all, float[] dominance) {
        double sum = Float.MIN_NORMAL, weights = Float.MIN_NORMAL;
        for (int t = 0; t < energy.length; t++) {
            double weight = Math.pow(energy[t] / (all[t] + Float.MIN_NORMAL), 4) * Math.min(MOST_WEIGHT, dominance[t]);
            sum += weight * energy[t];
            weights += weight;
        }
        return (float) (sum / weights);
    }

    /** Returns the runs above {@code low}, across gaps of up to {@code gap} frames, that somewhere pass {@code high}. */
    public static boolean[] runs(float[] values, float low, float high, int gap) {
        boolean[] on = new boolean[values.length];
        int start = -1, last = -1;
        boolean sure = false;
        for (int t = 0; t < values.length; t++) {
            if (values[t] > low) {
                if (start < 0 || t - last > gap + 1) {
                    start = t;
                    sure = false;
                }
                int from = sure ? last : start;
                sure |= values[t] > high;
                if (sure) {
                    Arrays.fill(on, from, t + 1, true);
                }
                last = t;
            }
        }
        return on;
    }

    static boolean[] either(boolean[] a, boolean[] b) {
        boolean[] on = a.clone();
        for (int t = 0; t < on.length; t++) {
            on[t] |= b[t];
        }
        return on;
    }

    static boolean any(boolean[] on, int from, int to) {
        return IntStream.range(from, to).anyMatch(t -> on[t]);
    }

    /** Returns the frames within {@code before} ahead of one that is on, or {@code after} behind it. */
    static boolean[] widened(boolean[] on, int before, int after) {
        boolean[] wide = new boolean[on.length];
        for (int t = 0; t < on.length; t++) {
            if (on[t]) {
                Arrays.fill(wide, Math.max(0, t - before), Math.min(on.length, t + after + 1), true);
            }
        }
        return wide;
    }
}
