package io.sunder.spatial;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The points of some sound that show where it came from. Onsets are direct sound and early reflections, which a swaying
 * head changes least, and steady noise has none.
 */
public final class Onsets {
    /** A point is half an onset when it is this many times as strong as it was a moment before. */
    private static final float RISE = 4;

    private static final float ABOVE_NOISE = 4;
    private static final double LOWEST_HZ = 150;

    private final Observation sound;

    /** [frame][channel], whitened; and [frame][bin], the root of each point's weight. */
    private final Complexes[][] points;

    private final float[][] roots;

    public Onsets(Observation sound, Whitening whitening) {
        this.sound = sound;
        BandStft framing = sound.framing();
        float[][] powers = sound.powers();
        points = new Complexes[powers.length][];
        roots = new float[powers.length][sound.bins()];
        boolean[] observed = NoiseFloor.observed(framing, powers);
        float[] rival = new float[sound.bins()], before = new float[sound.bins()];
        for (int t = 0; t < powers.length; t++) {
            points[t] = Complexes.several(sound.channels(), sound.bins());
            if (t >= 2 && observed[t]) {
                whitening.apply(sound.frames()[t], points[t]);
                Rows.combine(rival, ABOVE_NOISE, sound.floor(), 1, powers[t]);
                Rows.boxSum(before, powers[t - 2], 1);
                Rows.addScaled(rival, RISE / 3, before);
                Rows.reciprocal(rival, rival, NoiseFloor.SILENCE);
                Rows.product(roots[t], powers[t], rival);
                Arrays.fill(roots[t], 0, framing.bin(Math.min(LOWEST_HZ, framing.rate() / 8)), 0);
            }
        }
    }

    /** Returns the signature of a source in some frames, given its share of each one's bins; no bins where it is absent. */
    public Signature signature(int from, int to, IntFunction<float[]> shares) {
        Signature signature = new Signature(sound.channels(), sound.bins());
        HermitianRows outer = sound.newMatrices();
        float[] weights = new float[sound.bins()], row = new float[sound.bins()];
        for (int t = from; t < to; t++) {
            float[] share = shares.apply(t);
            if (share.length > 0) {
                Rows.product(weights, roots[t], share);
                Rows.product(weights, weights, weights);
                signature.add(points[t], weights, outer, row);
            }
        }
        return signature;
    }
}
