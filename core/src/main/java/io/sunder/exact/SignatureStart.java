package io.sunder.exact;

import io.sunder.diarise.Timeline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Starts the clustering from the syllables in which each talker dominates. It needs no delays, so it serves where those fail:
 * at coincident microphones in a live room, and at close ones in noise.
 */
final class SignatureStart {
    private SignatureStart() {}

    /** Returns masks, [frame][source][bin], from the times at which each talker dominates. */
    static float[][][] masks(List<Timeline> talkers, Spectra spectra) {
        float[][][] masks = new float[spectra.frameCount()][talkers.size()][spectra.bins()];
        for (int t = 0; t < masks.length; t++) {
            for (int n = 0; n < talkers.size(); n++) {
                Arrays.fill(
                        masks[t][n],
                        talkers.get(n).contains((double) spectra.centre(t) / spectra.sampleRate()) ? 1 : 1e-3f);
            }
        }
        return masks;
    }

    /** Puts the sources of clustered masks in order from left to right. */
    static void sort(float[][][] masks, List<Bearing> places) {
        List<Integer> order = IntStream.range(0, places.size())
                .boxed()
                .sorted(Comparator.comparingDouble(n -> places.get(n).side()))
                .toList();
        for (float[][] frame : masks) {
            float[][] before = frame.clone();
            Arrays.setAll(frame, n -> before[order.get(n)]);
        }
    }
}
