package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.method.Setting;
import io.sunder.method.Settings;

/**
 * A recording as blocks of one length that are separated independently. Neighbours share at least {@code overlap}
 * samples: each is unreliable near its start and more so near its end, where the sources have not rung out, so the
 * second quarter of the overlap fades from one to the next.
 *
 * @param frames the recording's length
 */
public record Blocks(long frames, int length, int overlap) {
    public static final Setting<Double> BLOCK =
            Setting.number("block", "S", 0.5, 3600, "Longest stretch that is separated in one piece, in seconds.");

    private static final double USUAL_SECONDS = 16;
    private static final double LEAST_OVERLAP_SECONDS = 0.4;
    /** Blocks this many overlaps long spend little on them. */
    private static final int USUAL_OVERLAPS = 4;
    /** Keeps the filters' spectra, a value per sample for each pair of microphone and source, near 250 MB. */
    private static final double MOST_SPECTRUM_VALUES = 6e7;

    private static final int LONGEST = 1 << 26;

    /** Plans blocks of equal length, in an even number so that two threads finish together. */
    public static Blocks of(long frames, Filters filters, Settings settings) {
        Blocks longest = endless(filters, settings);
        return even(frames, longest.length, longest.overlap);
    }

    /** Does the same for blocks of at most {@code length} samples. */
    static Blocks even(long frames, int length, int overlap) {
        Blocks longest = new Blocks(frames, length, overlap);
        if (frames <= longest.length) {
            return new Blocks(frames, (int) frames, longest.overlap);
        }
        long count = Math.floorDiv(frames - longest.overlap - 1, longest.step()) + 1;
        count += count % 2;
        int step = (int) (Math.floorDiv(frames - longest.overlap - 1, count) + 1);
        return new Blocks(frames, Math.max(step, longest.overlap) + longest.overlap, longest.overlap);
    }

    /** Plans blocks for a stream whose end is not known yet. */
    public static Blocks endless(Filters filters, Settings settings) {
        int rate = filters.sampleRate(), microphones = filters.microphoneCount();
        int overlap = Math.max(filters.length(), (int) (LEAST_OVERLAP_SECONDS * rate));
        if (4 * microphones >= 3 * filters.sourceCount()) {
            // Tracks are then some 20 dB cleaner, and a block's edges must die away that much further.
            overlap *= 3;
        }
        double affordable = MOST_SPECTRUM_VALUES / (microphones * (microphones + filters.sourceCount()));
        double usual = Math.max(Math.min(USUAL_SECONDS * rate, affordable), (double) USUAL_OVERLAPS * overlap);
        double length = settings.find(BLOCK).map(seconds -> seconds * rate).orElse(usual);
        if (length < 2 * overlap) {
            throw new InputException("Blocks of " + length / rate + " s are too short for these filters; give at least "
                    + Math.ceil(20.0 * overlap / rate) / 10 + " s.");
        }
        return new Blocks(Long.MAX_VALUE / 2, (int) Math.min(length, LONGEST), overlap);
    }

    /** Returns this plan for a recording that ends after {@code frames}. */
    public Blocks endingAt(long frames) {
        return new Blocks(frames, (int) Math.min(length, frames), overlap);
    }

    public long count() {
        return frames <= length ? 1 : (frames - length - 1) / step() + 2;
    }

    /** Returns a block's first sample. The last block ends with the recording, so it may overlap more. */
    public long start(long block) {
        return Math.min(block * step(), frames - length);
    }

    /** Returns the sample at which a block starts to fade in, or the recording's length after the last block. */
    public long fadeStart(long block) {
        return block == 0 ? 0 : block == count() ? frames : block * step() + overlap / 4;
    }

    public int fadeLength() {
        return overlap / 4;
    }

    private int step() {
        return length - overlap;
    }
}
