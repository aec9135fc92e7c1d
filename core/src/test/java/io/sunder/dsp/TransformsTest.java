package io.sunder.dsp;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.testing.Signals.convolveLiterally;
import static io.sunder.testing.Signals.dftLiterally;
import static io.sunder.testing.Signals.dot;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformsTest {
    @ParameterizedTest
    @CsvSource({"SINE,32,16,1000", "HANN,48,12,1", "HAMMING,64,8,777", "BLACKMAN_HARRIS,256,64,40", "SINE,16,16,99"})
    void stftIsItsFormulaAndInverts(Window shape, int size, int hop, int length) {
        Stft stft = new Stft(shape, size, hop);
        float[] signal = noise(length, 1), window = stft.window();
        Spectrogram spectrogram = stft.analyse(signal);
        double energy = 0;
        for (int t = 0; t < spectrogram.frames(); t++) {
            float[] frame = new float[size];
            for (int n = 0, at = t * hop - size + hop; n < size; n++, at++) {
                frame[n] = at < 0 || at >= length ? 0 : window[n] * signal[at];
            }
            for (int k = 0; k <= size / 2; k++) {
                double[] expected = dftLiterally(frame, (double) k / size);
                double re = spectrogram.re()[t][k], im = spectrogram.im()[t][k];
                assertThat(Math.hypot(re - expected[0], im - expected[1])).isLessThan(1e-5);
                energy += (k % (size / 2) == 0 ? 1 : 2) * (re * re + im * im);
            }
        }
        assertThat(energy / dot(signal, signal)).isCloseTo(1, within(1e-5));
        assertThat(snr(signal, stft.synthesise(spectrogram, length))).isGreaterThan(115);
    }

    @ParameterizedTest
    @CsvSource({"SINE,32,16,1000", "HANN,48,12,1", "HAMMING,64,8,777", "BLACKMAN_HARRIS,256,64,40", "HANN,96,32,5000"})
    void gaborFrameIsItsFormulaParsevalAndHasItsAdjoint(Window shape, int size, int hop, int least) {
        Lanes lanes = Lanes.holding(least, hop);
        GaborFrame gabor = new GaborFrame(lanes, shape, size, hop);
        int length = lanes.length(), count = gabor.coefficientCount();
        float[] samples = noise(length, 2), signal = lanes.newSignal(gabor.margin());
        float[] re = new float[count], im = new float[count], window = shape.tight(size, hop, 2.0 / size);
        lanes.set(signal, 0, samples);
        Complexes scratch = new Complexes(gabor.bins() * LANES);
        gabor.addAnalysis(signal, re, im, scratch);
        for (int at = count - 1; at >= 0; at -= 37) {
            int start = (at % LANES * gabor.steps() + at / LANES / gabor.bins()) * hop;
            float[] frame = new float[size];
            for (int n = 0; n < size; n++) {
                frame[n] = window[n] * samples[(start + n) % length];
            }
            double[] expected = dftLiterally(frame, gabor.fft().frequency(at / LANES % gabor.bins()));
            assertThat(Math.hypot(re[at] - expected[0], im[at] - expected[1])).isLessThan(1e-5);
        }
        gabor.synthesise(re, im, signal, scratch);
        assertThat(snr(samples, lanes.get(signal, 0, length))).isGreaterThan(115);
        float[] otherRe = noise(count, 3), otherIm = noise(count, 4);
        gabor.synthesise(otherRe, otherIm, signal, scratch);
        assertThat(dot(samples, lanes.get(signal, 0, length)))
                .isCloseTo(dot(re, otherRe) + dot(im, otherIm), within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"1,1", "5,300", "1000,153", "64,1", "600000,7"})
    void convolutionIsItsSum(int first, int second) {
        float[] a = noise(first, 5), b = noise(second, 6), fast = Convolution.full(a, b);
        assertThat(fast).hasSize(first + second - 1);
        assertThat(snr(convolveLiterally(a, b), fast)).isGreaterThan(115);
    }
}
