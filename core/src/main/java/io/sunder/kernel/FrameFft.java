package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

/**
 * The windowed DFT of a real frame in each lane, unscaled. Bin k lies at {@code (k + 1/2) / size} cycles per sample:
 * with that half step a real frame is exactly a complex one of half the size, and there is no DC or Nyquist bin to
 * treat apart. Odd bins appear conjugated. Safe for many threads.
 */
public final class FrameFft {
    private final Kernel kernel;
    private final BatchFft fft;
    private final int bins;
    private final float[] weights;

    /** Plans the transform for a window whose length is even and of the form 2^a 3^b. */
    public FrameFft(Kernel kernel, float[] window) {
        this.kernel = kernel;
        bins = window.length / 2;
        fft = new BatchFft(kernel, bins, 0.25);
        weights = window.clone();
        // At these frequencies a delay of half a frame is a factor of -i.
        for (int n = bins; n < window.length; n++) {
            weights[n] = -window[n];
        }
    }

    /** Returns the number of rows in a spectrum: half the frame's size. */
    public int bins() {
        return bins;
    }

    /** Returns the frequency of a row in cycles per sample, from 0 to 1; those above 1/2 stand for negative ones. */
    public double frequency(int row) {
        return fft.frequency(row);
    }

    /** Returns the bin that a row holds, counted up from the lowest frequency. */
    public int bin(int row) {
        return (int) (2 * bins * Math.min(frequency(row), 1 - frequency(row)));
    }

    /** Transforms the frame whose rows start at {@code at} into the rows from {@code spectrumAt}. */
    public void analyse(float[] signal, int at, float[] re, float[] im, int spectrumAt) {
        kernel.weigh(signal, at, weights, 0, bins, re, spectrumAt);
        kernel.weigh(signal, at + bins * LANES, weights, bins, bins, im, spectrumAt);
        fft.forward(re, im, spectrumAt);
    }

    /** Adds the adjoint of {@link #analyse} to the signal, and leaves the spectrum spoilt. */
    public void addSynthesis(float[] re, float[] im, int spectrumAt, float[] signal, int at) {
        fft.backward(re, im, spectrumAt);
        kernel.addWeighed(re, spectrumAt, weights, 0, bins, signal, at);
        kernel.addWeighed(im, spectrumAt, weights, bins, bins, signal, at + bins * LANES);
    }
}
