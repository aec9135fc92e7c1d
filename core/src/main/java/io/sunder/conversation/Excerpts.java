package io.sunder.conversation;

import io.sunder.audio.Recording;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.List;

/** Pieces of a recording end to end, with digital silence between them, which counts as not observed. */
final class Excerpts {
    private static final double GAP_SECONDS = 0.3;
    private static final double FADE_SECONDS = 0.02;
    private static final double SPREAD_PIECE_SECONDS = 4;

    /** A stretch of the recording, in samples. */
    record Piece(long start, int length) {}

    private final List<Piece> pieces;
    private final int rate;
    private final int gap;
    private final float[][] samples;

    /** Reads pieces that lie within the recording. */
    Excerpts(Recording recording, List<Piece> pieces) {
        this.pieces = pieces;
        rate = recording.sampleRate();
        gap = (int) (GAP_SECONDS * rate);
        if (pieces.size() == 1) {
            samples = recording.read(pieces.get(0).start, pieces.get(0).length).channels();
            return;
        }
        int length = pieces.stream().mapToInt(piece -> piece.length + gap).sum() - gap, at = 0;
        samples = new float[recording.channelCount()][length];
        for (Piece piece : pieces) {
            float[][] heard = recording.read(piece.start, piece.length).channels();
            for (int m = 0; m < samples.length; m++) {
                for (int i = 0; i < piece.length; i++) {
                    float fade = (float) (Math.min(i + 1, piece.length - i) / (FADE_SECONDS * rate));
                    samples[m][at + i] = heard[m][i] * Math.min(1, fade);
                }
            }
            at += piece.length + gap;
        }
    }

    /** Returns the whole recording if it lasts at most this long, or else pieces spread evenly over it. */
    static Excerpts spread(Recording recording, double seconds) {
        if (recording.seconds() <= seconds) {
            return new Excerpts(recording, List.of(new Piece(0, (int) recording.frames())));
        }
        int count = Math.max(2, (int) (seconds / SPREAD_PIECE_SECONDS));
        int length = (int) (seconds / count * recording.sampleRate());
        List<Piece> pieces = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            pieces.add(new Piece((recording.frames() - length) * i / (count - 1), length));
        }
        return new Excerpts(recording, pieces);
    }

    /** Returns [channel][sample]. */
    float[][] samples() {
        return samples;
    }

    /** Returns the root mean square. */
    double level() {
        double energy = 0;
        for (float[] channel : samples) {
            energy += Rows.dot(channel, channel);
        }
        return Math.sqrt(energy / samples.length / samples[0].length);
    }

    /** Returns the time in the recording of a time in these samples, or NaN for one in a gap. */
    double timeInRecording(double seconds) {
        double at = seconds * rate;
        for (int i = 0; i < pieces.size() && at >= 0; i++) {
            if (at < pieces.get(i).length) {
                return (pieces.get(i).start + at) / rate;
            }
            at -= pieces.get(i).length + gap;
        }
        return Double.NaN;
    }
}
