package io.sunder.dsp;

import io.sunder.audio.Audio;

/** Sums of squares, in double precision. One that is not finite shows a sample that is not. */
public final class Energy {
    private Energy() {}

    public static double of(float[] samples) {
        double energy = 0;
        for (float sample : samples) {
            energy += (double) sample * sample;
        }
        return energy;
    }

    public static double of(Audio audio) {
        double energy = 0;
        for (float[] samples : audio.channels()) {
            energy += of(samples);
        }
        return energy;
    }
}
