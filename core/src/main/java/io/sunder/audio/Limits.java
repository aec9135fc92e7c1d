package io.sunder.audio;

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
