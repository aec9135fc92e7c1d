package io.sunder.wideband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.linalg.Rows;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinBlockTest {
    private static final float SLACK = 0.2f;

    @ParameterizedTest
    @CsvSource({"2,3", "2,2", "5,2"})
    void theProjectionMeetsItsOptimalityCondition(int microphones, int sources) {
        BinBlock block = new BinBlock(microphones, sources, 0, BinBlock.WIDTH);
        BinBlock.Scratch scratch = new BinBlock.Scratch(sources);
        Complexes[] start = Signals.noise(sources, BinBlock.WIDTH, 1);
        System.arraycopy(Signals.noise(microphones, BinBlock.WIDTH, 2), 0, block.mixture, 0, microphones);
        for (int n = 0; n < sources; n++) {
            block.filters[n] = Signals.noise(microphones, BinBlock.WIDTH, 3 + n);
            Rows.copy(block.sources[n], start[n]);
        }
        float[] slacks = new float[BinBlock.WIDTH / Kernel.LANES];
        Arrays.fill(slacks, SLACK);
        block.factor(slacks, scratch);
        block.project(scratch);
        // H^H (x - H s) = slack (s - v), written out.
        double worst = 0;
        for (int bin = 0; bin < BinBlock.WIDTH; bin++) {
            double[] re = new double[sources], im = new double[sources];
            for (int m = 0; m < microphones; m++) {
                double restRe = block.mixture[m].re()[bin],
                        restIm = block.mixture[m].im()[bin];
                for (int n = 0; n < sources; n++) {
                    Complexes h = block.filters[n][m], s = block.sources[n];
                    restRe -= h.re()[bin] * s.re()[bin] - h.im()[bin] * s.im()[bin];
                    restIm -= h.re()[bin] * s.im()[bin] + h.im()[bin] * s.re()[bin];
                }
                for (int n = 0; n < sources; n++) {
                    Complexes h = block.filters[n][m];
                    re[n] += h.re()[bin] * restRe + h.im()[bin] * restIm;
                    im[n] += h.re()[bin] * restIm - h.im()[bin] * restRe;
                }
            }
            for (int n = 0; n < sources; n++) {
                re[n] -= SLACK * (block.sources[n].re()[bin] - start[n].re()[bin]);
                im[n] -= SLACK * (block.sources[n].im()[bin] - start[n].im()[bin]);
                worst = Math.max(worst, Math.hypot(re[n], im[n]));
            }
        }
        assertThat(worst).isLessThan(2e-3);
    }

    /** The step across the filters and the echoes along them add up to minus the gradient of |x - H s|^2 / 2. */
    @Test
    void theFiltersDescendTheNumericalGradientOfTheFit() {
        int microphones = 3, n = 1, bin = 77;
        float step = 0.01f;
        BinBlock block = new BinBlock(microphones, 2, 0, BinBlock.WIDTH);
        BinBlock.Scratch scratch = new BinBlock.Scratch(2);
        System.arraycopy(Signals.noise(microphones, BinBlock.WIDTH, 1), 0, block.mixture, 0, microphones);
        System.arraycopy(Signals.noise(2, BinBlock.WIDTH, 2), 0, block.sources, 0, 2);
        Arrays.setAll(block.filters, source -> Signals.noise(microphones, BinBlock.WIDTH, 3 + source));
        // An inverse that was never factored is zero, so this only takes the residual.
        block.project(scratch);
        double[] expected = new double[2 * microphones];
        for (int k = 0; k < expected.length; k++) {
            float[] part = part(block.filters[n], k);
            float tap = part[bin];
            part[bin] = tap + 0.1f;
            double above = fit(block, bin);
            part[bin] = tap - 0.1f;
            expected[k] = tap - step * (above - fit(block, bin)) / 0.2;
            part[bin] = tap;
        }
        float[] steps = new float[BinBlock.WIDTH / Kernel.LANES], gains = steps.clone();
        Arrays.fill(steps, step);
        Arrays.fill(gains, 1);
        block.descend(n, steps, gains, scratch);
        block.addEchoes(n, scratch);
        for (int k = 0; k < expected.length; k++) {
            assertThat((double) part(block.filters[n], k)[bin]).isCloseTo(expected[k], within(0.1 * step));
        }
    }

    private static float[] part(Complexes[] filters, int k) {
        return k % 2 == 0 ? filters[k / 2].re() : filters[k / 2].im();
    }

    private static double fit(BinBlock block, int bin) {
        double sum = 0;
        for (int m = 0; m < block.mixture.length; m++) {
            double re = block.mixture[m].re()[bin], im = block.mixture[m].im()[bin];
            for (int n = 0; n < block.sources.length; n++) {
                Complexes h = block.filters[n][m], s = block.sources[n];
                re -= h.re()[bin] * s.re()[bin] - h.im()[bin] * s.im()[bin];
                im -= h.re()[bin] * s.im()[bin] + h.im()[bin] * s.re()[bin];
            }
            sum += re * re + im * im;
        }
        return sum / 2;
    }
}
