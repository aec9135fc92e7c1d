package io.sunder.dsp;

import io.sunder.audio.Audio;

/** Sums of squares, in double precision. One that is not finite shows a sample that is not. */
public final class Energy {
    private Energy() {}

    public static double of(float[] samples) {
        return dot(samples, samples);
    }

    /** Returns the sum of the products of two signals of one length. */
    public static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }

    public static double of(Audio audio) {
        double energy = 0;
        for (float[] samples : audio.channels()) {
            energy += of(samples);
        }
        return energy;
    }
}
