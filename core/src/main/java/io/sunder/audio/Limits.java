package io.sunder.audio;

import java.util.Locale;

/** The sizes that separation accepts. A later release may raise them. */
public final class Limits {
    private static final int MAX_MICROPHONES = 64;
    static final int MAX_SOURCES = 32;
    private static final int MAX_FILTER_SECONDS = 20;
    private static final int MIN_RATE = 1_000;
    private static final int MAX_RATE = 384_000;

    private Limits() {}

    static void checkSourceCount(int sources) {
        if (sources < 1 || sources > MAX_SOURCES) {
            throw new InputException(
                    "There are filters for " + sources + " sources; give between 1 and " + MAX_SOURCES + ".");
        }
    }

    /**
     * Refuses a mixture that separation would refuse.
     *
     * @throws InputException if it has too many channels, or its rate is too low or too high
     */
    public static void check(Recording mixture) {
        check("The mixture", mixture);
    }

    /**
     * Refuses files that cannot be the microphones of one recorder, for work that needs their true delays.
     *
     * @throws InputException if they differ in rate, or in length by more than the buffer or so that tracks stop apart
     */
    public static void checkOneRecorder(Recording sound) {
        for (Recorder other : sound.recorders()) {
            Recorder first = sound.recorders().get(0);
            Recording a = first.sound(), b = other.sound();
            if (a.sampleRate() != b.sampleRate()) {
                throw new InputException(other.name() + " is sampled at " + b.sampleRate() + " Hz but " + first.name()
                        + " at " + a.sampleRate() + " Hz; give files from one recorder, at one rate.");
            }
            if (Math.abs(a.frames() - b.frames()) > 0.01 * Math.max(a.frames(), b.frames())) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "%s lasts %.3f s but %s %.3f s; give the microphones of one take, cut to the same start and end.",
                        other.name(),
                        b.seconds(),
                        first.name(),
                        a.seconds()));
            }
        }
    }

    private static void check(String subject, Recording sound) {
        if (sound.channelCount() > MAX_MICROPHONES) {
            throw new InputException(subject + " has " + sound.channelCount() + " channels and the limit is "
                    + MAX_MICROPHONES + "; use fewer microphones.");
        }
        if (sound.sampleRate() < MIN_RATE || sound.sampleRate() > MAX_RATE) {
            throw new InputException(subject + " is sampled at " + sound.sampleRate() + " Hz; resample to between "
                    + MIN_RATE + " and " + MAX_RATE + " Hz.");
        }
    }

    static void checkFilter(String name, Audio response) {
        check("Filter '" + name + "'", response);
        if (response.seconds() > MAX_FILTER_SECONDS) {
            throw new InputException("Filter '" + name + "' lasts " + (int) Math.ceil(response.seconds())
                    + " s and the limit is " + MAX_FILTER_SECONDS
                    + " s; check that it is an impulse response, and cut it where it has died away.");
        }
    }
}
