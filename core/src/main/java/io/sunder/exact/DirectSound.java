package io.sunder.exact;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.exec.Workers;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** Finds a source's delays and gains at every microphone, from its spatial covariances. */
final class DirectSound {
    private static final double LOWEST_HZ = 300;
    /** Microphones grow more directional above this. */
    private static final double HIGHEST_GAIN_HZ = 2000;
    /** Lags per sample. */
    private static final int FINE = 8;

    private static final double LONGEST_SECONDS = 0.012;

    private DirectSound() {}

    /** Returns each source's covariances, from the points that {@code masks}, [frame][source][bin], clearly give it. */
    static HermitianRows[] covariances(Spectra spectra, float[][][] masks, Workers workers) {
        int sources = masks[0].length;
        Covariances covariances = new Covariances(spectra, sources);
        HermitianRows[] found = covariances.newMatrices();
        covariances.sum(
                found,
                (t, part) -> {
                    part.outer.trace(part.row);
                    Rows.reciprocalRoot(part.row, part.row, Spectra.SILENCE);
                    for (int n = 0; n < sources; n++) {
                        Rows.product(part.weights[n], masks[t][n], masks[t][n]);
                        Rows.product(part.weights[n], part.weights[n], part.weights[n]);
                        Rows.product(part.weights[n], part.weights[n], part.row);
                    }
                },
                workers);
        return found;
    }

    /** Takes one source's {@link #covariances}. */
    static Bearing of(Spectra spectra, HermitianRows covariances) {
        int reference = loudest(covariances);
        int size = spectra.stft().size(), from = spectra.bin(LOWEST_HZ), to = spectra.bin(HIGHEST_GAIN_HZ);
        DoubleFft fft = new DoubleFft(FINE * Integer.highestOneBit(size));
        int grid = 2 * (fft.bins() - 1);
        int reach = (int) Math.min(grid / 4.0, LONGEST_SECONDS * spectra.sampleRate() * grid / size);
        double[] delays = new double[covariances.size()], gains = new double[delays.length];
        for (int m = 0; m < delays.length; m++) {
            float[] own = covariances.re(m, m), re = covariances.re(m, reference), im = covariances.im(m, reference);
            for (int bin = from; bin <= to; bin++) {
                gains[m] += own[bin] / (to - from + 1);
            }
            gains[m] = Math.sqrt(gains[m]);
            if (m != reference) {
                Spectrum phases = new Spectrum(fft.bins());
                for (int bin = from; bin < spectra.bin(Delays.HIGHEST_HZ); bin++) {
                    double scale = 1 / Math.sqrt((double) own[bin] * covariances.re(reference, reference)[bin] + 1e-12);
                    phases.re()[bin] = scale * re[bin];
                    phases.im()[bin] = (m > reference ? scale : -scale) * im[bin];
                }
                double[] correlation = fft.inverse(phases);
                int best = 0;
                for (int lag = -reach; lag <= reach; lag++) {
                    best = Math.abs(correlation[lag & (grid - 1)]) > Math.abs(correlation[best & (grid - 1)])
                            ? lag
                            : best;
                }
                delays[m] = (double) best * size / grid;
                // A figure of eight hears one side with its sign changed.
                gains[m] *= Math.signum(correlation[best & (grid - 1)]);
            }
        }
        double first = delays[0];
        Arrays.setAll(delays, m -> delays[m] - first);
        return new Bearing(delays, gains, new float[0], 0);
    }

    /** Returns the microphone with most of the source's sound. */
    private static int loudest(HermitianRows covariances) {
        int loudest = 0;
        for (int m = 1; m < covariances.size(); m++) {
            loudest = Rows.sum(covariances.re(m, m)) > Rows.sum(covariances.re(loudest, loudest)) ? m : loudest;
        }
        return loudest;
    }
}
