package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.testing.Signals.dftLiterally;
import static io.sunder.testing.Signals.dot;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FftTest {
    private final Kernel kernel = Kernel.get();

    @Test
    void runsOnTheBackEndThatWasAskedFor() {
        boolean plain = "plain".equals(System.getProperty("sunder.kernel"));
        assertThat(kernel.describe())
                .startsWith(plain ? "plain" : "Vector API, " + System.getProperty("sunder.expectedBits", ""));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 6, 8, 18, 27, 64, 384, 512, 1152, 2048})
    void batchAgreesWithJTransformsAndInverts(int size) {
        int at = 2 * LANES, lane = size % LANES;
        float[] re = noise(at + size * LANES, 1), im = noise(at + size * LANES, 2), original = re.clone();
        float[] oracle = new float[2 * size];
        for (int n = 0; n < size; n++) {
            oracle[2 * n] = re[at + n * LANES + lane];
            oracle[2 * n + 1] = im[at + n * LANES + lane];
        }
        new FloatFFT_1D(size).complexForward(oracle);
        BatchFft fft = new BatchFft(kernel, size, 0);
        fft.forward(re, im, at);
        float[] ordered = new float[2 * size];
        for (int row = 0; row < size; row++) {
            int k = (int) Math.round(fft.frequency(row) * size);
            ordered[2 * k] = re[at + row * LANES + lane];
            ordered[2 * k + 1] = im[at + row * LANES + lane];
        }
        assertThat(snr(oracle, ordered)).isGreaterThan(110);
        fft.backward(re, im, at);
        for (int i = at; i < re.length; i++) {
            re[i] /= size;
        }
        assertThat(snr(original, re)).isGreaterThan(120);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 6, 16, 96, 1024})
    void frameIsTheWindowedDftAndHasItsAdjoint(int size) {
        float[] window = noise(size, 3), signal = noise(size * LANES, 4), windowed = new float[size];
        for (int n = 0; n < size; n++) {
            windowed[n] = window[n] * signal[n * LANES + 5];
        }
        FrameFft fft = new FrameFft(kernel, window);
        Complexes spectrum = new Complexes(size / 2 * LANES);
        fft.analyse(signal, 0, spectrum.re(), spectrum.im(), 0);
        for (int row = 0; row < size / 2; row++) {
            double[] expected = dftLiterally(windowed, fft.frequency(row));
            assertThat((double) spectrum.re()[row * LANES + 5]).isCloseTo(expected[0], within(1e-4));
            assertThat((double) spectrum.im()[row * LANES + 5]).isCloseTo(expected[1], within(1e-4));
        }
        assertThat(IntStream.range(0, size / 2).map(fft::bin).sorted().toArray())
                .isEqualTo(IntStream.range(0, size / 2).toArray());
        float[] re = noise(spectrum.length(), 5), im = noise(spectrum.length(), 6), back = new float[signal.length];
        double expected = dot(re, spectrum.re()) + dot(im, spectrum.im());
        fft.addSynthesis(re, im, 0, back, 0);
        assertThat(dot(back, signal)).isCloseTo(expected, within(1e-5 * size * LANES));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 190, 3000, 20_000})
    void longIsTheDftAndKeepsEnergy(int samples) {
        Lanes lanes = Lanes.holding(samples, 1);
        LongFft fft = new LongFft(kernel, lanes);
        float[] taps = noise(samples, 7), signal = lanes.newSignal(0);
        Complexes response = fft.response(taps);
        for (int bin = 0; bin < fft.bins(); bin += 1 + fft.bins() / 23) {
            double[] expected = dftLiterally(taps, fft.frequency(bin));
            assertThat((double) response.re()[bin]).isCloseTo(expected[0], within(1e-3));
            assertThat((double) response.im()[bin]).isCloseTo(expected[1], within(1e-3));
        }
        lanes.set(signal, 0, taps);
        fft.forward(signal, response);
        assertThat((dot(response.re(), response.re()) + dot(response.im(), response.im())) / dot(taps, taps))
                .isCloseTo(1, within(1e-5));
        fft.inverse(response, signal);
        assertThat(snr(taps, lanes.get(signal, 0, samples))).isGreaterThan(120);
    }
}
