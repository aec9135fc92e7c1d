package io.sunder.room;

import io.sunder.audio.Audio;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Measures how fast an impulse response dies away. */
public final class Reverberation {
    private static final double FIT_FROM_DB = -5;
    private static final double FIT_TO_DB = -35;
    private static final double LEAST_FIT_DB = 10;
    /** A decay curve bends toward a noise floor or a cut over about this many decibels. */
    private static final double MARGIN_DB = 10;
    /** A fall this quick is the direct sound's own ringing. */
    private static final double DIRECT_SECONDS = 0.003;

    private Reverberation() {}

    /**
     * Returns the seconds that sound takes to fall by 60 dB, averaged over the channels: the slope of Schroeder's
     * backward integral from -5 to -35 dB (T30), or over as much of that as lies 10 dB above the noise floor.
     *
     * @return 0 for an anechoic response; empty if it is silent, or too noisy or cut too short to show 10 dB of decay
     */
    public static OptionalDouble rt60(Audio response) {
        return Arrays.stream(response.channels())
                .flatMapToDouble(taps -> rt60(taps, response.sampleRate()).stream())
                .average();
    }

    private static OptionalDouble rt60(float[] taps, int rate) {
        int length = taps.length;
        while (length > 0 && taps[length - 1] == 0) {
            length--;
        }
        if (length == 0) {
            return OptionalDouble.empty();
        }
        double[] remaining = new double[length + 1];
        for (int t = length - 1; t >= 0; t--) {
            remaining[t] = remaining[t + 1] + (double) taps[t] * taps[t];
        }
        int start = firstBelow(remaining, FIT_FROM_DB);
        if (firstBelow(remaining, FIT_TO_DB) - start < Math.max(DIRECT_SECONDS * rate, 2)) {
            return OptionalDouble.of(0);
        }
        double lost = removeNoise(remaining);
        double lowest = Math.max(FIT_TO_DB, 10 * Math.log10(lost / remaining[0]) + MARGIN_DB);
        if (!(lowest <= FIT_FROM_DB - LEAST_FIT_DB)) {
            return OptionalDouble.empty();
        }
        double slope = slope(remaining, firstBelow(remaining, FIT_FROM_DB), firstBelow(remaining, lowest));
        return slope < 0 ? OptionalDouble.of(-60 / slope / rate) : OptionalDouble.empty();
    }

    /** Takes a level floor out of the integral, and returns about how much energy the floor or the end hides. */
    private static double removeNoise(double[] remaining) {
        int length = remaining.length - 1;
        int tail = Math.max(1, length / 10);
        double last = remaining[length - tail];
        double before = remaining[length - 2 * tail] - last;
        if (before > 1.5 * last) {
            return last / 2;
        }
        double floor = last / tail;
        // The sound ends where most of it lies before, net of noise: not at the first lull, as after the direct sound.
        int end = 0;
        for (int t = 0; t <= length; t++) {
            end = remaining[t] + 2 * floor * t < remaining[end] + 2 * floor * end ? t : end;
        }
        double beyond = remaining[end];
        for (int t = 0; t <= length; t++) {
            remaining[t] = t < end ? remaining[t] - beyond - floor * (end - t) : 0;
        }
        return floor * end / 10;
    }

    private static int firstBelow(double[] remaining, double decibels) {
        double level = remaining[0] * Math.pow(10, decibels / 10);
        int t = 0;
        while (t < remaining.length - 1 && remaining[t] > level) {
            t++;
        }
        return t;
    }

    /** Returns the least-squares slope in decibels per sample, or NaN for fewer than two points. */
    private static double slope(double[] remaining, int from, int to) {
        double middle = (from + to - 1) / 2.0;
        double covariance = 0;
        double variance = 0;
        for (int t = from; t < to; t++) {
            covariance += (t - middle) * 10 * Math.log10(remaining[t]);
            variance += (t - middle) * (t - middle);
        }
        return covariance / variance;
    }
}
