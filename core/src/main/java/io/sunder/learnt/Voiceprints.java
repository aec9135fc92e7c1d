package io.sunder.learnt;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;

/** An embedding of each moment of some speech. Their sum over any moments is a voiceprint, to be compared by its cosine. */
public final class Voiceprints {
    /** The network was trained on pieces of about twice this length, each at one level. */
    private static final double LEVEL_REACH_SECONDS = 1;

    /** Keeps a pause from being raised to the level of speech. */
    private static final double LEAST_POWER = 0.01;

    /** The network takes two frames at a step. */
    private static final int STRIDE = 2;

    private final double step;
    private final float[][] moments;

    /** Read when it is first asked for. */
    private static final class BuiltIn {
        static final ConvolutionalNetwork NETWORK = ConvolutionalNetwork.builtIn("voiceprint-1");
    }

    /** Takes sound whose power is near 1. */
    public Voiceprints(MelBands bands, Workers workers) {
        step = STRIDE * bands.step();
        int count = bands.powers().length, reach = (int) (LEVEL_REACH_SECONDS / bands.step());
        float[] levels = new float[count], around = new float[count];
        for (int t = 0; t < count; t++) {
            levels[t] = (float) Rows.sum(bands.powers()[t]) / MelBands.COUNT / (2 * reach + 1);
        }
        Rows.boxSum(around, levels, reach);
        moments = BuiltIn.NETWORK.apply(bands.features(t -> 1 / (Math.abs(around[t]) + LEAST_POWER)), workers);
    }

    /** Returns the sum from one time to another, in seconds. */
    public float[] between(double start, double end) {
        float[] sum = new float[moments[0].length];
        for (long t = Math.round(start / step); t < Math.min(moments.length, Math.round(end / step)); t++) {
            Rows.addScaled(sum, 1, moments[(int) t]);
        }
        return sum;
    }

    public static double cosine(float[] a, float[] b) {
        return Rows.dot(a, b) / Math.sqrt(Rows.dot(a, a) * Rows.dot(b, b) + Double.MIN_NORMAL);
    }
}
