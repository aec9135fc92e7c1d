package io.sunder.calibrate;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.SettingInfo;
import io.sunder.audio.Solos;
import io.sunder.exact.BlindMethod;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Methods;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.pipeline.Pipeline;
import io.sunder.pipeline.Request;
import io.sunder.repair.Repaired;
import java.util.List;

/**
 * Learns a room's filters from a recording made in it, so that other recordings from the same places can be separated
 * with them. A recording fixes a source's filters only up to a filter that all microphones share: separating with them
 * gives true images, and mono tracks that keep some of the room. Instances are immutable, and threads may share them.
 *
 * <pre>{@code
 * Filters room = FilterEstimator.create().estimate(soundCheck, solos);
 * }</pre>
 */
public final class FilterEstimator {
    private static final List<Setting<?>> SETTINGS = List.of(Settings.EFFORT, BlindMethod.SEED, Repaired.KEEP_TIMING);

    private final Settings settings;
    private final int threads;
    private final Listener listener;

    private FilterEstimator(Settings settings, int threads, Listener listener) {
        this.settings = settings;
        this.threads = threads;
        this.listener = listener;
    }

    /** Returns the estimator that finds its own settings. */
    public static FilterEstimator create() {
        return new FilterEstimator(Settings.NONE, Runtime.getRuntime().availableProcessors(), Listener.NONE);
    }

    /** Returns what {@link #with} can set. */
    public List<SettingInfo> settings() {
        return Setting.describe(SETTINGS);
    }

    /**
     * Sets one of the {@link #settings()}: {@code effort}, {@code seed} or {@code keep-timing}.
     *
     * @throws InputException if there is no such setting, or the value does not suit it
     */
    public FilterEstimator with(String setting, Object value) {
        Setting<?> known = Setting.among(SETTINGS, setting, "Filter estimation");
        return new FilterEstimator(settings.with(known, value), threads, listener);
    }

    /** Sets the number of threads, which does not change the result; the default is one per processor. */
    public FilterEstimator withThreads(int threads) {
        return new FilterEstimator(settings, Workers.checked(threads), listener);
    }

    /** Sets who hears of progress, choices and warnings, and may cancel. */
    public FilterEstimator withListener(Listener listener) {
        return new FilterEstimator(settings, threads, listener);
    }

    /**
     * Learns each source's filters from where it is heard alone.
     *
     * @throws InputException if a span lies outside the recording, or a source is not alone for long enough
     */
    public Filters estimate(Recording mixture, Solos solos) {
        return estimate(mixture, Cue.of(solos));
    }

    /**
     * Learns from 1 to 8 sources blindly. They are named source-1, source-2 and so on, from the first microphone's side
     * to the last's.
     *
     * @throws InputException if the recording is mono, silent or under a second long, or its channels are identical
     */
    public Filters estimate(Recording mixture, int sources) {
        return estimate(mixture, Cue.ofSources(sources));
    }

    /** Learns by any cue: counts the sources if nothing is known, and returns known filters as they are. */
    public Filters estimate(Recording mixture, Cue cue) {
        Request request = new Request(Methods.all().get(0), settings, true, false);
        try (Workers workers = Workers.of(threads)) {
            return cue.filters()
                    .orElseGet(() -> Pipeline.learnFilters(request, mixture, cue, new Job(workers, listener)));
        }
    }
}
