package io.sunder.method.vem;

import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Fits positive powers, [bin][frame], by a product of spectra and their activations under the Itakura-Saito divergence.
 * The multiplicative updates have the exponent 1/2, with which the divergence never rises (Févotte and Idier 2011).
 */
final class Nmf {
    /** Of the mean power. Factors that fell further would turn denormal, and slow. */
    private static final float FLOOR = 1e-12f;

    private final float[][] powers;
    /** [bin][component]. */
    private final float[][] spectra;
    /** [component][frame]. */
    private final float[][] activations, pull, push;

    private final float[] inverse;
    private final float[] ratio;
    private final float least;

    /** Keeps {@code powers}, which the caller may change between updates. */
    Nmf(float[][] powers, int components, long seed) {
        this.powers = powers;
        int frames = powers[0].length;
        spectra = new float[powers.length][components];
        activations = new float[components][frames];
        pull = new float[components][frames];
        push = new float[components][frames];
        inverse = new float[frames];
        ratio = new float[frames];
        SplittableRandom random = new SplittableRandom(seed);
        Arrays.fill(ratio, 1);
        double total = 0;
        for (int bin = 0; bin < powers.length; bin++) {
            double mean = Rows.dot(powers[bin], ratio) / frames;
            total += mean;
            for (int k = 0; k < components; k++) {
                spectra[bin][k] = (float) (mean / components * random.nextDouble(0.1, 1.9));
            }
        }
        least = (float) (FLOOR * total / powers.length);
        for (float[] activation : activations) {
            for (int t = 0; t < frames; t++) {
                activation[t] = (float) random.nextDouble(0.1, 1.9);
            }
        }
    }

    /** Writes the model's value in each frame of one bin. */
    void variances(int bin, float[] out) {
        Arrays.fill(out, 0);
        for (int k = 0; k < activations.length; k++) {
            Rows.addScaled(out, spectra[bin][k], activations[k]);
        }
    }

    /** Updates the spectra, then the activations. */
    void update() {
        for (int k = 0; k < activations.length; k++) {
            Arrays.fill(pull[k], 0);
            Arrays.fill(push[k], 0);
        }
        for (int bin = 0; bin < powers.length; bin++) {
            compare(bin);
            for (int k = 0; k < activations.length; k++) {
                double factor = Math.sqrt(Rows.dot(ratio, activations[k]) / Rows.dot(inverse, activations[k]));
                spectra[bin][k] = Math.max(least, (float) (spectra[bin][k] * factor));
            }
            compare(bin);
            for (int k = 0; k < activations.length; k++) {
                Rows.addScaled(pull[k], spectra[bin][k], ratio);
                Rows.addScaled(push[k], spectra[bin][k], inverse);
            }
        }
        for (int k = 0; k < activations.length; k++) {
            for (int t = 0; t < ratio.length; t++) {
                activations[k][t] = Math.max(FLOOR, activations[k][t] * (float) Math.sqrt(pull[k][t] / push[k][t]));
            }
        }
    }

    /** Sets {@code inverse} to 1 / v and {@code ratio} to power / v^2. */
    private void compare(int bin) {
        variances(bin, inverse);
        float[] power = powers[bin], reciprocals = inverse, ratios = ratio;
        for (int t = 0; t < power.length; t++) {
            float reciprocal = 1 / reciprocals[t];
            reciprocals[t] = reciprocal;
            ratios[t] = power[t] * reciprocal * reciprocal;
        }
    }
}
