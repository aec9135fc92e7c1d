package io.sunder.wideband;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.linalg.Rows;
import io.sunder.testing.Signals;
import java.util.Arrays;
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
}
