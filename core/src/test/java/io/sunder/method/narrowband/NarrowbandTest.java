package io.sunder.method.narrowband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.linalg.Hermitian;
import io.sunder.mixing.Band;
import io.sunder.testing.RandomBands;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NarrowbandTest {
    private static final int MICROPHONES = 3, SOURCES = 4, FRAMES = 12;

    private final Random random = new Random(3);

    @Test
    void duetRecoversSourcesOfWhichOnlyTheActiveNumberSound() {
        List<int[]> sets = List.of(new int[] {0, 1}, new int[] {0, 3}, new int[] {1, 2}, new int[] {2, 3});
        Band matrix = RandomBands.noise(MICROPHONES * SOURCES, 1, random), sources = new Band(SOURCES, FRAMES);
        for (int t = 0; t < FRAMES; t++) {
            for (int n : sets.get(t % sets.size())) {
                sources.re()[n][t] = random.nextGaussian();
                sources.im()[n][t] = random.nextGaussian();
            }
        }
        Band mixture = new Band(MICROPHONES, FRAMES);
        for (int path = 0; path < matrix.channels(); path++) {
            mixture.add(path / SOURCES, matrix.re()[path][0], matrix.im()[path][0], sources, path % SOURCES);
        }
        Band found = Duet.mask(mixture, matrix, sets);
        for (int n = 0; n < SOURCES; n++) {
            assertThat(found.re()[n]).containsExactly(sources.re()[n], within(1e-4));
            assertThat(found.im()[n]).containsExactly(sources.im()[n], within(1e-4));
        }
    }

    @Test
    void theWienerFilterAndItsEmEqualTheirLiteralTwins() {
        Band mixture = RandomBands.noise(MICROPHONES, FRAMES, random),
                covariances = new Band(SOURCES, MICROPHONES * MICROPHONES);
        double trace = 0;
        for (int n = 0; n < SOURCES; n++) {
            Band root = RandomBands.noise(MICROPHONES, 5, random);
            FullRankScm.sumOuterProducts(
                    root, 1, covariances.re()[n], covariances.im()[n]);
            trace += root.energy();
        }
        BandWiener wiener = new BandWiener(mixture, covariances);
        wiener.updateVariances();
        Band images = wiener.images(1);
        for (int t = 0; t < FRAMES; t++) {
            double start = (mixture.power(0, t) + mixture.power(1, t) + mixture.power(2, t)) / trace;
            double[] before = {start, start, start, start}, after = new double[SOURCES];
            for (int n = 0; n < SOURCES; n++) {
                // The EM's step is the log-likelihood's slope in v, times v^2 / M.
                double[] up = before.clone(), down = before.clone();
                up[n] *= 1 + 1e-5;
                down[n] *= 1 - 1e-5;
                double slope =
                        (logLikelihood(mixture, t, covariances, up) - logLikelihood(mixture, t, covariances, down))
                                / (2e-5 * start);
                after[n] = start + start * start * slope / MICROPHONES;
            }
            assertThat(logLikelihood(mixture, t, covariances, after))
                    .isGreaterThan(logLikelihood(mixture, t, covariances, before));
            Band y = frame(mixture, t);
            factor(covariances, after).solve(y.re()[0], y.im()[0]);
            double expected = 0;
            for (int m = 0; m < MICROPHONES; m++) {
                expected += covariances.re()[2][MICROPHONES + m] * y.re()[0][m]
                        - covariances.im()[2][MICROPHONES + m] * y.im()[0][m];
            }
            assertThat(images.re()[2][t]).isCloseTo(after[2] * expected, within(1e-5));
        }
    }

    private static double logLikelihood(Band mixture, int t, Band covariances, double[] variances) {
        Hermitian covariance = factor(covariances, variances);
        Band x = frame(mixture, t);
        covariance.whiten(x.re()[0], x.im()[0]);
        return -covariance.logDeterminant() - x.energy();
    }

    private static Hermitian factor(Band covariances, double[] variances) {
        Band sum = new Band(1, covariances.frames());
        for (int n = 0; n < SOURCES; n++) {
            sum.add(0, variances[n], 0, covariances, n);
        }
        Hermitian factor = new Hermitian(MICROPHONES);
        assertThat(factor.factor(sum.re()[0], sum.im()[0], 0)).isTrue();
        return factor;
    }

    private static Band frame(Band mixture, int t) {
        Band x = new Band(1, MICROPHONES);
        for (int m = 0; m < MICROPHONES; m++) {
            x.re()[0][m] = mixture.re()[m][t];
            x.im()[0][m] = mixture.im()[m][t];
        }
        return x;
    }
}
