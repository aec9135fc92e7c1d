package io.sunder.room;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Spectrum;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.linalg.Hermitian;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Steady noise that comes from all directions alike and falls with frequency, as ventilation does. Independent noises are
 * mixed in each bin so that they have the coherence that plane waves from all round would give these listeners.
 */
final class DiffuseNoise {
    private static final int SIZE = 1024;
    private static final int DIRECTIONS = 400;
    /** The noise is level below this, and falls by 6 dB an octave above. */
    private static final double CORNER_HZ = 250;

    private static final double LOADING = 1e-6;

    private DiffuseNoise() {}

    /** Returns [channel][sample], at an arbitrary level. */
    static float[][] of(List<Transducer> listeners, Ears ears, int rate, int length, long seed) {
        Stft stft = new Stft(Window.SINE, SIZE, SIZE / 2);
        int channels = listeners.size() * ears.count(), frames = stft.frames(length);
        double[][] re = new double[stft.bins()][channels * channels], im = new double[stft.bins()][channels * channels];
        for (int d = 0; d < DIRECTIONS; d++) {
            addOuter(planeWave(listeners, ears, rate, d), re, im);
        }
        Spectrogram[] noise = new Spectrogram[channels];
        Arrays.setAll(noise, m -> new Spectrogram(frames, stft.bins()));
        Random random = new Random(seed);
        Hermitian coherence = new Hermitian(channels);
        double[] xRe = new double[channels], xIm = new double[channels];
        for (int bin = 1; bin < stft.bins(); bin++) {
            coherence.factor(re[bin], im[bin], LOADING);
            double gain = 1 / Math.hypot(1, (double) bin * rate / SIZE / CORNER_HZ);
            for (int t = 0; t < frames; t++) {
                Arrays.setAll(xRe, m -> gain * random.nextGaussian());
                Arrays.setAll(xIm, m -> gain * random.nextGaussian());
                // With C = L L^H, the vector C L^-H x is L x, whose covariance is C.
                coherence.whitenAdjoint(xRe, xIm);
                for (int i = 0; i < channels; i++) {
                    double sumRe = LOADING * xRe[i], sumIm = LOADING * xIm[i];
                    for (int j = 0, at = i * channels; j < channels; j++, at++) {
                        sumRe += re[bin][at] * xRe[j] - im[bin][at] * xIm[j];
                        sumIm += re[bin][at] * xIm[j] + im[bin][at] * xRe[j];
                    }
                    noise[i].re()[t][bin] = (float) sumRe;
                    noise[i].im()[t][bin] = (float) sumIm;
                }
            }
        }
        return Arrays.stream(noise).map(own -> stft.synthesise(own, length)).toArray(float[][]::new);
    }

    /** Returns each channel's response to a wave from point {@code d} of a Fibonacci lattice on the sphere. */
    private static Spectrum[] planeWave(List<Transducer> listeners, Ears ears, int rate, int d) {
        double z = 1 - (2 * d + 1.0) / DIRECTIONS, azimuth = d * Math.PI * (3 - Math.sqrt(5));
        double x = Math.sqrt(1 - z * z) * Math.cos(azimuth), y = Math.sqrt(1 - z * z) * Math.sin(azimuth);
        DoubleFft fft = new DoubleFft(SIZE);
        Spectrum[] wave = new Spectrum[listeners.size() * ears.count()];
        for (int m = 0; m < listeners.size(); m++) {
            Position place = listeners.get(m).place();
            double early = (x * place.x() + y * place.y() + z * place.z()) / Shoebox.SPEED_OF_SOUND * rate;
            double gain = listeners.get(m).directivity().gain(x, y, z, 1);
            Spectrum shift = new Spectrum(fft.bins());
            Arrays.setAll(shift.re(), k -> gain * Math.cos(2 * Math.PI * k * early / SIZE));
            Arrays.setAll(shift.im(), k -> gain * Math.sin(2 * Math.PI * k * early / SIZE));
            for (int ear = 0; ear < ears.count(); ear++) {
                Spectrum shape = fft.forward(Arrays.copyOf(ears.roughly(x, y, z)[ear], SIZE));
                wave[m * ears.count() + ear] = new Spectrum(fft.bins()).addProduct(shift, shape);
            }
        }
        return wave;
    }

    private static void addOuter(Spectrum[] wave, double[][] re, double[][] im) {
        for (int bin = 0; bin < re.length; bin++) {
            for (int i = 0, at = 0; i < wave.length; i++) {
                double aRe = wave[i].re()[bin] / DIRECTIONS, aIm = wave[i].im()[bin] / DIRECTIONS;
                for (Spectrum b : wave) {
                    re[bin][at] += aRe * b.re()[bin] + aIm * b.im()[bin];
                    im[bin][at++] += aIm * b.re()[bin] - aRe * b.im()[bin];
                }
            }
        }
    }
}
