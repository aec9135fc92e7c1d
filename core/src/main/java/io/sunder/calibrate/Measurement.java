package io.sunder.calibrate;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Limits;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.estimate.sweep.Clipping;
import io.sunder.estimate.sweep.Identification;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.room.Reverberation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * One source's impulse responses, from the recording of a known signal that was played in its place: a {@link Sweep},
 * or anything with a wide band, such as a close microphone's track. The playback delay is found and removed, and the
 * delays between the microphones are kept.
 *
 * <pre>{@code
 * Audio sweep = Sweep.at(48_000).audio();
 * Filters room = Measurement.filters(
 *         List.of("left", "right"), List.of(Measurement.of(leftTake, sweep), Measurement.of(rightTake, sweep)));
 * }</pre>
 */
public final class Measurement {
    /** Samples of the played signal, and of the recording, beyond which transforms would take gigabytes. */
    static final int MOST_PLAYED = 1 << 22;

    private static final int MOST_RECORDED = 11 << 20;
    private static final double MOST_CLIPPED = 1e-3;
    private static final double LEAST_ACCURACY_DB = 15;
    private static final double GOOD_ACCURACY_DB = 25;

    private final Identification.Result result;

    private Measurement(Identification.Result result) {
        this.result = result;
    }

    /** Does as {@link #of(Recording, Recording, Listener)} with nobody to warn. */
    public static Measurement of(Recording recording, Recording played) {
        return of(recording, played, Listener.NONE);
    }

    /**
     * Measures the responses from {@code played}, which may have another rate, to each channel of {@code recording}.
     *
     * @throws InputException if the recording is clipped, too noisy, or does not hold the played signal
     */
    public static Measurement of(Recording recording, Recording played, Listener listener) {
        Limits.checkOneRecorder(recording);
        int rate = recording.sampleRate();
        long usable = Math.min(played.frames(), (long) MOST_PLAYED * played.sampleRate() / rate);
        Audio signal = Resampler.resampleWholeBand(mono(played.read(0, (int) usable)), rate);
        Audio heard = recording.read(0, (int) Math.min(recording.frames(), MOST_RECORDED));
        if (usable < played.frames() || heard.length() < recording.frames()) {
            listener.note("Only the first " + (int) signal.seconds() + " s of the played signal are used, and sought in"
                    + " the first " + (int) heard.seconds() + " s of the recording.");
        }
        checkSounds("The played signal", signal);
        checkSounds("The recording", heard);
        checkClipping(heard, listener);
        try (Workers workers =
                Workers.of(Math.min(heard.channelCount(), Runtime.getRuntime().availableProcessors()))) {
            Job job = new Job(workers, listener);
            Measurement measured =
                    new Measurement(Identification.of(heard, signal.channel(0), usable == played.frames(), job));
            job.reached(1);
            measured.checkNoise(listener);
            return measured;
        }
    }

    /**
     * Gathers one measurement for each named source into a room.
     *
     * @throws InputException if they disagree in rate or microphones, or the names do not match them
     */
    public static Filters filters(List<String> names, List<Measurement> sources) {
        // The lead depends only on the rate, which all share.
        return Filters.of(
                        names,
                        sources.stream().map(source -> source.result.response()).toList())
                .withLead(sources.get(0).result.lead());
    }

    private static Audio mono(Audio played) {
        float[][] sounding =
                Arrays.stream(played.channels()).filter(c -> Energy.of(c) != 0).toArray(float[][]::new);
        if (!Arrays.stream(sounding).allMatch(channel -> Arrays.equals(channel, sounding[0]))) {
            throw new InputException(
                    "The played signal has channels that differ; give the one that this source played.");
        }
        return Audio.of(played.sampleRate(), sounding.length == 0 ? played.channel(0) : sounding[0]);
    }

    private static void checkSounds(String what, Audio audio) {
        double energy = Energy.of(audio);
        if (energy == 0 || !Double.isFinite(energy)) {
            throw new InputException(what + (energy == 0 ? " is silent" : " holds samples that are not finite")
                    + "; check that it is the right file.");
        }
    }

    private static void checkClipping(Audio heard, Listener listener) {
        for (int m = 0; m < heard.channelCount(); m++) {
            double share = Clipping.share(heard.channel(m));
            String message = "The recording is clipped in channel " + (m + 1) + ", at "
                    + Math.round(share * heard.length()) + " samples; lower the gain and record again.";
            if (share > MOST_CLIPPED) {
                throw new InputException(message);
            }
            if (share > 0) {
                listener.warn(message);
            }
        }
    }

    private void checkNoise(Listener listener) {
        String figure = String.format(
                Locale.ROOT,
                ": the filter stands %.0f dB above its own noise; play louder or for longer, in a quieter room, and without dropouts.",
                filterSnr());
        if (filterSnr() < LEAST_ACCURACY_DB) {
            throw new InputException("The recording is too noisy, or does not hold the played signal" + figure);
        }
        if (filterSnr() < GOOD_ACCURACY_DB) {
            listener.warn("The recording is noisy" + figure);
        }
    }

    /** Returns the seconds from the start of the recording until the signal first reached a microphone. */
    public double delay() {
        return (double) result.delay() / result.response().sampleRate();
    }

    /**
     * Returns the reverberation time in seconds, as {@link Reverberation#rt60} gives it; empty if the responses are too
     * short or too noisy to show it, or a dropout has shifted part of them.
     */
    public OptionalDouble rt60() {
        return result.rt60();
    }

    /** Returns the played signal's level in the recording over that of noise and distortion, in decibels. */
    public double snr() {
        return 10 * Math.log10(result.snr());
    }

    /** Returns the responses' energy over that of the noise left in them, in decibels from 0 up. */
    public double filterSnr() {
        return 10 * Math.log10(Math.max(1, result.accuracy()));
    }
}
