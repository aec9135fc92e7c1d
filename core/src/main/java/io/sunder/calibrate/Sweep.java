package io.sunder.calibrate;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;

/**
 * An exponential sine sweep at half of full scale, with half a second of silence before it and two seconds after, to
 * play in a room for a {@link Measurement}. Instances are immutable.
 */
public final class Sweep {
    private static final double LEVEL = 0.5;
    private static final double SILENCE_BEFORE = 0.5;
    private static final double SILENCE_AFTER = 2;
    private static final double FADE_IN = 0.05;
    /** Short, since the last hundredth of the sweep holds the top 7% of its band. */
    private static final double FADE_OUT = 0.002;

    private final int sampleRate;
    private final double seconds;
    private final double low;
    private final double high;

    private Sweep(int sampleRate, double seconds, double low, double high) {
        if (sampleRate < 1_000 || sampleRate > 192_000) {
            throw new InputException("The sample rate is " + sampleRate + "; give it in Hz, from 1000 to 192000.");
        }
        int longest = (int) (Measurement.MOST_PLAYED / (double) sampleRate - SILENCE_BEFORE - SILENCE_AFTER);
        if (!(seconds >= 1 && seconds <= longest)) {
            throw new InputException("A sweep cannot last " + seconds + " s; give from 1 to " + longest + " s.");
        }
        if (!(low >= 1 && 2 * low <= high && 2 * high <= sampleRate)) {
            throw new InputException("A sweep cannot go from " + low + " to " + high
                    + " Hz; give an octave or more between 1 and " + sampleRate / 2 + " Hz.");
        }
        this.sampleRate = sampleRate;
        this.seconds = seconds;
        this.low = low;
        this.high = high;
    }

    /** Returns a sweep of 10 s from 20 Hz to half of {@code sampleRate}. */
    public static Sweep at(int sampleRate) {
        return new Sweep(sampleRate, 10, 20, sampleRate / 2.0);
    }

    /** Sets the length without the silence. Twice the length gives filters with 3 dB less noise. */
    public Sweep withSeconds(double seconds) {
        return new Sweep(sampleRate, seconds, low, high);
    }

    /** Sets the band in Hz, to spare a loudspeaker. Sound outside it cannot be separated with the filters. */
    public Sweep withBand(double low, double high) {
        return new Sweep(sampleRate, seconds, low, high);
    }

    /** Returns the sound to play, in one channel. */
    public Audio audio() {
        float[] samples = new float[(int) ((SILENCE_BEFORE + seconds + SILENCE_AFTER) * sampleRate)];
        int start = (int) (SILENCE_BEFORE * sampleRate);
        double growth = Math.log(high / low) / seconds;
        for (int i = 0; i < seconds * sampleRate; i++) {
            double time = (double) i / sampleRate;
            double fade = Math.sin(Math.PI / 2 * Math.min(1, Math.min(time / FADE_IN, (seconds - time) / FADE_OUT)));
            samples[start + i] =
                    (float) (LEVEL * fade * fade * Math.sin(2 * Math.PI * low * Math.expm1(growth * time) / growth));
        }
        return Audio.of(sampleRate, samples);
    }
}
