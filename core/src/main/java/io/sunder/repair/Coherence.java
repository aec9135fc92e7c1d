package io.sunder.repair;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Spectrum;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;

/**
 * The complex coherence of two channels over a short segment: the signature of whoever sounds in it, echoes and all. Two
 * segments of one talker have the same, but for a phase that grows with frequency by what the clocks drifted between them.
 */
final class Coherence {
    static final int RATE = 16_000;
    static final int SIZE = 2048;

    private static final Stft FRAMES = new Stft(Window.HANN, SIZE, SIZE / 4);
    private static final DoubleFft FFT = new DoubleFft(SIZE);

    /** Scaled so that its correlation with itself is 1. */
    private final Spectrum signature = new Spectrum(FRAMES.bins());

    private final double meanSquare;
    /** The share of the bins that are used. */
    private final double band;

    /** Takes channels at {@link #RATE} that were recorded at {@code lowestRate} or more. */
    Coherence(float[] first, float[] second, int lowestRate) {
        Spectrogram x = FRAMES.analyse(first), y = FRAMES.analyse(second);
        int bins = FRAMES.bins(),
                from = (int) (Gcc.LOW / 2 * bins),
                to = (int) (Gcc.HIGH * bins * Math.min(RATE, lowestRate) / RATE);
        double[] xx = new double[bins], yy = new double[bins], re = signature.re(), im = signature.im();
        // The outer frames hold the cut.
        for (int t = 3; t < first.length / FRAMES.hop(); t++) {
            float[] xRe = x.re()[t], xIm = x.im()[t], yRe = y.re()[t], yIm = y.im()[t];
            for (int bin = from; bin < to; bin++) {
                double a = xRe[bin], b = xIm[bin], c = yRe[bin], d = yIm[bin];
                xx[bin] += a * a + b * b;
                yy[bin] += c * c + d * d;
                re[bin] += a * c + b * d;
                im[bin] += a * d - b * c;
            }
        }
        double energy = Double.MIN_NORMAL;
        for (int bin = from; bin < to; bin++) {
            signature.scale(bin, 1 / Math.sqrt(xx[bin] * yy[bin] + Double.MIN_NORMAL));
            energy += signature.power(bin);
        }
        band = (double) (to - from) / bins;
        meanSquare = energy / (to - from);
        for (int bin = from; bin < to; bin++) {
            signature.scale(bin, Math.sqrt(bins - 1) / Math.sqrt(energy));
        }
    }

    /** Returns the mean squared coherence, from 0 to 1. */
    double meanSquare() {
        return meanSquare;
    }

    /** Returns the second channel's delay in samples, and from 0 to 1 how much of the signature it is. */
    Gcc.Peak delay() {
        Gcc.Peak peak = Gcc.peak(FFT, signature, -SIZE / 4.0, SIZE / 4.0);
        return new Gcc.Peak(peak.lag(), Math.abs(peak.height()) / Math.sqrt(band));
    }

    /** Returns the spectrum of the correlation with a later signature, whose peak is how much the delay has grown. */
    Spectrum against(Coherence later) {
        return new Spectrum(FRAMES.bins()).addCorrelation(signature, later.signature);
    }

    /** Returns that peak, within {@code reach} samples of {@code expected}. */
    Gcc.Peak change(Coherence later, double expected, double reach) {
        return Gcc.peak(FFT, against(later), expected - reach, expected + reach);
    }
}
