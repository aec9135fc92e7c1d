package io.sunder.exact;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * The STFT of a recording whose mean square is near 1.
 *
 * @param frames [frame][microphone], each a row of bins
 * @param length the recording's number of samples
 */
@SuppressWarnings("ArrayRecordComponent")
record Spectra(Stft stft, int sampleRate, int length, Complexes[][] frames) {
    /** 120 dB below the recording's level. */
    static final float SILENCE = 1e-12f;
    /** A point counts as an onset once it is this many times as strong as it was half a window before. */
    private static final float RISE = 10;
    /** Points below this share of their bin's mean power are taken for noise. */
    private static final float NOISE = 0.01f;
    /** Speech keeps about 1/6 of its power in the same bins for a quarter of a second, and held notes over 1/3. */
    private static final double SUSTAINED = 0.28;

    /** Analyses with half-overlapping windows of 64 ms, which show onsets. */
    static Spectra brief(float[][] channels, int sampleRate, Workers workers) {
        return of(channels, sampleRate, GaborFrame.sizeNear(64, sampleRate), 2, workers);
    }

    /** The same, with only the bins up to {@code highest} Hz. */
    static Spectra brief(float[][] channels, int sampleRate, double highest, Workers workers) {
        int size = GaborFrame.sizeNear(64, sampleRate);
        return of(channels, sampleRate, size, 2, (int) (highest * size / sampleRate), workers);
    }

    /** Analyses [microphone][sample] with {@code overlap} frames over each sample. */
    static Spectra of(float[][] channels, int sampleRate, int size, int overlap, Workers workers) {
        return of(channels, sampleRate, size, overlap, size, workers);
    }

    private static Spectra of(float[][] channels, int sampleRate, int size, int overlap, int bins, Workers workers) {
        Stft stft = new Stft(overlap == 2 ? Window.SINE : Window.HANN, size, size / overlap);
        Complexes[][] frames = new Complexes[stft.frames(channels[0].length)][channels.length];
        workers.forEach(channels.length, (m, worker) -> {
            Spectrogram spectrogram = new Spectrogram(frames.length, Math.min(bins, stft.bins()));
            stft.analyse(channels[m], spectrogram);
            for (int t = 0; t < frames.length; t++) {
                frames[t][m] = new Complexes(spectrogram.re()[t], spectrogram.im()[t]);
            }
        });
        return new Spectra(stft, sampleRate, channels[0].length, frames);
    }

    /** Returns these spectra at some of the microphones, without copying. */
    Spectra at(int[] microphones) {
        Complexes[][] some = new Complexes[frames.length][microphones.length];
        for (int t = 0; t < some.length; t++) {
            for (int i = 0; i < microphones.length; i++) {
                some[t][i] = frames[t][microphones[i]];
            }
        }
        return new Spectra(stft, sampleRate, length, some);
    }

    int frameCount() {
        return frames.length;
    }

    int microphones() {
        return frames[0].length;
    }

    int bins() {
        return frames[0][0].length();
    }

    /** Returns the bin of a frequency in Hz, or the last. */
    int bin(double frequency) {
        return Math.min(bins() - 1, (int) (frequency * stft.size() / sampleRate));
    }

    /** Returns the sample in the middle of a frame. */
    int centre(int frame) {
        return (frame + 1) * stft.hop() - stft.size() / 2;
    }

    /** Returns the frame whose middle is nearest to a sample. */
    int frameAt(int sample) {
        return Math.max(0, Math.min(frames.length - 1, Math.round((float) (sample - centre(0)) / stft.hop())));
    }

    /** Returns the power over all microphones, as [frame][bin]. */
    float[][] powers() {
        float[][] powers = new float[frames.length][bins()];
        for (int t = 0; t < frames.length; t++) {
            Rows.power(powers[t], frames[t]);
        }
        return powers;
    }

    /** Returns from 0 to 1, as [frame][bin], how surely a point is an onset: direct sound, ahead of its echoes. */
    float[][] onsets() {
        float[][] powers = powers();
        float[] floor = new float[bins()], rival = new float[bins()];
        int overlap = stft.size() / stft.hop(), back = overlap / 2;
        // A cut, at an end or beside digital silence, is a click that reaches all microphones at once.
        boolean[] cut = new boolean[powers.length];
        for (int t = 0; t < powers.length; t++) {
            Rows.addScaled(floor, NOISE / powers.length, powers[t]);
            if (t == 0 || t == powers.length - 1 || Rows.sum(powers[t]) < SILENCE) {
                Arrays.fill(cut, Math.max(0, t - overlap), Math.min(cut.length, t + overlap + 1), true);
            }
        }
        for (int t = powers.length - 1; t >= 0; t--) {
            Rows.copy(rival, floor);
            Rows.addScaled(rival, 1, powers[t]);
            Rows.addScaled(rival, RISE, powers[Math.max(0, t - back)]);
            Rows.reciprocal(rival, rival, SILENCE);
            Rows.product(powers[t], powers[t], rival);
            if (cut[t]) {
                Rows.clear(powers[t]);
            }
        }
        return powers;
    }

    /** Tells whether the sound is held notes rather than speech. */
    boolean sustained() {
        float[][] powers = powers();
        int hold = Math.max(1, Math.round(sampleRate / 4f / stft.hop()));
        double held = 0, all = 0;
        for (int t = hold; t < powers.length; t++) {
            held += Rows.overlap(powers[t], powers[t - hold]);
            all += Rows.sum(powers[t]);
        }
        return held > SUSTAINED * all;
    }

    /** Returns the signal of one row of bins per frame. */
    float[] synthesise(Complexes[] rows) {
        float[][] re = new float[rows.length][], im = new float[rows.length][];
        for (int t = 0; t < rows.length; t++) {
            re[t] = rows[t].re();
            im[t] = rows[t].im();
        }
        return stft.synthesise(new Spectrogram(re, im), length);
    }
}
