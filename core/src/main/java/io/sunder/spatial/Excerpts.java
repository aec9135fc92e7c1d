package io.sunder.spatial;

import io.sunder.audio.Recording;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Pieces of a recording end to end, with digital silence between them, which counts as not observed. */
public final class Excerpts {
    private static final double GAP_SECONDS = 0.3;
    private static final double FADE_SECONDS = 0.02;
    private static final double SPREAD_PIECE_SECONDS = 4;

    /** The samples of a recording from {@code start} on, as [channel][sample]. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Piece(long start, float[][] samples) {
        public int length() {
            return samples[0].length;
        }
    }

    /** Each piece's first sample in the recording, and here; and its length. */
    private final long[] starts;

    private final int[] offsets;
    private final int[] lengths;
    private final int rate;
    private final float[][] samples;

    /** Joins at least one piece. Those that follow each other in the recording have no gap. */
    public Excerpts(List<Piece> pieces, int rate) {
        this.rate = rate;
        starts = pieces.stream().mapToLong(Piece::start).toArray();
        lengths = pieces.stream().mapToInt(Piece::length).toArray();
        offsets = new int[starts.length];
        int last = starts.length - 1, fade = (int) (FADE_SECONDS * rate);
        for (int i = 1; i <= last; i++) {
            offsets[i] = offsets[i - 1] + lengths[i - 1] + (isCutBefore(i) ? (int) (GAP_SECONDS * rate) : 0);
        }
        samples = last == 0
                ? pieces.get(0).samples
                : new float[pieces.get(0).samples.length][offsets[last] + lengths[last]];
        for (int i = 0; last > 0 && i <= last; i++) {
            for (int m = 0; m < samples.length; m++) {
                System.arraycopy(pieces.get(i).samples[m], 0, samples[m], offsets[i], lengths[i]);
                for (int k = 0; k < Math.min(fade, lengths[i]); k++) {
                    samples[m][offsets[i] + k] *= isCutBefore(i) ? (k + 1f) / fade : 1;
                    samples[m][offsets[i] + lengths[i] - 1 - k] *= isCutBefore(i + 1) ? (k + 1f) / fade : 1;
                }
            }
        }
    }

    private boolean isCutBefore(int piece) {
        return piece > 0 && piece < starts.length && starts[piece] != starts[piece - 1] + lengths[piece - 1];
    }

    /** Returns the whole recording if it lasts at most this long, or else pieces spread evenly over it. */
    public static Excerpts spread(Recording recording, double seconds) {
        int count = recording.seconds() <= seconds ? 1 : Math.max(2, (int) (seconds / SPREAD_PIECE_SECONDS));
        int length = (int) (count == 1 ? recording.frames() : seconds / count * recording.sampleRate());
        List<Piece> pieces = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            long start = (recording.frames() - length) * i / Math.max(1, count - 1);
            pieces.add(new Piece(start, recording.read(start, length).channels()));
        }
        return new Excerpts(pieces, recording.sampleRate());
    }

    /** Returns up to {@code most} of some channels, evenly spread, without copying them. */
    public static <C> C[] some(C[] channels, int most) {
        C[] some = Arrays.copyOf(channels, Math.min(channels.length, most));
        Arrays.setAll(some, i -> channels[i * channels.length / some.length]);
        return some;
    }

    /** Returns [channel][sample]. */
    public float[][] samples() {
        return samples;
    }

    /** Returns the root mean square. */
    public double level() {
        return Math.sqrt(Rows.dot(samples, samples) / samples.length / samples[0].length);
    }

    /** Returns where one of the pieces starts in these samples. */
    public int offsetOf(Piece piece) {
        return offsets[Arrays.binarySearch(starts, piece.start)];
    }

    /** Returns the time in the recording of a time in these samples, or NaN for one in a gap. */
    public double timeInRecording(double seconds) {
        for (int i = 0; i < starts.length; i++) {
            double within = seconds * rate - offsets[i];
            if (within >= 0 && within < lengths[i]) {
                return (starts[i] + within) / rate;
            }
        }
        return Double.NaN;
    }
}
