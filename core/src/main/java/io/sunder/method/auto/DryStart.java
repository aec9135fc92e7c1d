package io.sunder.method.auto;

import io.sunder.audio.Filters;

/**
 * When to start from the narrowband Wiener filter. In a dry room each source keeps one direction, and a source between
 * two others is always also their sum; a threshold then commits early and wrongly, while variances weigh the doubt.
 */
public final class DryStart {
    /** Echoes that spread further than this, in seconds, are more than one frame's matrix can hold. */
    private static final double MOST_SPREAD = 0.008;

    private DryStart() {}

    public static boolean suits(Filters filters) {
        if (filters.microphoneCount() == 1 || filters.microphoneCount() >= filters.sourceCount()) {
            return false;
        }
        // Over all sources at once, since they must also arrive within one frame of each other.
        double energy = 0, first = 0, second = 0;
        for (int n = 0; n < filters.sourceCount(); n++) {
            for (float[] taps : filters.response(n).channels()) {
                for (int lag = 0; lag < taps.length; lag++) {
                    double power = taps[lag] * taps[lag];
                    energy += power;
                    first += power * lag;
                    second += power * lag * lag;
                }
            }
        }
        double variance = second / energy - Math.pow(first / energy, 2);
        return variance < Math.pow(MOST_SPREAD * filters.sampleRate(), 2);
    }
}
