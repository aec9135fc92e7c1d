package io.sunder.method.ctf;

import io.sunder.kernel.Kernel;
import io.sunder.linalg.BandedLdl;
import io.sunder.mixing.Band;
import java.util.Arrays;

/**
 * The EM of Li, Girin and Horaud (2017) in one bin at a time, on one thread. It raises the mixture's likelihood over a
 * variance per coefficient and over the CTF, for a fixed number of iterations. Each costs about 1.5 n b^2 complex
 * products, for n coefficients that are not zero at the start, b of them within a CTF's length.
 */
final class BandEm {
    /** Relative to the mean moment. It damps the step of the filters, which a silent source leaves undetermined. */
    private static final double DAMPING = 1e-7;

    private final BandedLdl precision = new BandedLdl(Kernel.get());
    private final BandedLdl normal = new BandedLdl(Kernel.get());
    private final int sources;
    private final int size;
    private final int[] ends;
    private final Band moments;
    private final double[] stepRe;
    private final double[] stepIm;
    private final BandedLdl.Column momentColumn = this::writeMoments;
    private double damping;

    BandEm(int sources, int taps) {
        this.sources = sources;
        size = sources * taps;
        ends = new int[size];
        Arrays.fill(ends, size);
        moments = new Band(size, size);
        stepRe = new double[size];
        stepIm = new double[size];
    }

    /**
     * Replaces {@code estimate}, [source][frame], by the posterior means.
     *
     * @param given the CTF to start from, [microphone * sources + source][tap]
     * @param noise the variance of the noise, above zero
     * @return the log-likelihood at the start and after each iteration
     */
    double[] refine(Band mixture, Band given, Band estimate, double noise, int iterations, boolean learnFilters) {
        Band filters = new Band(copy(given.re()), copy(given.im()));
        Posterior posterior = new Posterior(precision, mixture, estimate, noise);
        double[] likelihoods = new double[iterations + 1];
        likelihoods[0] = posterior.infer(filters);
        for (int iteration = 1; iteration <= iterations; iteration++) {
            posterior.findMoments();
            if (learnFilters) {
                updateFilters(posterior, filters);
            }
            likelihoods[iteration] = posterior.infer(filters);
        }
        posterior.means(estimate);
        for (int n = 0; n < sources; n++) {
            undoDrift(given, filters, estimate, n);
        }
        return likelihoods;
    }

    private static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }

    /** Solves (R + damping) conj(a) = sum of s conj(x) + damping conj(old a) for each microphone's stacked taps a. */
    private void updateFilters(Posterior posterior, Band filters) {
        posterior.stackedMoments(moments);
        double trace = 0;
        for (int i = 0; i < size; i++) {
            trace += moments.re()[i][i];
        }
        damping = DAMPING * trace / size;
        if (!normal.factor(size, ends, momentColumn)) {
            return;
        }
        for (int m = 0; m < filters.channels() / sources; m++) {
            posterior.crossMoments(m, stepRe, stepIm);
            for (int i = 0; i < size; i++) {
                stepRe[i] += damping * filters.re()[m * sources + i % sources][i / sources];
                stepIm[i] -= damping * filters.im()[m * sources + i % sources][i / sources];
            }
            normal.solve(stepRe, stepIm);
            for (int i = 0; i < size; i++) {
                filters.re()[m * sources + i % sources][i / sources] = stepRe[i];
                filters.im()[m * sources + i % sources][i / sources] = -stepIm[i];
            }
        }
    }

    private void writeMoments(int column, double[] re, double[] im, int at) {
        for (int row = column; row < size; row++) {
            re[at + row - column] = moments.re()[column][row];
            im[at + row - column] = -moments.im()[column][row];
        }
        re[at] += damping;
    }

    /** The likelihood fixes only a filter's product with its source; this hands the filter's gain back to the source. */
    private void undoDrift(Band given, Band learnt, Band estimate, int source) {
        double energy = 0, re = 0, im = 0;
        for (int path = source; path < given.channels(); path += sources) {
            for (int q = 0; q < given.frames(); q++) {
                energy += given.power(path, q);
                re += given.re()[path][q] * learnt.re()[path][q] + given.im()[path][q] * learnt.im()[path][q];
                im += given.re()[path][q] * learnt.im()[path][q] - given.im()[path][q] * learnt.re()[path][q];
            }
        }
        for (int t = 0; energy > 0 && t < estimate.frames(); t++) {
            double oldRe = estimate.re()[source][t], oldIm = estimate.im()[source][t];
            estimate.re()[source][t] = (re * oldRe - im * oldIm) / energy;
            estimate.im()[source][t] = (re * oldIm + im * oldRe) / energy;
        }
    }
}
