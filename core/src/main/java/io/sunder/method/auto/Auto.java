package io.sunder.method.auto;

import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Hum;
import io.sunder.exec.Workers;
import io.sunder.method.FilterMethod;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.mixing.Excerpt;
import io.sunder.prior.learnt.CellMap;
import java.util.List;

/** The default: exact steps onto the mixture in turn with a denoiser, and every setting found from the recording. */
public final class Auto implements FilterMethod {
    public static final Setting<Double> SNR = Setting.number(
            "snr", "DB", -20, 120, "How far the noise is below the mixture, in dB, if it is white and known.");
    public static final Setting<Boolean> KEEP_HUM = Setting.toggle("keep-hum", "Do not look for mains hum to remove.");
    public static final Setting<Boolean> KEEP_FILTERS =
            Setting.toggle("keep-filters", "Take the filters as exact, and do not correct them from the recording.");

    /** Not for users: the share of the sound that the filters were found to miss. */
    public static final Setting<Double> MISMATCH = Setting.number("mismatch", "", 0, 1, "");

    /** Samples after a block for its edge to die away in. */
    private static final int ROOM = 1024;
    /** The lanes divide by this, so that every window finds a hop near a quarter of itself. */
    private static final int LEAST_HOP = 32;

    /** Returns where a block of {@code length} samples lies in the long FFT. */
    public static Excerpt layout(Filters filters, int length) {
        return Excerpt.of(
                length,
                filters.length(),
                ROOM,
                Math.max(LEAST_HOP, GaborFrame.sizeNear(CellMap.WINDOW_MS, filters.sampleRate()) / 4));
    }

    @Override
    public String name() {
        return "auto";
    }

    @Override
    public String summary() {
        return "The default. The cleanest tracks, with nothing to tune.";
    }

    /** Takes hum out of [channel][sample], unless the settings keep it, and says so. */
    public static void removeHum(float[][] mixture, int rate, Settings settings, Listener listener) {
        int mains = settings.get(KEEP_HUM, false) ? 0 : Hum.remove(mixture, rate);
        if (mains > 0) {
            listener.note("Mains hum at " + mains + " Hz was removed; the setting keep-hum leaves it in.");
        }
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(
                Settings.EFFORT, PriorChoice.PRIOR, Settings.WINDOW, SNR, KEEP_HUM, KEEP_FILTERS, Settings.ITERATIONS);
    }

    @Override
    public boolean scalesEachSource() {
        return true;
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        return new AutoSolver(filters, length, settings, workers);
    }
}
