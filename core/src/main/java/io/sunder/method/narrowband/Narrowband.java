package io.sunder.method.narrowband;

import io.sunder.audio.Filters;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.mixing.SubbandFilters;

/** The settings of the methods that take mixing to be one matrix in each frequency bin. */
public final class Narrowband {
    public static final Setting<Double> CUT = Setting.number(
            "cut", "MS", 0, 20_000, "Use only this much of each filter after the direct sound, in milliseconds.");

    private Narrowband() {}

    public static SubbandFilters model(Filters filters, Settings settings) {
        int kept = settings.find(CUT)
                .map(ms -> (int) (ms * filters.sampleRate() / 1000))
                .orElse(filters.length());
        return SubbandFilters.narrowband(
                filters, Framing.kowalski(settings, filters.sampleRate()).stft(), kept);
    }
}
