package io.sunder.finish;

import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Keeps the images of exact convolution at moments where the {@link Fusion} is out of its depth. What it takes out of the
 * mixture should be noise, which is steady. On sound unlike speech it takes out bursts of the sources themselves, and its
 * other weights are then wrong as well.
 */
final class Fallback {
    private static final double STEP_SECONDS = 0.032;
    /** Energies are summed over this many steps a side. */
    private static final int REACH = 2;
    /** The quantile of what is taken out that counts as its steady level. */
    private static final double STEADY = 0.25;
    /** Both results count alike where the fusion takes out this many times that level and what no filter explained. */
    private static final double EXCESS = 4;

    private Fallback() {}

    /** Moves the {@code exact} images, [source][channel][sample], to the {@code fused} ones as far as those are trusted. */
    static void blend(float[][] mixture, float[][][] exact, float[][][] fused, int sampleRate) {
        int step = (int) Math.ceil(STEP_SECONDS * sampleRate);
        double[] removed = residualEnergies(mixture, fused, step), unexplained = residualEnergies(mixture, exact, step);
        // Digital silence says nothing of the noise.
        double[] sorted = Arrays.stream(removed).filter(e -> e > 0).sorted().toArray();
        double steady = sorted.length == 0 ? 1 : sorted[(int) (STEADY * sorted.length)];
        float[] trusts = new float[removed.length], weights = new float[mixture[0].length];
        for (int k = 0; k < trusts.length; k++) {
            trusts[k] = (float) (1 / (1 + Math.pow(removed[k] / (EXCESS * (steady + unexplained[k])), 4)));
        }
        for (int i = 0; i < weights.length; i++) {
            int k = i / step;
            weights[i] = trusts[k] + (trusts[k + 1] - trusts[k]) * (i - k * step) / step;
        }
        for (int n = 0; n < exact.length; n++) {
            for (int m = 0; m < mixture.length; m++) {
                Rows.addScaled(fused[n][m], -1, exact[n][m]);
                Rows.addProduct(exact[n][m], weights, fused[n][m]);
            }
        }
    }

    /** Returns the energy that images leave of the mixture around each step's start, and around the last one's end. */
    private static double[] residualEnergies(float[][] mixture, float[][][] images, int step) {
        int length = mixture[0].length, steps = (length + step - 1) / step;
        double[] energies = new double[steps + 1];
        for (int m = 0; m < mixture.length; m++) {
            float[] rest = mixture[m].clone();
            for (float[][] image : images) {
                Rows.addScaled(rest, -1, image[m]);
            }
            for (int k = 0; k < steps; k++) {
                double energy = Rows.dot(rest, rest, k * step, Math.min(length, (k + 1) * step));
                for (int near = Math.max(0, k + 1 - REACH); near <= Math.min(steps, k + REACH); near++) {
                    energies[near] += energy;
                }
            }
        }
        return energies;
    }
}
