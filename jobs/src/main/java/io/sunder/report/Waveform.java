package io.sunder.report;

import io.sunder.audio.Recording;

/** The outline of a stretch of a recording: for each column the lowest sample, the highest and the RMS. */
public final class Waveform {
    /** A glance at a column reads at most this many stretches of this many frames. A syllable spans several. */
    private static final int PROBES = 12;

    private static final int PROBE_FRAMES = 512;
    private static final int PIECE_FRAMES = 1 << 16;

    private final float[] lowest;
    private final float[] highest;
    private final double[] energy;
    private final long[] counts;

    /** Reads every sample of the recording. */
    static Waveform of(Recording sound, int columns) {
        return new Waveform(sound, 0, sound.frames(), columns, true);
    }

    /** Reads only parts of each column if they are wide, so that an hour costs no more than two minutes do. */
    public static Waveform glance(Recording sound, long from, long to, int columns) {
        return new Waveform(sound, from, to, columns, (to - from) / columns <= PROBES * PROBE_FRAMES);
    }

    private Waveform(Recording sound, long from, long to, int columns, boolean whole) {
        lowest = new float[columns];
        highest = new float[columns];
        energy = new double[columns];
        counts = new long[columns];
        for (int column = 0; column < columns; column++) {
            long start = from + (to - from) * column / columns;
            long end = Math.max(start + 1, from + (to - from) * (column + 1) / columns);
            long step = whole ? PIECE_FRAMES : (end - start + PROBES - 1) / PROBES;
            for (long at = start; at < end; at += step) {
                for (float[] samples : sound.read(at, (int) Math.min(whole ? PIECE_FRAMES : PROBE_FRAMES, end - at))
                        .channels()) {
                    add(samples, column);
                }
            }
        }
    }

    private void add(float[] samples, int column) {
        float low = lowest[column], high = highest[column], sum = 0;
        for (float sample : samples) {
            // Math.min and Math.max are slower, for the sake of NaN.
            low = sample < low ? sample : low;
            high = sample > high ? sample : high;
            sum += sample * sample;
        }
        lowest[column] = low;
        highest[column] = high;
        energy[column] += sum;
        counts[column] += samples.length;
    }

    /** Returns the largest magnitude of any sample that was read. */
    public float peak() {
        float peak = 0;
        for (int column = 0; column < counts.length; column++) {
            peak = Math.max(peak, Math.max(highest[column], -lowest[column]));
        }
        return peak;
    }

    /** Returns three signed bytes for each column, in which 127 stands for {@code top}. */
    public byte[] bytes(float top) {
        byte[] bytes = new byte[3 * counts.length];
        for (int column = 0; column < counts.length; column++) {
            bytes[3 * column] = level(lowest[column] / top);
            bytes[3 * column + 1] = level(highest[column] / top);
            bytes[3 * column + 2] = level(Math.sqrt(energy[column] / counts[column]) / top);
        }
        return bytes;
    }

    private static byte level(double share) {
        return (byte) Math.max(-127, Math.min(127, Math.round(127 * share)));
    }
}
