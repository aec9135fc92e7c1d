package io.sunder.conversation;

import io.sunder.linalg.HermitianRows;
import java.util.Arrays;

/**
 * What one stretch of a recording has shown of each talker, as a prior for another. Matrices are sums over points, so they
 * carry their own weight.
 *
 * @param shapes those of {@link GuidedCacgmm}
 * @param covariances those of {@link LowBand}
 * @param usual each talker's usual power; 0 if it is not known
 */
@SuppressWarnings("ArrayRecordComponent")
record Voices(HermitianRows[] shapes, HermitianRows[] covariances, float[] usual) {
    static final HermitianRows[] NO_PRIOR = {};

    static Voices unknown(int talkers) {
        return new Voices(NO_PRIOR, NO_PRIOR, new float[talkers]);
    }

    /** Returns what holds at some of the channels. */
    Voices at(int[] channels) {
        return new Voices(select(shapes, channels), select(covariances, channels), usual);
    }

    private static HermitianRows[] select(HermitianRows[] matrices, int[] channels) {
        return Arrays.stream(matrices).map(all -> all.select(channels)).toArray(HermitianRows[]::new);
    }
}
