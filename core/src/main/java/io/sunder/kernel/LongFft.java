package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

/**
 * The DFT of one long real signal in {@link Lanes}, scaled to keep its energy: a 32-point DFT across the lanes of two
 * rows, twiddles, then a {@link BatchFft} down the rows. As in {@link FrameFft}, bins lie half a step off the usual
 * ones, so a product of spectra is a convolution whose wrapped part changes sign. Safe for many threads.
 */
public final class LongFft {
    /** Floats that are mixed and turned in one go, while they are in the first-level cache. */
    private static final int CHUNK = 1024;

    private final Kernel kernel;
    private final Lanes lanes;
    private final int bins;
    private final BatchFft fft;
    private final float[] across = new float[4 * LANES * LANES];
    private final float[] back = new float[4 * LANES * LANES];
    private final Complexes twiddles;
    /** The rows of a spectrum in order of frequency. */
    private final int[] ascending;

    public LongFft(Kernel kernel, Lanes lanes) {
        this.kernel = kernel;
        this.lanes = lanes;
        bins = lanes.length() / 2;
        fft = new BatchFft(kernel, lanes.rows() / 2, 0);
        twiddles = new Complexes(bins);
        ascending = new int[bins / LANES];
        planAcross();
        for (int row = 0; row < lanes.rows() / 2; row++) {
            planTwiddles(row);
            ascending[(int) Math.round(fft.frequency(row) * ascending.length)] = row;
        }
    }

    private void planAcross() {
        double scale = 1 / Math.sqrt(bins);
        for (int input = 0; input < 2 * LANES; input++) {
            int stretch = 2 * (input % LANES) + input / LANES;
            for (int output = 0; output < 2 * LANES; output++) {
                double angle = -Math.PI * stretch * (2 * (output % LANES) + 0.5) / LANES;
                float entry = (float) (scale * (output < LANES ? Math.cos(angle) : Math.sin(angle)));
                across[input * 2 * LANES + output] = entry;
                back[output * 2 * LANES + input] = entry;
            }
        }
    }

    private void planTwiddles(int row) {
        double step = -2 * Math.PI * row / bins;
        double cos = Math.cos(step), sin = Math.sin(step), re = Math.cos(step / 4), im = Math.sin(step / 4);
        float[] allRe = twiddles.re(), allIm = twiddles.im();
        for (int at = row * LANES; at < (row + 1) * LANES; at++) {
            allRe[at] = (float) re;
            allIm[at] = (float) im;
            double turned = re * cos - im * sin;
            im = re * sin + im * cos;
            re = turned;
        }
    }

    public Lanes lanes() {
        return lanes;
    }

    /** Returns the length of a spectrum: half the signal's. */
    public int bins() {
        return bins;
    }

    /** Returns the frequency of a bin in cycles per sample, from 0 to 1; the bins of a row are neighbours. */
    public double frequency(int bin) {
        return fft.frequency(bin / LANES) + (2 * (bin % LANES) + 0.5) / lanes.length();
    }

    /** Returns the bin that holds a frequency from 0 up to 1 cycle per sample. */
    public int bin(double frequency) {
        int rank = (int) (frequency * bins);
        return ascending[rank / LANES] * LANES + rank % LANES;
    }

    /** Returns the frequency response of {@code taps}: what a spectrum is multiplied by to filter its signal. */
    public Complexes response(float[] taps) {
        float[] scaled = taps.clone();
        float scale = (float) Math.sqrt(bins);
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] *= scale;
        }
        float[] signal = lanes.newSignal(0);
        lanes.set(signal, 0, scaled);
        Complexes spectrum = new Complexes(bins);
        forward(signal, spectrum);
        return spectrum;
    }

    public void forward(float[] signal, Complexes spectrum) {
        float[] re = spectrum.re(), im = spectrum.im();
        for (int at = 0; at < bins; at += CHUNK) {
            int count = Math.min(CHUNK, bins - at);
            kernel.mixLanes(across, signal, at, signal, bins + at, count, re, at, im, at);
            kernel.rotate(re, im, twiddles.re(), twiddles.im(), 1, at, at + count);
        }
        fft.forward(re, im, 0);
    }

    /** Inverts {@link #forward}, and leaves the spectrum spoilt. */
    public void inverse(Complexes spectrum, float[] signal) {
        float[] re = spectrum.re(), im = spectrum.im();
        fft.backward(re, im, 0);
        for (int at = 0; at < bins; at += CHUNK) {
            int count = Math.min(CHUNK, bins - at);
            kernel.rotate(re, im, twiddles.re(), twiddles.im(), -1, at, at + count);
            kernel.mixLanes(back, re, at, im, at, count, signal, at, signal, bins + at);
        }
    }
}
