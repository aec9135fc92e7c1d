package io.sunder.prior;

import static io.sunder.kernel.Kernel.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Lanes;
import io.sunder.prior.WindowedGroup.Along;
import io.sunder.testing.Signals;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowedGroupTest {
    @ParameterizedTest
    @CsvSource({"TIME,1", "TIME,3", "TIME,9", "FREQUENCY,5", "FREQUENCY,31"})
    void equalsThePapersEquation11(Along along, int size) {
        GaborFrame frame = new GaborFrame(new Lanes(36), Window.SINE, 24, 12);
        int frames = frame.steps() * LANES, count = frame.coefficientCount();
        int[][] index = new int[frames][frame.bins()];
        for (int i = 0; i < count; i++) {
            int step = i / LANES / frame.bins(), row = i / LANES % frame.bins();
            index[i % LANES * frame.steps() + step][frame.fft().bin(row)] = i;
        }
        float[] re = Signals.noise(count, 1), im = Signals.noise(count, 2), expected = new float[count];
        double threshold = Math.sqrt(Math.min(size, frame.bins()));
        for (int t = 0; t < frames; t++) {
            for (int f = 0; f < frame.bins(); f++) {
                double energy = 0;
                for (int d = -(size / 2); d <= size / 2; d++) {
                    int bin = along == Along.TIME ? f : f + d;
                    if (bin >= 0 && bin < frame.bins()) {
                        int at = index[along == Along.TIME ? Math.floorMod(t + d, frames) : t][bin];
                        energy += re[at] * re[at] + im[at] * im[at];
                    }
                }
                expected[index[t][f]] = (float) (im[index[t][f]] * Math.max(0, 1 - threshold / Math.sqrt(energy)));
            }
        }
        new WindowedGroup(frame, along, size, Workers.SERIAL).shrink(new float[][] {re, im}, threshold);
        assertThat(im).containsExactly(expected, within(1e-5f));
    }
}
