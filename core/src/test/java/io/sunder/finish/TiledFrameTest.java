package io.sunder.finish;

import static io.sunder.kernel.Kernel.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiledFrameTest {
    private static GaborFrame frame(int size, int steps) {
        return new GaborFrame(new Lanes(steps * size / 2), Window.SINE, size, size / 2);
    }

    private static Complexes[][][] analysed(TiledFrame tiled, float[]... channels) {
        Lanes lanes = tiled.frame().lanes();
        Complexes[][][] spectra = tiled.newSpectra(channels.length);
        for (int m = 0; m < channels.length; m++) {
            float[] signal = lanes.newSignal(tiled.frame().margin());
            lanes.set(signal, 0, channels[m]);
            lanes.extend(signal, tiled.frame().margin());
            tiled.analyse(signal, spectra, m);
        }
        return spectra;
    }

    @ParameterizedTest
    @CsvSource({"64,32", "96,48", "192,70"})
    void analysisIsItsLiteralTwinAndSynthesisItsAdjoint(int size, int bins) {
        GaborFrame frame = frame(size, 3);
        TiledFrame tiled = new TiledFrame(frame, bins);
        float[] samples = Signals.noise(frame.lanes().length(), 1),
                window = Window.SINE.tight(size, size / 2, 2.0 / size);
        Complexes[][][] spectra = analysed(tiled, samples), others = tiled.newSpectra(1);
        double product = 0;
        for (int t = 0; t < 3 * LANES; t++) {
            float[] piece = new float[size];
            for (int i = 0; i < size; i++) {
                piece[i] = window[i] * samples[(t * size / 2 + i) % samples.length];
            }
            for (int bin = 0; bin < bins; bin++) {
                double[] twin = Signals.dftLiterally(piece, (bin + 0.5) / size);
                Complexes own = spectra[bin / TiledFrame.BINS][t % 3][0],
                        other = others[bin / TiledFrame.BINS][t % 3][0];
                int at = bin % TiledFrame.BINS * LANES + t / 3;
                assertThat(own.re()[at]).isCloseTo((float) twin[0], within(1e-4f));
                assertThat(own.im()[at]).isCloseTo((float) twin[1], within(1e-4f));
                other.re()[at] = (float) Math.sin(t + bin * bin);
                other.im()[at] = (float) Math.cos(t * t + bin);
                product += twin[0] * other.re()[at] + twin[1] * other.im()[at];
            }
        }
        float[] back = frame.lanes().newSignal(frame.margin());
        tiled.synthesise(others, 0, back);
        assertThat(Signals.dot(samples, frame.lanes().get(back, 0, samples.length)))
                .isCloseTo(product, within(1e-2));
    }

    @Test
    void steadyNoiseIsFoundBetweenBurstsAndApartFromSilence() {
        TiledFrame tiled = new TiledFrame(frame(128, 20), 64);
        int length = tiled.frame().lanes().length(), silent = length / LANES * 4;
        float[] left = Signals.noise(length, 1), right = Signals.noise(length, 2), burst = Signals.noise(length, 3);
        for (int i = 0; i < length; i++) {
            float loud = i / 1000 % 3 > 0 ? 10 * burst[i] : 0;
            left[i] = i < silent ? 0 : left[i] + loud;
            right[i] = i < silent ? 0 : right[i] + loud;
        }
        float[][] observed = new float[tiled.steps()][TiledFrame.SIZE];
        for (float[] step : observed) {
            for (int at = 0; at < step.length; at += LANES) {
                Arrays.fill(step, at + 4, at + LANES, 1);
            }
        }
        HermitianRows noise = SteadyNoise.of(analysed(tiled, left, right), observed, Workers.SERIAL);
        double power = Rows.dot(burst, burst) / length;
        assertThat(Rows.sum(noise.re(0, 0)) / noise.bins()).isCloseTo(power, withinPercentage(20));
        assertThat(Math.abs(Rows.sum(noise.re(1, 0))) / noise.bins()).isLessThan(0.2 * power);
    }
}
