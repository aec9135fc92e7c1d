package io.sunder.exact;

import io.sunder.kernel.Complexes;
import java.util.Arrays;

/**
 * Where a source is, as its direct sound shows.
 *
 * @param delays [microphone], in samples after the first microphone
 * @param gains [microphone], of unit norm
 * @param activity how well the place explains each frame of the survey; empty if that is not known
 * @param evidence how clearly it stands out; chance alone stays below 1
 */
@SuppressWarnings("ArrayRecordComponent")
record Bearing(double[] delays, double[] gains, float[] activity, double evidence) {
    /** Delays below this, in seconds, may be those of microphones at one point. */
    private static final double COINCIDENT = 40e-6;

    boolean isCoincident(int sampleRate) {
        return coincidence(sampleRate) == 1;
    }

    /** Returns the share of the later microphones that hear the source when the first does. */
    double coincidence(int sampleRate) {
        return Arrays.stream(delays)
                        .skip(1)
                        .filter(delay -> Math.abs(delay) <= COINCIDENT * sampleRate)
                        .count()
                / (delays.length - 1.0);
    }

    /** Rises from left to right, the first microphone being on the left: by delay, and where there is none by level. */
    double side() {
        int last = gains.length - 1;
        return 1e-3 * Math.atan2(Math.abs(gains[last]), Math.abs(gains[0])) - delays[last];
    }

    /** Returns the filters of a source that has gains and nothing else. */
    InitialSource gainsAlone() {
        float[][] taps = new float[gains.length][1];
        for (int m = 0; m < taps.length; m++) {
            taps[m][0] = (float) gains[m];
        }
        return new InitialSource(taps, 0, new float[0]);
    }

    /** Returns the direct sound's vector, of this norm, in each bin of a transform of {@code size}, as [microphone]. */
    Complexes[] steering(int size, double norm) {
        Complexes[] vector = Complexes.several(gains.length, size / 2 + 1);
        for (int m = 0; m < vector.length; m++) {
            for (int bin = 0; bin <= size / 2; bin++) {
                double angle = -2 * Math.PI * bin * delays[m] / size;
                vector[m].re()[bin] = (float) (norm * gains[m] * Math.cos(angle));
                vector[m].im()[bin] = (float) (norm * gains[m] * Math.sin(angle));
            }
        }
        return vector;
    }
}
