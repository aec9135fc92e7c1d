package io.sunder.spatial;

import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import java.util.Arrays;

/**
 * The lowest {@code bins} of an STFT of several channels, as [frame][channel]. A frame in which a talker is silent has no
 * channels, and costs neither memory nor time.
 */
public record BandStft(Stft stft, double rate, int bins) {
    public static final Complexes[] SILENT = {};

    private static final float[] NO_BINS = {};

    /** Returns the seconds from one frame to the next. */
    public double step() {
        return stft.hop() / rate;
    }

    /** Returns the time of a frame's middle. */
    public double time(int frame) {
        return ((frame + 1.0) * stft.hop() - stft.size() / 2.0) / rate;
    }

    /** Returns the frame whose middle is nearest to a time; it may not exist. */
    public int frameAt(double seconds) {
        return (int) Math.round((seconds - time(0)) / step());
    }

    public int frames(double seconds) {
        return (int) Math.round(seconds / step());
    }

    /** Returns the bin of a frequency in Hz, or the last. */
    public int bin(double frequency) {
        return (int) Math.min(bins - 1, Math.round(frequency * stft.size() / rate));
    }

    public Complexes[][] analyse(float[][] channels, Workers workers) {
        boolean[] all = new boolean[stft.frames(channels[0].length)];
        Arrays.fill(all, true);
        return analyse(channels, all, workers);
    }

    /** Leaves the frames that are not {@code wanted} silent. */
    public Complexes[][] analyse(float[][] channels, boolean[] wanted, Workers workers) {
        Complexes[][] frames = new Complexes[wanted.length][];
        for (int t = 0; t < frames.length; t++) {
            frames[t] = wanted[t] ? Complexes.several(channels.length, bins) : SILENT;
        }
        workers.forEach(channels.length, (m, worker) -> stft.analyse(channels[m], channel(frames, m)));
        return frames;
    }

    public float[][] synthesise(Complexes[][] frames, int channels, int length, Workers workers) {
        float[][] signals = new float[channels][];
        workers.forEach(channels, (m, worker) -> signals[m] = stft.synthesise(channel(frames, m), length));
        return signals;
    }

    /** Returns the lowest bins of frames that are not silent; the frames themselves if they have no more. */
    public static Complexes[][] lowest(Complexes[][] frames, int bins) {
        if (frames[0][0].length() == bins) {
            return frames;
        }
        Complexes[][] low = new Complexes[frames.length][];
        for (int t = 0; t < low.length; t++) {
            low[t] = Complexes.several(frames[t].length, bins);
            for (int m = 0; m < low[t].length; m++) {
                low[t][m].copy(frames[t][m], 0, bins);
            }
        }
        return low;
    }

    private static Spectrogram channel(Complexes[][] frames, int m) {
        float[][] re = new float[frames.length][], im = new float[frames.length][];
        for (int t = 0; t < frames.length; t++) {
            re[t] = frames[t].length == 0 ? NO_BINS : frames[t][m].re();
            im[t] = frames[t].length == 0 ? NO_BINS : frames[t][m].im();
        }
        return new Spectrogram(re, im);
    }
}
