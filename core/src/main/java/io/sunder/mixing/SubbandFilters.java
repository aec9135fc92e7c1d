package io.sunder.mixing;

import io.sunder.audio.Filters;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A room as a short filter along the frames of each STFT bin: the convolutive transfer function (CTF), or with one tap
 * the narrowband model.
 *
 * <p>With Q + 1 taps, frame p of a microphone is the sum over sources and taps q of {@code tap(q) * source(p + Q - q)}.
 * So sources have Q frames more than the mixture, and start {@link #past()} samples before it.
 */
public final class SubbandFilters {
    /** What a filter is smoothed by before it is sampled once per hop. */
    public enum Smoothing {
        /** The windows' cross-correlation, as in Li, Girin and Horaud (2017): it droops across each band. */
        PUBLISHED,
        /** A tapered sinc of the same length, which passes the whole band. */
        FLAT
    }

    private final Stft stft;
    private final int sources;
    private final int past;
    /** [microphone * sources + source], with a tap for a frame. */
    private final Spectrogram[] taps;

    /** Tap q is the DFT of the filter, weighted by its distance from sample {@code first + q * hop}. */
    private SubbandFilters(Filters filters, Stft stft, int first, int count, int reach, IntToDoubleFunction weight) {
        this.stft = stft;
        sources = filters.sourceCount();
        past = first + (count - 1) * stft.hop();
        taps = new Spectrogram[filters.microphoneCount() * sources];
        int size = stft.size();
        // Without overlap the tight window is flat, which makes this a DFT of each piece over the root of its size.
        Stft pieces = new Stft(Window.SINE, size, size);
        double scale = Math.sqrt(size);
        for (int path = 0; path < taps.length; path++) {
            float[] filter = filters.taps(path / sources, path % sources);
            float[] folded = new float[count * size];
            for (int q = 0; q < count; q++) {
                int centre = first + q * stft.hop();
                for (int n = Math.max(0, centre - reach); n < Math.min(filter.length, centre + reach); n++) {
                    folded[q * size + Math.floorMod(n - centre, size)] +=
                            (float) (scale * filter[n] * weight.applyAsDouble(n - centre));
                }
            }
            taps[path] = pieces.analyse(folded);
        }
    }

    /** Returns the frequency responses of the filters, cut {@code kept} samples after the first direct sound. */
    public static SubbandFilters narrowband(Filters filters, Stft stft, int kept) {
        return new SubbandFilters(filters, stft, arrival(filters), 1, filters.length(), lag -> lag <= kept ? 1 : 0);
    }

    /** Returns the one tap that best predicts the image of a white source from the same frame of that source. */
    public static SubbandFilters coherent(Filters filters, Stft stft) {
        double[] overlap = autocorrelation(stft.window());
        return new SubbandFilters(filters, stft, arrival(filters), 1, stft.size() - 1, lag -> overlap[Math.abs(lag)]);
    }

    /** Returns the CTF, non-causal taps included, scaled so that analysis, CTF and synthesis keep the level. */
    public static SubbandFilters convolutive(Filters filters, Stft stft, Smoothing smoothing) {
        int size = stft.size();
        int hop = stft.hop();
        double[] overlap = autocorrelation(stft.window());
        double[] weights = smoothing == Smoothing.PUBLISHED ? overlap : taperedSinc(size, hop);
        double gain = -weights[0];
        for (int lag = 0; lag < size; lag++) {
            gain += 2 * weights[lag] * overlap[lag];
        }
        double scale = hop / gain;
        int early = size / hop - 1;
        int count = early + 1 + (filters.length() + size - 2) / hop;
        return new SubbandFilters(filters, stft, -early * hop, count, size - 1, lag -> scale * weights[Math.abs(lag)]);
    }

    /** Returns the tap at which the nearest source's direct sound peaks. One tap cannot express that delay. */
    public static int arrival(Filters filters) {
        int earliest = filters.length();
        for (int n = 0; n < filters.sourceCount(); n++) {
            int peak = 0;
            float highest = 0;
            for (float[] filter : filters.response(n).channels()) {
                for (int t = 0; t < filter.length; t++) {
                    if (Math.abs(filter[t]) > highest) {
                        highest = Math.abs(filter[t]);
                        peak = t;
                    }
                }
            }
            earliest = Math.min(earliest, peak);
        }
        return earliest;
    }

    /** Returns lags from 0 on, the first being 1. */
    private static double[] autocorrelation(float[] window) {
        double[] lags = Correlation.lags(window, window.length);
        return Arrays.stream(lags).map(lag -> lag / lags[0]).toArray();
    }

    private static double[] taperedSinc(int size, int hop) {
        double[] lags = new double[size];
        lags[0] = 1;
        for (int lag = 1; lag < size; lag++) {
            double angle = Math.PI * lag / hop;
            lags[lag] = Math.sin(angle) / angle * Math.cos(Math.PI / 2 * lag / size);
        }
        return lags;
    }

    public Stft stft() {
        return stft;
    }

    public int sources() {
        return sources;
    }

    public int microphones() {
        return taps.length / sources;
    }

    public int tapCount() {
        return taps[0].frames();
    }

    /** Returns how many samples before the mixture the sources' frames start. */
    public int past() {
        return past;
    }

    /** Returns the taps of one bin, as [microphone * sources + source][tap]. */
    public Band band(int bin) {
        return Band.of(taps, bin);
    }

    /** Returns the taps of one path, as [tap][bin]. */
    public Spectrogram path(int microphone, int source) {
        return taps[microphone * sources + source];
    }

    /** Returns the spectrogram of each channel. */
    public Spectrogram[] analyse(float[][] signals) {
        return Arrays.stream(signals).map(stft::analyse).toArray(Spectrogram[]::new);
    }

    /** Returns silent sources for a mixture of {@code frames} frames. */
    public Spectrogram[] newSources(int frames) {
        Spectrogram[] silent = new Spectrogram[sources];
        Arrays.setAll(silent, n -> new Spectrogram(frames + tapCount() - 1, stft.bins()));
        return silent;
    }

    /** Returns [source][past + sample] for a mixture of {@code length} samples. */
    public float[][] synthesise(Spectrogram[] sources, int length) {
        return Arrays.stream(sources)
                .map(source -> stft.synthesise(source, past + length))
                .toArray(float[][]::new);
    }

    /** Returns what this model takes the microphones to hear of [source][sample], over as many samples. */
    public float[][] predict(float[][] signals) {
        int length = signals[0].length;
        int last = tapCount() - 1;
        Spectrogram[] heard = new Spectrogram[microphones()];
        Arrays.setAll(heard, m -> new Spectrogram(stft.frames(length), stft.bins()));
        for (int n = 0; n < sources; n++) {
            float[] padded = new float[Math.max(past, last * stft.hop()) + length];
            System.arraycopy(signals[n], 0, padded, past, length);
            Spectrogram source = stft.analyse(padded);
            for (int m = 0; m < heard.length; m++) {
                for (int p = 0; p < heard[m].frames(); p++) {
                    for (int q = 0; q <= last; q++) {
                        addProduct(heard[m], p, path(m, n), q, source, p + last - q);
                    }
                }
            }
        }
        return Arrays.stream(heard).map(one -> stft.synthesise(one, length)).toArray(float[][]::new);
    }

    private static void addProduct(Spectrogram sum, int p, Spectrogram a, int q, Spectrogram b, int t) {
        float[] re = sum.re()[p], im = sum.im()[p];
        float[] aRe = a.re()[q], aIm = a.im()[q], bRe = b.re()[t], bIm = b.im()[t];
        for (int k = 0; k < re.length; k++) {
            re[k] += aRe[k] * bRe[k] - aIm[k] * bIm[k];
            im[k] += aRe[k] * bIm[k] + aIm[k] * bRe[k];
        }
    }
}
