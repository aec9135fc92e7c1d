package io.sunder.estimate.sparse;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.dsp.Window;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A stereo signal on the paper's time-frequency grid: Blackman-Harris windows, half a window apart. Each frame keeps
 * the samples under its window and the {@code taps - 1} before it, all of which the recording must hold, so that the
 * cross-relation is exact in an excerpt too. The usual STFT would not do: its tight window leaks far more.
 */
final class Atoms {
    private final int taps;
    private final float[] window;
    private final DoubleFft fft;
    /** [microphone][frame][sample]. */
    private final float[][][] segments;
    /** [microphone][frame], with phase from the window's start. */
    private final Spectrum[][] spectra;

    /** Frames each of {@code passages}, which are [microphone][sample]. */
    Atoms(List<float[][]> passages, int taps, int windowSize) {
        this.taps = taps;
        window = Window.BLACKMAN_HARRIS.tight(windowSize, 1, 1);
        fft = new DoubleFft(windowSize);
        segments = new float[2][][];
        spectra = new Spectrum[2][];
        int span = windowSize + taps - 1;
        for (int m = 0; m < 2; m++) {
            List<float[]> frames = new ArrayList<>();
            for (float[][] passage : passages) {
                for (int start = 0; start + span <= passage[m].length; start += windowSize / 2) {
                    frames.add(Arrays.copyOfRange(passage[m], start, start + span));
                }
            }
            segments[m] = frames.toArray(float[][]::new);
            spectra[m] = frames.stream().map(segment -> windowed(segment, 0)).toArray(Spectrum[]::new);
        }
    }

    /** Returns the spectrum of a frame whose window is moved back by {@code lag}. */
    Spectrum windowed(float[] segment, int lag) {
        double[] frame = new double[window.length];
        for (int t = 0; t < frame.length; t++) {
            frame[t] = (double) window[t] * segment[taps - 1 - lag + t];
        }
        return fft.forward(frame);
    }

    int taps() {
        return taps;
    }

    int frames() {
        return segments[0].length;
    }

    int bins() {
        return fft.bins();
    }

    float[] window() {
        return window;
    }

    float[] segment(int microphone, int frame) {
        return segments[microphone][frame];
    }

    /** Returns [microphone][frame]. */
    Spectrum[][] spectra() {
        return spectra;
    }

    Spectrum spectrum(int microphone, int frame) {
        return spectra[microphone][frame];
    }

    /** Returns Re(x2 conj(x1)) at one point. */
    double crossRe(int frame, int bin) {
        Spectrum first = spectra[0][frame];
        Spectrum second = spectra[1][frame];
        return second.re()[bin] * first.re()[bin] + second.im()[bin] * first.im()[bin];
    }

    /** Returns Im(x2 conj(x1)) at one point. */
    double crossIm(int frame, int bin) {
        Spectrum first = spectra[0][frame];
        Spectrum second = spectra[1][frame];
        return second.im()[bin] * first.re()[bin] - second.re()[bin] * first.im()[bin];
    }

    /** Returns [frame][bin]: the power of x2 * a1 + sign x1 * a2, the paper's EC for 1 and its CR for -1. */
    double[][] power(double[] pair, int sign) {
        double[][] power = new double[frames()][bins()];
        float[] delayed = new float[window.length];
        for (int frame = 0; frame < power.length; frame++) {
            float[] sum = new float[window.length];
            for (int i = 0; i < pair.length; i++) {
                if (pair[i] != 0) {
                    System.arraycopy(segments[1 - i / taps][frame], taps - 1 - i % taps, delayed, 0, delayed.length);
                    Rows.addScaled(sum, (float) (i < taps ? pair[i] : sign * pair[i]), delayed);
                }
            }
            for (int t = 0; t < sum.length; t++) {
                sum[t] *= window[t];
            }
            Arrays.setAll(power[frame], fft.forward(sum)::power);
        }
        return power;
    }
}
