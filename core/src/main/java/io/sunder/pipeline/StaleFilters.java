package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.exact.BlindLearning;
import io.sunder.exact.Relearning;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings;
import io.sunder.method.auto.Auto;
import io.sunder.method.auto.DryStart;
import io.sunder.wideband.FilterDrift;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The stage that brings known filters up to date, once for the whole recording. Only the default method has it. */
public final class StaleFilters {
    private static final double SECONDS = 12;
    private static final double LEAST_SECONDS = 3;
    private static final int PROBES = 3;
    /** A channel this far below the others is dead, and not turned down. */
    private static final double DEAD = 1e-4;
    /** Sound is this much faster for each degree. */
    private static final double PER_DEGREE = 0.00175;
    /** The estimate of a gain errs by less than this, in dB. */
    private static final double LEAST_GAIN = 1;
    /** Right filters seem to miss less than this share of the sound. */
    private static final double EXACT = 8e-4;
    /** This share costs a clean scene about half of its decibels. */
    private static final double COSTLY = 0.02;
    /** Beyond this share of the sound, learning the filters again beats correcting them. */
    private static final double STALE = 0.05;
    /** So does this share, if they end with {@link #ABRUPT} of their energy in their last tenth: no correction lengthens them. */
    private static final double MISSING = 0.01;

    private static final double ABRUPT = 0.002;
    /** Filters that miss this much are not from this place, and nothing of them is worth keeping. */
    private static final double FOREIGN = 0.35;

    private StaleFilters() {}

    /** Returns the model of the given filters brought up to date, or nothing if they hold as they are. */
    public static Optional<SourceModel> update(Request request, Recording mixture, Filters given, Job job) {
        Settings settings = request.settings();
        if (!(request.method() instanceof Auto)
                || settings.get(Auto.KEEP_FILTERS, false)
                || settings.get(Settings.EFFORT, Settings.Effort.NORMAL) == Settings.Effort.FAST
                || mixture.seconds() < LEAST_SECONDS
                || mixture.frames() < 4L * given.length()
                // Only echoes give filters the fine structure that shows a change.
                || DryStart.suits(given)) {
            return Optional.empty();
        }
        Audio sound = loudestStretch(mixture);
        if (sound == null) {
            return Optional.empty();
        }
        FilterDrift drift = FilterDrift.of(sound, given, job.stage(0, 0));
        if (!(drift.mismatch() < FOREIGN)) {
            return Optional.empty();
        }
        double[] gains = changedGains(drift.gains(), job.listener());
        double mismatch = drift.mismatch();
        // Where sources outnumber microphones a small mismatch is hard to tell, and each block finds it better.
        boolean inexact = mismatch > EXACT && given.microphoneCount() >= given.sourceCount();
        boolean cutShort = mismatch > MISSING && isCutShort(given);
        boolean relearns = (mismatch > STALE || cutShort)
                && given.microphoneCount() > 1
                && given.sourceCount() <= BlindLearning.MOST_SOURCES;
        // Close microphones turn small errors into large ones.
        if (mismatch > COSTLY || cutShort || (inexact && mismatch > COSTLY / 10)) {
            warn(mismatch, cutShort, relearns, job.listener());
        }
        boolean moved = drift.speed() != 1 || Arrays.stream(gains).anyMatch(gain -> gain != 1);
        if (relearns) {
            Filters filters = moved ? changed(given, drift.speed(), gains, job.listener()) : given;
            return Optional.of(request.withSettings(settings.with(Auto.KEEP_FILTERS, true))
                    .model(Relearning.of(mixture, filters, settings, job)));
        }
        Request doubting = inexact ? request.withSettings(settings.with(Auto.MISMATCH, mismatch)) : request;
        if (!moved) {
            return inexact ? Optional.of(doubting.model(given)) : Optional.empty();
        }
        double[] same = new double[gains.length];
        Arrays.fill(same, 1);
        return Optional.of(
                new GainCompensation(doubting.model(changed(given, drift.speed(), same, job.listener())), gains));
    }

    private static boolean isCutShort(Filters filters) {
        double last = 0, all = 0;
        for (int n = 0; n < filters.sourceCount(); n++) {
            Audio response = filters.response(n);
            last += Energy.of(response.read(filters.length() * 9L / 10, filters.length() / 10));
            all += Energy.of(response);
        }
        return last > ABRUPT * all;
    }

    private static void warn(double mismatch, boolean cutShort, boolean relearns, Listener listener) {
        listener.warn(String.format(
                Locale.ROOT,
                "The filters' errors are only %.0f dB down, %s%s. The tracks will"
                        + " be less clean; measure the filters again if you can.",
                -10 * Math.log10(mismatch),
                cutShort ? "since they end before the room's echoes do" : "as when a talker or a microphone has moved",
                relearns ? ", so they were learnt again from the recording" : ""));
    }

    /** Returns the loudest of a few stretches at unit power, or nothing if a channel of it is silent, a copy or not finite. */
    private static @Nullable Audio loudestStretch(Recording mixture) {
        int length = (int) Math.min(mixture.frames(), (long) (SECONDS * mixture.sampleRate()));
        Audio loudest = mixture.read(0, length);
        for (int probe = 1; probe < PROBES && length < mixture.frames(); probe++) {
            Audio other = mixture.read((mixture.frames() - length) * probe / (PROBES - 1), length);
            loudest = Energy.of(other) > Energy.of(loudest) ? other : loudest;
        }
        double energy = Energy.of(loudest) / loudest.channelCount();
        for (float[] channel : loudest.channels()) {
            if (!(Energy.of(channel) > DEAD * energy)) {
                return null;
            }
            Rows.scale(channel, Math.sqrt(length / energy));
        }
        return hasCopy(loudest.channels()) ? null : loudest;
    }

    private static boolean hasCopy(float[][] channels) {
        for (int a = 0; a < channels.length; a++) {
            for (int b = 0; b < a; b++) {
                double both = Rows.dot(channels[a], channels[b]);
                if (both * both > (1 - 1e-6) * Energy.of(channels[a]) * Energy.of(channels[b])) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns each gain relative to the middle one, or to the first of two, and 1 for those that have not changed. */
    private static double[] changedGains(double[] found, Listener listener) {
        double[] sorted = found.clone(), gains = new double[found.length];
        Arrays.sort(sorted);
        double usual = found.length > 2 ? sorted[found.length / 2] : found[0];
        for (int m = 0; m < gains.length; m++) {
            double decibels = 20 * Math.log10(found[m] / usual);
            gains[m] = Math.abs(decibels) > LEAST_GAIN ? found[m] / usual : 1;
            if (gains[m] != 1) {
                listener.note(String.format(
                        Locale.ROOT,
                        "Channel %d is %.1f dB %s than when the filters were measured, against the rest; they were made"
                                + " to match.",
                        m + 1,
                        Math.abs(decibels),
                        decibels > 0 ? "higher" : "lower"));
            }
        }
        return gains;
    }

    private static Filters changed(Filters given, double speed, double[] gains, Listener listener) {
        if (speed != 1) {
            listener.note(String.format(
                    Locale.ROOT,
                    "The air is about %.1f degrees %s than when the filters were measured; they were made to match.",
                    Math.abs(speed - 1) / PER_DEGREE,
                    speed > 1 ? "warmer" : "cooler"));
        }
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < given.sourceCount(); n++) {
            float[][] taps = Resampler.hasten(given.response(n).channels(), speed, given.lead());
            for (int m = 0; m < taps.length; m++) {
                Rows.scale(taps[m], gains[m]);
            }
            responses.add(Audio.of(given.sampleRate(), taps));
        }
        return Filters.of(given.names(), responses).withLead(given.lead());
    }
}
