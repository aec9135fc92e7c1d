package io.sunder.report;

import io.sunder.audio.Recording;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import java.io.IOException;

/** A recording's spectrogram in a fixed number of pixels: each is the mean power of all that it covers. */
final class Picture {
    static final int RANGE_DB = 70;

    /** From silent to loudest, rising evenly in lightness so that it reads without colour vision too. */
    static final int[] COLOURS = {0x07060f, 0x2a1659, 0x78237f, 0xc73f63, 0xf58444, 0xfccd6e, 0xfffde0};

    private static final int ROWS = 160;
    private static final int MAX_COLUMNS = 1000;
    private static final int SHADES = 48;
    private static final double WINDOW_SECONDS = 0.05;
    private static final int PIECE_SAMPLES = 1 << 18;

    /** [column][row from the bottom]. */
    private final double[][] power;

    private float peakSample;

    /** Reads {@code sound} once, a piece at a time. */
    Picture(Recording sound) {
        int size = Integer.highestOneBit((int) (WINDOW_SECONDS * sound.sampleRate() * 1.2));
        int hop = size / 2;
        while (hop > size / 8 && sound.frames() / hop < MAX_COLUMNS) {
            hop /= 2;
        }
        Stft stft = new Stft(Window.HANN, size, hop);
        long frames = Math.max(1, sound.frames() / hop);
        double[][] spectra = new double[(int) Math.min(MAX_COLUMNS, frames)][stft.bins()];
        int[] counts = new int[spectra.length];
        for (long first = 0; first < frames; first += PIECE_SAMPLES / hop) {
            // Frame f is centred on sample f * hop. The margins let every frame that is used see real samples.
            long from = Math.max(0, first * hop - size);
            long to = Math.min(sound.frames(), first * hop + PIECE_SAMPLES + size);
            long skipped = (from - size / 2) / hop + 1;
            for (float[] samples : sound.read(from, (int) (to - from)).channels()) {
                notePeak(samples);
                Spectrogram piece = stft.analyse(samples);
                for (long f = first; f < Math.min(frames, first + PIECE_SAMPLES / hop); f++) {
                    int column = (int) (f * spectra.length / frames);
                    addPower(piece.re()[(int) (f - skipped)], piece.im()[(int) (f - skipped)], spectra[column]);
                    counts[column]++;
                }
            }
        }
        power = new double[spectra.length][];
        int[] edges = rowEdges(sound.sampleRate() / 2.0, stft.bins());
        for (int column = 0; column < power.length; column++) {
            power[column] = rows(spectra[column], edges, (double) counts[column] * hop);
        }
    }

    private void notePeak(float[] samples) {
        for (float sample : samples) {
            peakSample = Math.max(peakSample, Math.abs(sample));
        }
    }

    private static void addPower(float[] re, float[] im, double[] sum) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += (double) re[k] * re[k] + (double) im[k] * im[k];
        }
    }

    /** Returns the bin at the lower edge of each row, and at the upper edge of the last. */
    private static int[] rowEdges(double nyquist, int bins) {
        PlotAxis axis = PlotAxis.frequency(nyquist);
        int[] edges = new int[ROWS + 1];
        for (int row = 1, bin = 0; row <= ROWS; row++) {
            while (bin < bins - 1 && axis.at((bin + 0.5) * nyquist / (bins - 1)) < (double) row / ROWS) {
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

    float peakSample() {
        return peakSample;
    }

    double loudest() {
        double loudest = 0;
        for (double[] column : power) {
            for (double value : column) {
                loudest = Math.max(loudest, value);
            }
        }
        return loudest;
    }

    /** Returns a PNG whose colours span {@link #RANGE_DB} below the power {@code top}. */
    byte[] png(double top) throws IOException {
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
