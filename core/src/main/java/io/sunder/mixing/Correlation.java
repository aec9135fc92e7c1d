package io.sunder.mixing;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import java.util.Arrays;

/** The autocorrelation of a window or a filter. */
final class Correlation {
    private Correlation() {}

    /** Returns {@code count} lags from 0 on. */
    static double[] lags(float[] samples, int count) {
        DoubleFft fft = DoubleFft.holding(samples.length + count);
        Spectrum spectrum = fft.forward(samples);
        return Arrays.copyOf(fft.inverse(new Spectrum(fft.bins()).addCorrelation(spectrum, spectrum)), count);
    }
}
