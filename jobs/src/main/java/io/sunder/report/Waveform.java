package io.sunder.report;

import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import java.util.concurrent.CancellationException;

/** The outline of a recording at any zoom. It reads the recording once, and keeps a summary of bounded size. */
public final class Waveform {
    private static final int MOST_CELLS = 1 << 18;
    private static final int PIECE_FRAMES = 1 << 16;

    private final Recording sound;
    private final long start;
    private final int cellFrames;

    /** For each cell, over all channels. */
    private final float[] lowest;

    private final float[] highest;
    private final float[] power;

    public Waveform(Recording sound, Listener listener) {
        this(sound, 0, sound.frames(), (int) (sound.frames() / MOST_CELLS) + 1, listener);
    }

    private Waveform(Recording sound, long start, long end, int cellFrames, Listener listener) {
        this.sound = sound;
        this.start = start;
        this.cellFrames = cellFrames;
        int cells = (int) ((end - start + cellFrames - 1) / cellFrames);
        lowest = new float[cells];
        highest = new float[cells];
        power = new float[cells];
        int cellsAtOnce = PIECE_FRAMES / cellFrames + 1;
        for (int first = 0; first < cells; first += cellsAtOnce) {
            if (listener.cancelled()) {
                throw new CancellationException("The job was stopped.");
            }
            listener.progress((double) first / cells);
            long from = start + (long) first * cellFrames;
            for (float[] samples : sound.read(from, (int) Math.min((long) cellsAtOnce * cellFrames, end - from))
                    .channels()) {
                for (int at = 0; at < samples.length; at += cellFrames) {
                    add(samples, at, Math.min(samples.length, at + cellFrames), first + at / cellFrames);
                }
            }
        }
    }

    private void add(float[] samples, int from, int to, int cell) {
        float low = lowest[cell], high = highest[cell], sum = 0;
        for (int i = from; i < to; i++) {
            // Math.min and Math.max are several times slower, for the sake of NaN.
            low = samples[i] < low ? samples[i] : low;
            high = samples[i] > high ? samples[i] : high;
            sum += samples[i] * samples[i];
        }
        lowest[cell] = low;
        highest[cell] = high;
        power[cell] += sum / (to - from) / sound.channelCount();
    }

    /** Returns the largest magnitude of any sample. */
    public float peak() {
        float peak = 0;
        for (int cell = 0; cell < power.length; cell++) {
            peak = Math.max(peak, Math.max(highest[cell], -lowest[cell]));
        }
        return peak;
    }

    /** Returns the lowest sample, the highest and the RMS of each column, as signed bytes in which 127 is {@code top}. */
    public byte[] columns(long from, long to, int count, float top) {
        long width = (to - from) / count;
        if (cellFrames > 1 && width < 2L * cellFrames) {
            return new Waveform(sound, from, to, (int) (width / 8) + 1, Listener.NONE).summed(from, to, count, top);
        }
        return summed(from, to, count, top);
    }

    private byte[] summed(long from, long to, int count, float top) {
        byte[] columns = new byte[3 * count];
        for (int column = 0; column < count; column++) {
            int first = (int) ((from - start + (to - from) * column / count) / cellFrames);
            int end = Math.max(first + 1, (int) ((from - start + (to - from) * (column + 1) / count) / cellFrames));
            double low = 0, high = 0, sum = 0;
            for (int cell = first; cell < end; cell++) {
                low = Math.min(low, lowest[cell]);
                high = Math.max(high, highest[cell]);
                sum += power[cell];
            }
            columns[3 * column] = level(low / top);
            columns[3 * column + 1] = level(high / top);
            columns[3 * column + 2] = level(Math.sqrt(sum / (end - first)) / top);
        }
        return columns;
    }

    private static byte level(double share) {
        return (byte) Math.max(-127, Math.min(127, Math.round(127 * share)));
    }
}
