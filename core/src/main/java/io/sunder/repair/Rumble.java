package io.sunder.repair;

import io.sunder.dsp.Convolution;
import io.sunder.dsp.Resampler;
import io.sunder.linalg.Rows;

/** A high-pass with no delay: 55 dB down under 20 Hz, and flat from the lowest note of a bass guitar on. */
final class Rumble {
    private static final double CUTOFF_HZ = 30;
    private static final double REACH_SECONDS = 0.09;

    private Rumble() {}

    /** Returns how many samples to either side each result depends on. */
    static int reach(int sampleRate) {
        return (int) (REACH_SECONDS * sampleRate);
    }

    /** Returns a signal without its rumble. Digital silence stays silent. */
    static float[] removed(float[] signal, int sampleRate) {
        int reach = reach(sampleRate), last = signal.length - 1;
        if (last < reach) {
            return signal;
        }
        // Continued as its mirror image, the rumble has no step at the ends.
        float[] longer = new float[signal.length + 2 * reach];
        Rows.addAt(longer, reach, signal);
        for (int i = 1; i <= reach; i++) {
            longer[reach - i] = signal[i];
            longer[reach + last + i] = signal[last - i];
        }
        float[] kernel = Resampler.lowPass(2 * reach + 1, reach, 2 * CUTOFF_HZ / sampleRate, 5);
        Rows.scale(kernel, 1 / Rows.sum(kernel));
        float[] low = Convolution.full(longer, kernel), rest = new float[signal.length];
        for (int i = 0; i <= last; i++) {
            boolean silent = signal[i] == 0 && longer[reach + i - 1] == 0 && longer[reach + i + 1] == 0;
            rest[i] = silent ? 0 : signal[i] - low[i + 2 * reach];
        }
        return rest;
    }
}
