package io.sunder.method.ctf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.kernel.Kernel;
import io.sunder.linalg.BandedLdl;
import io.sunder.linalg.Hermitian;
import io.sunder.mixing.Band;
import io.sunder.testing.RandomBands;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandEmTest {
    private static final int MICROPHONES = 2, SOURCES = 3;
    private static final double NOISE = 0.3;

    private final Random random = new Random(11);

    /** The paper's equations 8 and 9, with the whole matrix written out and inverted. */
    @ParameterizedTest
    @CsvSource({"14,4,0", "14,7,0.4", "2,5,0.2", "6,1,0"})
    void theBandedStepEqualsTheDenseFormula(int frames, int taps, double silentShare) {
        Band mixture = RandomBands.noise(MICROPHONES, frames, random);
        Band filters = RandomBands.noise(MICROPHONES * SOURCES, taps, random);
        Band start = start(frames + taps - 1, silentShare);
        Dense dense = new Dense(mixture, filters, start);

        Posterior posterior = new Posterior(new BandedLdl(Kernel.get()), mixture, start, NOISE);
        assertThat(posterior.infer(filters)).isCloseTo(dense.logLikelihood, within(1e-8));
        Band means = new Band(SOURCES, start.frames()), moments = new Band(SOURCES * taps, SOURCES * taps);
        posterior.means(means);
        posterior.findMoments();
        posterior.stackedMoments(moments);

        for (int i = 0; i < dense.size; i++) {
            assertThat(means.re()[i % SOURCES][i / SOURCES]).isCloseTo(dense.meanRe[i], within(1e-9));
            assertThat(means.im()[i % SOURCES][i / SOURCES]).isCloseTo(dense.meanIm[i], within(1e-9));
        }
        for (int row = 0; row < moments.channels(); row++) {
            for (int column = 0; column < moments.frames(); column++) {
                double re = 0, im = 0;
                for (int p = 0; p < frames; p++) {
                    int a = unknown(p, row, taps), b = unknown(p, column, taps);
                    re += dense.re[a * dense.size + b]
                            + dense.meanRe[a] * dense.meanRe[b]
                            + dense.meanIm[a] * dense.meanIm[b];
                    im += dense.im[a * dense.size + b]
                            + dense.meanIm[a] * dense.meanRe[b]
                            - dense.meanRe[a] * dense.meanIm[b];
                }
                assertThat(Math.hypot(moments.re()[row][column] - re, moments.im()[row][column] - im))
                        .isLessThan(1e-8);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"true,0", "true,0.5", "false,0.5", "true,0.9"})
    void theLikelihoodNeverFalls(boolean learnFilters, double silentShare) {
        int frames = 40, taps = 5;
        double[] likelihoods = new BandEm(SOURCES, taps)
                .refine(
                        RandomBands.noise(MICROPHONES, frames, random),
                        RandomBands.noise(MICROPHONES * SOURCES, taps, random),
                        start(frames + taps - 1, silentShare),
                        NOISE,
                        12,
                        learnFilters);
        assertThat(likelihoods).isSorted();
        assertThat(likelihoods[12]).isGreaterThan(likelihoods[0] + 1);
    }

    private Band start(int frames, double silentShare) {
        Band start = RandomBands.noise(SOURCES, frames, random);
        for (int i = 0; i < SOURCES * frames; i++) {
            if (random.nextDouble() < silentShare) {
                start.re()[i % SOURCES][i / SOURCES] = start.im()[i % SOURCES][i / SOURCES] = 0;
            }
        }
        return start;
    }

    /** The coefficient that reaches a frame of the mixture through place [tap * sources + source] of the stack. */
    private static int unknown(int frame, int place, int taps) {
        return (frame + taps - 1 - place / SOURCES) * SOURCES + place % SOURCES;
    }

    private static final class Dense {
        final int size;
        /** The posterior covariance. */
        final double[] re, im;

        final double[] meanRe, meanIm;
        final double logLikelihood;

        Dense(Band mixture, Band filters, Band start) {
            int taps = filters.frames(), rows = MICROPHONES * mixture.frames();
            size = SOURCES * start.frames();
            Band a = new Band(rows, size);
            double[] xRe = new double[rows], xIm = new double[rows], variances = new double[size];
            for (int row = 0; row < rows; row++) {
                int p = row / MICROPHONES, m = row % MICROPHONES;
                xRe[row] = mixture.re()[m][p];
                xIm[row] = mixture.im()[m][p];
                for (int place = 0; place < taps * SOURCES; place++) {
                    a.re()[row][unknown(p, place, taps)] = filters.re()[m * SOURCES + place % SOURCES][place / SOURCES];
                    a.im()[row][unknown(p, place, taps)] = filters.im()[m * SOURCES + place % SOURCES][place / SOURCES];
                }
            }
            re = new double[size * size];
            im = new double[size * size];
            meanRe = new double[size];
            meanIm = new double[size];
            for (int i = 0; i < size; i++) {
                variances[i] = start.power(i % SOURCES, i / SOURCES) + 1e-30;
                re[i * size + i] = 1 / variances[i];
                for (int row = 0; row < rows; row++) {
                    double c = a.re()[row][i] / NOISE, s = a.im()[row][i] / NOISE;
                    meanRe[i] += c * xRe[row] + s * xIm[row];
                    meanIm[i] += c * xIm[row] - s * xRe[row];
                    for (int j = 0; j < size; j++) {
                        re[i * size + j] += c * a.re()[row][j] + s * a.im()[row][j];
                        im[i * size + j] += c * a.im()[row][j] - s * a.re()[row][j];
                    }
                }
            }
            Hermitian precision = new Hermitian(size);
            precision.factor(re, im, 0);
            precision.solve(meanRe, meanIm);
            precision.inverse(re, im);
            logLikelihood = density(a, variances, xRe, xIm);
        }

        /** Of a Gaussian with covariance A V A^H + noise. */
        private static double density(Band a, double[] variances, double[] xRe, double[] xIm) {
            int rows = a.channels();
            double[] re = new double[rows * rows], im = new double[rows * rows];
            for (int entry = 0; entry < re.length; entry++) {
                int i = entry / rows, j = entry % rows;
                for (int k = 0; k < variances.length; k++) {
                    re[entry] += variances[k] * (a.re()[i][k] * a.re()[j][k] + a.im()[i][k] * a.im()[j][k]);
                    im[entry] += variances[k] * (a.im()[i][k] * a.re()[j][k] - a.re()[i][k] * a.im()[j][k]);
                }
            }
            Hermitian covariance = new Hermitian(rows);
            covariance.factor(re, im, NOISE);
            covariance.whiten(xRe, xIm);
            return -rows * Math.log(Math.PI)
                    - covariance.logDeterminant()
                    - new Band(new double[][] {xRe}, new double[][] {xIm}).energy();
        }
    }
}
