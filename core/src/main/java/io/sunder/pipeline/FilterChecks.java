package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.dsp.Energy;
import io.sunder.linalg.Rows;
import java.util.stream.IntStream;

/** What can be said of filters before any separation. */
public final class FilterChecks {
    /** Filters whose squared cosine is above this cannot be told apart in practice. */
    private static final double ALIKE = 0.9999;
    /** A source 30 dB weaker at one microphone than over all of them is as good as absent from it. */
    private static final double ABSENT = 1e-3;

    private FilterChecks() {}

    /** Refuses filters that cannot have made a recording, and warns of what will go badly. */
    static void check(Recording mixture, Filters filters, Listener listener) {
        checkShape(mixture, filters);
        check(filters, listener);
        if (mixture.frames() < filters.length()) {
            listener.warn("The mixture is shorter than the filters, so little can be separated; give more of it.");
        }
    }

    /** Warns of sources that cannot be told apart. */
    public static void check(Filters filters, Listener listener) {
        for (int a = 0; a < filters.sourceCount(); a++) {
            for (int b = a + 1; b < filters.sourceCount(); b++) {
                if (Math.pow(dot(filters, a, b), 2) > ALIKE * dot(filters, a, a) * dot(filters, b, b)) {
                    listener.warn("Filters '" + filters.names().get(a) + "' and '"
                            + filters.names().get(b)
                            + "' are the same, so their tracks will hold the same sound; give each source its own.");
                }
            }
        }
    }

    /** Refuses a mixture that these filters cannot have made. */
    public static void checkShape(Recording mixture, Filters filters) {
        if (mixture.channelCount() != filters.microphoneCount()) {
            throw new InputException("The mixture has " + mixture.channelCount() + " channels but filter '"
                    + filters.names().get(0) + "' has " + filters.microphoneCount()
                    + "; both need one channel per microphone.");
        }
        if (mixture.sampleRate() != filters.sampleRate()) {
            throw new InputException("The mixture is sampled at " + mixture.sampleRate() + " Hz but the filters at "
                    + filters.sampleRate() + " Hz; resample the filters to the mixture's rate.");
        }
    }

    static boolean hearsEverySource(Filters filters, int microphone) {
        for (int n = 0; n < filters.sourceCount(); n++) {
            if (Energy.of(filters.taps(microphone, n)) < ABSENT * dot(filters, n, n)) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether a source reaches two microphones alike but for a gain, as a panned one does. */
    static boolean allowsCopy(Filters filters, int a, int b) {
        return IntStream.range(0, filters.sourceCount()).anyMatch(n -> {
            float[] first = filters.taps(a, n), second = filters.taps(b, n);
            return Math.pow(Rows.dot(first, second), 2) > ALIKE * Energy.of(first) * Energy.of(second);
        });
    }

    private static double dot(Filters filters, int a, int b) {
        return Rows.dot(filters.response(a).channels(), filters.response(b).channels());
    }
}
