package io.sunder.exact;

import io.sunder.method.Method;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.auto.PriorChoice;
import java.util.List;

/** A route to a first estimate of the filters. Each ends in the same wideband refinement. */
public final class BlindMethod implements Method {
    public static final BlindMethod CLUSTERING = new BlindMethod(
            "clustering", "Blind only: spatial clustering, then the wideband stage. For any number of sources.");
    public static final BlindMethod IVA = new BlindMethod(
            "iva", "Blind only: independent vector analysis, then the same. Needs a microphone per source.");
    public static final List<BlindMethod> ALL = List.of(CLUSTERING, IVA);

    public static final Setting<Integer> SEED =
            Setting.integer("seed", 0, Integer.MAX_VALUE, "Varies the start of a blind separation; 0 by default.");
    /** What learning reads. */
    public static final List<Setting<?>> SETTINGS =
            List.of(Settings.EFFORT, PriorChoice.PRIOR, Settings.WINDOW, Settings.ITERATIONS, SEED);

    private final String name;
    private final String summary;

    private BlindMethod(String name, String summary) {
        this.name = name;
        this.summary = summary;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String summary() {
        return summary;
    }

    @Override
    public List<Setting<?>> settings() {
        return SETTINGS;
    }
}
