package io.sunder.report;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import java.io.IOException;

/**
 * The spectrogram of a stretch of a recording, on a mel axis. A column is the mean power of a few windows spread over
 * its time, so the cost does not grow with the stretch.
 */
public final class Picture {
    private static final int RANGE_DB = 70;

    /** From silent to loudest, rising evenly in lightness so that it reads without colour vision too. */
    private static final int[] COLOURS = {0x07060f, 0x2a1659, 0x78237f, 0xc73f63, 0xf58444, 0xfccd6e, 0xfffde0};

    private static final int ROWS = 160;
    private static final int SHADES = 48;
    private static final double WINDOW_SECONDS = 0.05;
    private static final int MOST_WINDOWS = 4;
    private static final int COLUMNS_AT_ONCE = 16;

    /** [column][row from the bottom]. */
    private final double[][] power;

    /** Draws the frames from {@code from} up to {@code to}. */
    public Picture(Recording sound, long from, long to, int columns) {
        int size = Integer.highestOneBit((int) Math.max(16, WINDOW_SECONDS * sound.sampleRate() * 1.2));
        Stft stft = new Stft(Window.HANN, size, size / 2);
        int windows = (int) Math.min(MOST_WINDOWS, 1 + 2 * (to - from) / columns / size);
        double step = (double) (to - from) / columns / windows;
        int[] edges = rowEdges(sound.sampleRate() / 2.0, stft.bins());
        power = new double[columns][];
        for (int first = 0; first < columns; first += COLUMNS_AT_ONCE) {
            double[][] spectra = new double[Math.min(COLUMNS_AT_ONCE, columns - first)][stft.bins()];
            int count = spectra.length * windows;
            for (float[] samples : gather(sound, from + ((double) first * windows + 0.5) * step, step, count, size)) {
                // The windows lie end to end, so every second frame is one of them.
                Spectrogram frames = stft.analyse(samples);
                for (int w = 0; w < count; w++) {
                    addPower(frames.re()[2 * w + 1], frames.im()[2 * w + 1], spectra[w / windows]);
                }
            }
            for (int column = 0; column < spectra.length; column++) {
                power[first + column] = rows(spectra[column], edges, (double) windows * size * sound.channelCount());
            }
        }
    }

    /** Returns [channel][sample]: the samples around {@code count} moments, one stretch after another. */
    private static float[][] gather(Recording sound, double centre, double step, int count, int size) {
        float[][] gathered = new float[sound.channelCount()][count * size];
        for (int w = 0; w < count; w++) {
            long start = Math.round(centre + w * step) - size / 2;
            long first = Math.max(0, start), end = Math.min(sound.frames(), start + size);
            Audio piece = sound.read(first, (int) (end - first));
            for (int c = 0; c < gathered.length; c++) {
                System.arraycopy(piece.channel(c), 0, gathered[c], w * size + (int) (first - start), piece.length());
            }
        }
        return gathered;
    }

    /** Returns how high a frequency lies, from 0 to 1. The timeline's script labels its axis by the same rule. */
    static double height(double hertz, double nyquist) {
        return Math.log1p(hertz / 700) / Math.log1p(nyquist / 700);
    }

    private static void addPower(float[] re, float[] im, double[] sum) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += (double) re[k] * re[k] + (double) im[k] * im[k];
        }
    }

    /** Returns the bin at the lower edge of each row, and at the upper edge of the last. */
    private static int[] rowEdges(double nyquist, int bins) {

        int[] edges = new int[ROWS + 1];
        for (int row = 1, bin = 0; row <= ROWS; row++) {
            while (bin < bins - 1 && height((bin + 0.5) * nyquist / (bins - 1), nyquist) < (double) row / ROWS) {
                bin++;
            }
            edges[row] = bin;
        }
        return edges;
    }

    private static double[] rows(double[] spectrum, int[] edges, double divisor) {
        double[] rows = new double[ROWS];
        for (int row = 0; row < ROWS; row++) {
            int end = Math.max(edges[row] + 1, edges[row + 1]);
            for (int k = edges[row]; k < end; k++) {
                rows[row] += spectrum[k] / (end - edges[row]) / divisor;
            }
        }
        return rows;
    }

    public double loudest() {
        double loudest = 0;
        for (double[] column : power) {
            for (double value : column) {
                loudest = Math.max(loudest, value);
            }
        }
        return loudest;
    }

    /** Returns a PNG whose colours span {@link #RANGE_DB} below the power {@code top}. */
    public byte[] png(double top) throws IOException {
        byte[][] pixels = new byte[ROWS][power.length];
        for (int column = 0; column < power.length && top > 0; column++) {
            for (int row = 0; row < ROWS; row++) {
                double height = 1 + 10 * Math.log10(power[column][row] / top) / RANGE_DB;
                pixels[ROWS - 1 - row][column] = (byte) Math.round(Math.max(0, Math.min(1, height)) * (SHADES - 1));
            }
        }
        return Png.encode(pixels, palette());
    }

    private static byte[] palette() {
        byte[] palette = new byte[3 * SHADES];
        for (int i = 0; i < palette.length; i++) {
            int shade = i / 3, shift = 16 - 8 * (i % 3);
            double place = shade * (COLOURS.length - 1.0) / (SHADES - 1);
            int below = Math.min((int) place, COLOURS.length - 2);
            int low = (COLOURS[below] >> shift) & 0xFF, high = (COLOURS[below + 1] >> shift) & 0xFF;
            palette[i] = (byte) Math.round(low + (place - below) * (high - low));
        }
        return palette;
    }
}
