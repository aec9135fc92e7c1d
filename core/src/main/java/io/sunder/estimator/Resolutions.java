package io.sunder.estimator;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.spatial.BandStft;

/**
 * The framings of the model at one sample rate. All have the frame times of {@link #whole}, except {@link #longer}.
 *
 * @param whole windows of 128 ms, with all their bins
 * @param speech their bins up to 8 kHz, which the model covers
 * @param decimated their bins up to 2 kHz, as the whole spectrum of a signal at a low rate
 * @param longer windows of 512 ms on that signal, which hold most of a room's response
 */
record Resolutions(BandStft whole, BandStft speech, BandStft decimated, BandStft longer) {
    private static final double WINDOW_MS = 128;
    private static final int SPEECH_BINS = 1025;
    private static final int DECIMATED_SIZE = 512;

    static Resolutions at(int rate) {
        int size = Math.max(64, GaborFrame.sizeNear(WINDOW_MS, rate)), small = Math.min(size, DECIMATED_SIZE);
        Stft stft = new Stft(Window.SINE, size, size / 2), low = new Stft(Window.SINE, small, small / 2);
        Stft longer = new Stft(Window.HANN, 4 * small, small);
        double lowRate = (double) rate * small / size;
        return new Resolutions(
                new BandStft(stft, rate, stft.bins()),
                new BandStft(stft, rate, Math.min(stft.bins(), SPEECH_BINS)),
                new BandStft(low, lowRate, low.bins()),
                new BandStft(longer, lowRate, longer.bins()));
    }
}
