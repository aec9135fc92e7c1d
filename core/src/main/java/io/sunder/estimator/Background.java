package io.sunder.estimator;

import io.sunder.learnt.NearSpeech;
import io.sunder.linalg.Rows;
import io.sunder.spatial.NoiseFloor;
import io.sunder.spatial.Observation;
import java.util.Arrays;

/** What {@link NearSpeech} says of a block: where there is sound that is neither a talker's nor steady. */
final class Background {
    /** Keeps spatial evidence able to overrule the network. */
    private static final float DOUBT = 0.01f;

    /** A disturbance lasts while it has the first share of a frame, and somewhere passes the second. */
    private static final float SOME = 0.01f;

    private static final float SURE = 0.08f;
    private static final int GAP_FRAMES = 4;

    /** What is not well above the steady noise is left to that. */
    private static final float ABOVE_NOISE = 3;

    /** The network gives about a hundredth of clean speech to the background, so a block with twice that is noisy. */
    private static final double NOISY = 0.02;

    private final Observation mixture;

    /** [frame][bin]. */
    private final float[][] speech;

    private final float[][] shares;
    private final float[] disturbance;
    private final boolean noisy;
    private boolean[] active;

    /** Takes when each talker is {@code alone}, as [talker][frame]. */
    Background(Observation mixture, NearSpeech judged, boolean[][] alone) {
        this.mixture = mixture;
        speech = judged.at(mixture.framing(), mixture.count());
        shares = new float[speech.length][mixture.bins()];
        float[] row = new float[mixture.bins()];
        disturbance = new float[speech.length];
        float[] amplitudes = new float[speech.length];
        for (int t = 0; t < speech.length; t++) {
            // The square, since a class that is sure to fit somewhere must not be offered the talkers' points.
            Rows.scaled(row, -1, speech[t]);
            Rows.add(row, 1);
            mixture.aboveNoise(t, shares[t]);
            Rows.product(shares[t], shares[t], row);
            Rows.product(shares[t], shares[t], row);
            disturbance[t] = (float) (Rows.dot(shares[t], mixture.powers()[t])
                    / (Rows.sum(mixture.powers()[t]) + ABOVE_NOISE * Rows.sum(mixture.floor())));
            amplitudes[t] = (float) Math.sqrt(Rows.sum(mixture.powers()[t]));
            Rows.add(speech[t], DOUBT);
        }
        // Noise is there whoever speaks, while the network's errors go with one voice.
        noisy = alone.length == 1
                ? isNoisy(amplitudes, new boolean[speech.length])
                : Arrays.stream(alone)
                        .allMatch(own -> isNoisy(amplitudes, VoiceActivity.widened(own, GAP_FRAMES, GAP_FRAMES)));
        active = runs(disturbance);
    }

    private boolean isNoisy(float[] amplitudes, boolean[] leftOut) {
        double excess = 0;
        for (int t = 0; t < amplitudes.length; t++) {
            excess += leftOut[t] ? 0 : amplitudes[t] * (disturbance[t] - NOISY);
        }
        return excess > 0;
    }

    private static boolean[] runs(float[] disturbance) {
        return VoiceActivity.widened(VoiceActivity.runs(disturbance, SOME, SURE, GAP_FRAMES), 1, 2);
    }

    /** Tells whether there are disturbances, but so few that they may be the network's errors on an unfamiliar voice. */
    boolean isDoubtful() {
        return !noisy && VoiceActivity.any(active, 0, active.length);
    }

    /** Drops the frames whose disturbance fits a talker's place, by {@link GuidedCacgmm#fits}. */
    void keepForeign(float[][][] fits) {
        float[] weights = new float[mixture.bins()],
                margins = new float[speech.length],
                around = new float[speech.length];
        for (float[][] talker : fits) {
            for (int t = 0; t < margins.length; t++) {
                Rows.reciprocalRoot(weights, mixture.powers()[t], NoiseFloor.SILENCE);
                Rows.product(weights, weights, mixture.powers()[t]);
                Rows.product(weights, weights, shares[t]);
                margins[t] = active[t] ? (float) Rows.dot(weights, talker[t]) : 0;
            }
            Rows.boxSum(around, margins, 1);
            for (int t = 0; t < around.length; t++) {
                disturbance[t] = around[t] > 0 ? 0 : disturbance[t];
            }
        }
        active = runs(disturbance);
    }

    /** Tells of each frame whether it holds enough of such sound to be worth a class. */
    boolean[] active() {
        return active;
    }

    /** Returns how likely each point of a frame is such sound. */
    float[] shares(int frame) {
        return shares[frame];
    }

    /** Returns how likely each is speech. */
    float[] speech(int frame) {
        return speech[frame];
    }
}
