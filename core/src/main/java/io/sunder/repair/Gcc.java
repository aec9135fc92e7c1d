package io.sunder.repair;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Spectrum;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.linalg.Rows;

/** Generalised cross-correlation (Knapp and Carter, 1976): signals made white, and the peaks of their correlations. */
final class Gcc {
    /** The band that is used, as shares of the Nyquist frequency. */
    static final double LOW = 0.04, HIGH = 0.8;

    static final Stft FRAMES = new Stft(Window.SINE, 256, 128);

    /** A lag in samples, and the correlation there. */
    record Peak(double lag, double height) {}

    private Gcc() {}

    /**
     * Keeps only the phase of each time-frequency point. Any sound is then white, steady and of about unit power, so that
     * the correlation of unrelated sounds is nearly Gaussian. Digital silence stays silent.
     */
    static float[] whitened(float[] signal) {
        float[] scaled = signal.clone();
        Rows.scale(scaled, 1 / Math.sqrt(Rows.dot(signal, signal) / signal.length + Double.MIN_NORMAL));
        Spectrogram points = FRAMES.analyse(scaled);
        int bins = FRAMES.bins();
        float[] band = new float[bins], gains = new float[bins];
        for (int bin = (int) (LOW * bins); bin < HIGH * bins; bin++) {
            band[bin] = (float) Math.sqrt(FRAMES.hop() / (2 * (HIGH - LOW) * bins));
        }
        for (int t = 0; t < points.frames(); t++) {
            float[] re = points.re()[t], im = points.im()[t];
            Rows.clear(gains);
            // The outer frames hold the cut, a click that all channels share.
            if (t > 0 && t < signal.length / FRAMES.hop()) {
                Rows.addDot(gains, re, re, im, im);
                Rows.reciprocalRoot(gains, gains, 1e-9f);
                Rows.product(gains, gains, band);
            }
            Rows.product(re, re, gains);
            Rows.product(im, im, gains);
        }
        return FRAMES.synthesise(points, signal.length);
    }

    /** Returns how far chance scatters the correlation of a whitened signal of this energy with any other. */
    static double scatter(double energy) {
        return Math.sqrt(energy / (HIGH - LOW) + 1);
    }

    /** Returns the correlation whose spectrum is {@code cross}; negative lags wrap round. */
    static double[] correlation(DoubleFft fft, Spectrum cross) {
        Spectrum copy = new Spectrum(fft.bins());
        System.arraycopy(cross.re(), 0, copy.re(), 0, cross.re().length);
        System.arraycopy(cross.im(), 0, copy.im(), 0, cross.im().length);
        return fft.inverse(copy);
    }

    /** Returns the peak of the largest magnitude between two lags, to a small fraction of a sample. */
    static Peak peak(DoubleFft fft, Spectrum cross, double from, double to) {
        double[] values = correlation(fft, cross);
        int mask = values.length - 1, best = (int) Math.floor(from);
        for (int lag = best; lag <= Math.ceil(to); lag++) {
            best = Math.abs(values[lag & mask]) > Math.abs(values[best & mask]) ? lag : best;
        }
        double before = values[(best - 1) & mask], after = values[(best + 1) & mask];
        double step = (before - after) / (2 * (before + after) - 4 * values[best & mask]);
        return Math.abs(step) < 1
                ? refined(cross, refined(cross, best + step).lag())
                : new Peak(best, values[best & mask]);
    }

    /** Takes one step of Newton's method. The height is that at the given lag. */
    static Peak refined(Spectrum cross, double lag) {
        double[] re = cross.re(), im = cross.im();
        double unit = Math.PI / (re.length - 1), turnRe = Math.cos(unit * lag), turnIm = Math.sin(unit * lag);
        double cos = 1, sin = 0, height = 0, slope = 0, curvature = 0;
        for (int bin = 0; bin < re.length; bin++) {
            double along = re[bin] * cos - im[bin] * sin, across = re[bin] * sin + im[bin] * cos;
            height += along;
            slope += across * bin;
            curvature += along * bin * bin;
            double turned = cos * turnRe - sin * turnIm;
            sin = cos * turnIm + sin * turnRe;
            cos = turned;
        }
        double step = slope / (curvature * unit);
        return new Peak(Math.abs(step) < 0.5 ? lag - step : lag, height / (re.length - 1));
    }

    /** Returns the middle between the smallest and the largest of some lags, but for a tenth at either end. */
    static double midrange(double[] sorted) {
        return (sorted[sorted.length / 10] + sorted[sorted.length - 1 - sorted.length / 10]) / 2;
    }
}
