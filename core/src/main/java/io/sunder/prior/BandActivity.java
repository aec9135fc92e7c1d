package io.sunder.prior;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import java.util.Arrays;

/**
 * When one source sounds, in each of a few groups of frequencies. A voice or an instrument starts and stops at all
 * frequencies together, so where the mixture is ambiguous in one group, the others tell whose sound it is: a group's
 * squared threshold in a frame goes as the inverse root of the activity in the groups around it. Its own is left out,
 * which would only confirm a mistake.
 */
final class BandActivity {
    /** A coefficient this many times the typical energy counts as half active, so that no few loud ones decide. */
    static final float SATURATION = 3;

    /** The activity of a silent frame, relative to a typical one, which bounds the threshold. */
    private static final float SILENT = 0.01f;
    /** What a group says of another falls by this with each half octave between them. */
    private static final double NEARNESS = 0.46;

    private static final int GROUPS = 10;
    private static final double LOWEST_HERTZ = 150;
    /** Below this there is only rumble, which goes on whether a voice does or not. Its group is the last, and is even. */
    private static final double RUMBLE_HERTZ = 48;

    /** The kernel's first two steps belong to no frame. */
    private static final int FIRST = 2 * LANES;

    /** Per row of the frame. */
    final int[] groups;
    /** As [group][step and lane]. */
    final float[][] weights;

    final float[][] amounts;
    /** How much each group says of each other one. */
    private final float[][] shares;

    /** Starts from a source that is equally active everywhere. */
    BandActivity(GaborFrame frame, int sampleRate) {
        groups = new int[frame.bins()];
        float[] counts = new float[GROUPS + 1];
        for (int row = 0; row < groups.length; row++) {
            double hertz = (frame.fft().bin(row) + 0.5) * sampleRate / frame.size();
            int halfOctaves = (int) (2 * Math.log(1 + hertz / LOWEST_HERTZ) / Math.log(2));
            groups[row] = hertz < RUMBLE_HERTZ ? GROUPS : Math.max(0, Math.min(GROUPS, halfOctaves) - 1);
            counts[groups[row]]++;
        }
        shares = new float[GROUPS][GROUPS];
        for (int group = 0; group < GROUPS; group++) {
            for (int other = 0; other < GROUPS; other++) {
                // Wide groups count for more than narrow ones, but not in proportion.
                double share = Math.pow(NEARNESS, Math.abs(other - group)) / Math.sqrt(Math.max(1, counts[other]));
                shares[group][other] = other == group ? 0 : (float) share;
            }
        }
        weights = new float[GROUPS + 1][FIRST + frame.steps() * LANES];
        amounts = new float[GROUPS + 1][FIRST + frame.steps() * LANES];
        for (float[] group : weights) {
            Arrays.fill(group, 1);
        }
    }

    /** Turns the amounts into weights, and clears them; at a {@code trust} of 0 the weights are even. */
    void reweigh(double trust) {
        for (int group = 0; group < GROUPS; group++) {
            float[] around = weights[group];
            Arrays.fill(around, 0);
            for (int other = 0; other < GROUPS; other++) {
                Complexes.blend(around, 1, amounts[other], shares[group][other], 0, around.length);
            }
            invertRoot(around, (float) (trust / (typical(around) + Float.MIN_NORMAL)), (float) (1 - trust + SILENT));
        }
        for (float[] group : amounts) {
            Arrays.fill(group, 0);
        }
    }

    /** About the mean in running speech; weighted by the activity itself, so that long pauses change nothing. */
    private static double typical(float[] activity) {
        double sum = 0, squares = 0;
        for (int i = FIRST; i < activity.length; i++) {
            sum += activity[i];
            squares += activity[i] * activity[i];
        }
        return 0.4 * squares / (sum + Float.MIN_NORMAL);
    }

    private static void invertRoot(float[] values, float scale, float floor) {
        for (int i = 0; i < values.length; i++) {
            values[i] = 1 / (float) Math.sqrt(scale * values[i] + floor);
        }
    }
}
