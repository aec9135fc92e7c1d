package io.sunder.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoubleFftTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7, 16, 31, 64, 100, 511})
    void equalsTheLiteralTransformAndInvertsIt(int length) {
        double[] signal = new Random(length).doubles(length, -1, 1).toArray();
        DoubleFft fft = DoubleFft.holding(length);
        Spectrum spectrum = fft.forward(signal);
        for (int k = 0; k < fft.bins(); k++) {
            double re = 0;
            double im = 0;
            for (int t = 0; t < length; t++) {
                re += signal[t] * Math.cos(2 * Math.PI * k * t / fft.size());
                im -= signal[t] * Math.sin(2 * Math.PI * k * t / fft.size());
            }
            assertThat(Math.hypot(spectrum.re()[k] - re, spectrum.im()[k] - im)).isLessThan(1e-11);
        }
        assertThat(fft.inverse(spectrum)).containsExactly(Arrays.copyOf(signal, fft.size()), within(1e-14));
    }

    @Test
    void productsConvolveAndCorrelate() {
        DoubleFft fft = new DoubleFft(4);
        Spectrum a = fft.forward(new double[] {1, 2});
        Spectrum b = fft.forward(new double[] {3, 5});
        assertThat(fft.inverse(new Spectrum(3).addProduct(a, b)))
                .containsExactly(new double[] {3, 11, 10, 0}, within(1e-14));
        assertThat(fft.inverse(new Spectrum(3).addCorrelation(a, b)))
                .containsExactly(new double[] {13, 5, 0, 6}, within(1e-14));
    }
}
