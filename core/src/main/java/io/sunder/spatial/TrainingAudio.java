package io.sunder.spatial;

import io.sunder.audio.InputException;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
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
    /** A mean that holds more of the power than this is an offset, not the lowest notes. */
    private static final double OFFSET = 1e-3;
    /** A channel with less than this share of power of its own, 50 dB down, is unplugged or a copy of another. */
    private static final double REDUNDANT = 1e-5;

    /** Joins pieces, each [microphone][sample]. */
    static TrainingAudio of(List<float[][]> pieces, int sampleRate) {
        int gap = (int) (GAP_SECONDS * sampleRate), sounding = 0;
        for (float[][] piece : pieces) {
            sounding += piece[0].length;
        }
        float[][] samples = new float[pieces.get(0).length][sounding + gap * (pieces.size() - 1)];
        double energy = 0;
        for (int m = 0; m < samples.length; m++) {
            int at = 0;
            for (float[][] piece : pieces) {
                float[] centred = centred(piece[m], m);
                System.arraycopy(centred, 0, samples[m], at, centred.length);
                at += centred.length + gap;
            }
            energy += Rows.dot(samples[m], samples[m]);
        }
        double level = energy == 0 ? 0 : Math.sqrt(energy / sounding / samples.length);
        for (int m = 0; level > 0 && m < samples.length; m++) {
            Rows.scaled(samples[m], (float) Math.min(1 / level, Float.MAX_VALUE), samples[m]);
        }
        return new TrainingAudio(samples, sampleRate, level);
    }

    private static float[] centred(float[] channel, int m) {
        double sum = Rows.sum(channel), energy = Rows.dot(channel, channel);
        if (!Double.isFinite(energy)) {
            throw new InputException(
                    "Channel " + (m + 1) + " of the mixture holds samples that are not finite; export it again.");
        }
        if (sum * sum <= OFFSET * energy * channel.length) {
            return channel;
        }
        float[] centred = channel.clone();
        Rows.add(centred, (float) (-sum / channel.length));
        return centred;
    }

    static void checkChannels(int channels) {
        if (channels < 2) {
            throw new InputException("The mixture is mono, so there is no spatial cue to separate its sources by; give"
                    + " a recording from two or more microphones.");
        }
    }

    double seconds() {
        return (double) samples[0].length / sampleRate;
    }

    /**
     * Returns the channels that are neither silent nor a copy of an earlier one, at any gain.
     *
     * @throws InputException if they are fewer than two
     */
    int[] distinctChannels() {
        if (level == 0) {
            throw new InputException("The mixture is silent; give a recording in which the sources sound.");
        }
        double[] energies = new double[samples.length];
        List<Integer> kept = new ArrayList<>();
        boolean copies = false;
        for (int m = 0; m < samples.length; m++) {
            energies[m] = Rows.dot(samples[m], samples[m]);
            boolean own = energies[m] > REDUNDANT * samples[m].length;
            for (int i = 0; own && i < kept.size(); i++) {
                double overlap = Rows.dot(samples[m], samples[kept.get(i)]);
                own = overlap * overlap < (1 - REDUNDANT) * energies[m] * energies[kept.get(i)];
                copies |= !own;
            }
            if (own) {
                kept.add(m);
            }
        }
        if (kept.size() < 2) {
            throw new InputException((copies
                            ? "The mixture's channels are identical but for their level"
                            : "Only one of the mixture's channels holds sound")
                    + ", so there is no spatial cue to separate its sources by; give a recording from two or more"
                    + " microphones.");
        }
        return kept.stream().mapToInt(m -> m).toArray();
    }

    /** Returns up to {@code most} of the channels, evenly spread, the first and the last among them. */
    static int[] spread(int[] channels, int most) {
        int[] some = new int[Math.min(most, channels.length)];
        for (int i = 0; i < some.length; i++) {
            some[i] = channels[Math.round(i * (channels.length - 1f) / Math.max(1, some.length - 1))];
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
