package io.sunder.method.vem;

import io.sunder.exec.Workers;
import io.sunder.mixing.Mixing;
import io.sunder.solver.RidgeRegression;
import java.util.Arrays;

/**
 * A fully factorised Gaussian posterior over real coefficients, [source * bins + bin][frame], whose prior variances are
 * an NMF for each source. Every step lowers the free energy; the caller decides how many iterations to run. One costs
 * {@link #GRADIENT_STEPS} + 1 gradients and an update of the NMFs.
 */
final class MeanField {
    private static final int GRADIENT_STEPS = 4;
    private static final int FIRST_NMF_STEPS = 30;

    private final Mixing mixing;
    private final float[][] means;
    private final double[] atomEnergies;
    private final float noise;
    private final Workers workers;
    private final int bins;
    private final Nmf[] priors;
    private final RidgeRegression solver;
    private final float[][] moments;
    /** The noise's variance over the prior's, and over the posterior's. */
    private final float[][] ridge, diagonal;

    private final Workers.Task refitSource = this::refitSource;

    /**
     * Starts from {@code means}, which it goes on to update in place.
     *
     * @param atomEnergies the diagonal of T*T, for each plane
     * @param noise the variance of the white noise in the mixture
     */
    MeanField(
            Mixing mixing,
            float[][] means,
            double[] atomEnergies,
            double noise,
            int sources,
            int components,
            Workers workers) {
        this.mixing = mixing;
        this.means = means;
        this.atomEnergies = atomEnergies;
        this.noise = (float) noise;
        this.workers = workers;
        bins = means.length / sources;
        moments = mixing.newCoefficients();
        ridge = mixing.newCoefficients();
        diagonal = mixing.newCoefficients();
        solver = new RidgeRegression(mixing, ridge, diagonal, workers);
        priors = new Nmf[sources];
        workers.forEach(sources, (n, worker) -> {
            for (int plane = n * bins; plane < (n + 1) * bins; plane++) {
                // The start has no variances; the noise's stands in for them.
                Arrays.fill(diagonal[plane], 1);
                secondMoments(means[plane], this.noise, diagonal[plane], moments[plane]);
            }
            priors[n] = new Nmf(Arrays.copyOfRange(moments, n * bins, (n + 1) * bins), components, n);
            for (int i = 0; i < FIRST_NMF_STEPS; i++) {
                priors[n].update();
            }
            setPrecisions(n);
        });
    }

    void iterate() {
        solver.improve(means, GRADIENT_STEPS);
        workers.forEach(priors.length, refitSource);
    }

    private void refitSource(int source, int worker) {
        for (int plane = source * bins; plane < (source + 1) * bins; plane++) {
            secondMoments(means[plane], noise, diagonal[plane], moments[plane]);
        }
        priors[source].update();
        setPrecisions(source);
    }

    private static void secondMoments(float[] mean, float noise, float[] diagonal, float[] moments) {
        for (int t = 0; t < mean.length; t++) {
            moments[t] = mean[t] * mean[t] + noise / diagonal[t];
        }
    }

    private void setPrecisions(int source) {
        for (int bin = 0, plane = source * bins; bin < bins; bin++, plane++) {
            priors[source].variances(bin, ridge[plane]);
            invert(ridge[plane], noise, (float) atomEnergies[plane], diagonal[plane]);
        }
    }

    private static void invert(float[] ridge, float noise, float energy, float[] diagonal) {
        for (int t = 0; t < ridge.length; t++) {
            float ratio = noise / ridge[t];
            ridge[t] = ratio;
            diagonal[t] = ratio + energy;
        }
    }

    /** Returns the negative of the bound on the log-likelihood, less a constant. */
    double freeEnergy() {
        double sum = 2 * mixing.gradient(means, moments) / noise;
        for (int plane = 0; plane < means.length; plane++) {
            for (int t = 0; t < means[plane].length; t++) {
                sum += means[plane][t] * means[plane][t] * ridge[plane][t] / noise
                        + Math.log(diagonal[plane][t] / ridge[plane][t]);
            }
        }
        return sum / 2;
    }
}
