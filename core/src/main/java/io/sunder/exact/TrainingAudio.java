package io.sunder.exact;

import io.sunder.linalg.Rows;
import io.sunder.repair.Redundancy;
import io.sunder.spatial.DcOffset;
import java.util.List;

/**
 * Pieces of a recording to learn from, end to end with digital silence between them, which counts as not observed.
 *
 * @param samples [microphone][sample], without a constant offset and over {@code level}
 * @param level the pieces' root mean square; 0 if they are silent
 */
@SuppressWarnings("ArrayRecordComponent")
record TrainingAudio(float[][] samples, int sampleRate, double level) {
    /** Room for the sound before a piece, whose reverberation the piece holds. */
    private static final double GAP_SECONDS = 0.15;

    /** Joins pieces, each [microphone][sample], and removes their offsets in place. */
    static TrainingAudio of(List<float[][]> pieces, int sampleRate) {
        int gap = (int) (GAP_SECONDS * sampleRate), sounding = 0;
        for (float[][] piece : pieces) {
            sounding += piece[0].length;
            DcOffset.remove(piece);
        }
        float[][] samples = new float[pieces.get(0).length][sounding + gap * (pieces.size() - 1)];
        double energy = 0;
        for (int m = 0; m < samples.length; m++) {
            int at = 0;
            for (float[][] piece : pieces) {
                Rows.addAt(samples[m], at, piece[m]);
                at += piece[m].length + gap;
            }
            energy += Rows.dot(samples[m], samples[m]);
            Redundancy.checkFinite(energy, m);
        }
        double level = energy == 0 ? 0 : Math.sqrt(energy / sounding / samples.length);
        for (int m = 0; level > 0 && m < samples.length; m++) {
            Rows.scaled(samples[m], (float) Math.min(1 / level, Float.MAX_VALUE), samples[m]);
        }
        return new TrainingAudio(samples, sampleRate, level);
    }

    double seconds() {
        return (double) samples[0].length / sampleRate;
    }

    /** Returns up to {@code most} of the channels, evenly spread, the first and the last among them. */
    int[] spread(int most) {
        int[] some = new int[Math.min(most, samples.length)];
        for (int i = 0; i < some.length; i++) {
            some[i] = Math.round(i * (samples.length - 1f) / Math.max(1, some.length - 1));
        }
        return some;
    }

    /** Returns some channels' samples, without copying. */
    float[][] at(int[] channels) {
        float[][] some = new float[channels.length][];
        for (int i = 0; i < some.length; i++) {
            some[i] = samples[channels[i]];
        }
        return some;
    }
}
