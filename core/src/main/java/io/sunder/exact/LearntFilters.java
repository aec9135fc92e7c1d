package io.sunder.exact;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import java.util.Arrays;
import java.util.List;

/** Gathers what was learnt of each source, up to a filter that all microphones share, under one time zero. */
final class LearntFilters {
    private LearntFilters() {}

    static Filters of(List<String> names, InitialSource[] initialSources, int sampleRate) {
        int lead = Arrays.stream(initialSources)
                .mapToInt(InitialSource::lead)
                .max()
                .orElse(0);
        Audio[] responses = new Audio[initialSources.length];
        for (int n = 0; n < responses.length; n++) {
            float[][] own = initialSources[n].taps();
            int delay = lead - initialSources[n].lead();
            float[][] taps = new float[own.length][delay + own[0].length];
            for (int m = 0; m < own.length; m++) {
                System.arraycopy(own[m], 0, taps[m], delay, own[m].length);
            }
            responses[n] = Audio.of(sampleRate, taps);
        }
        return Filters.of(names, List.of(responses)).withLead(lead);
    }
}
