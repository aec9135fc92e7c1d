package io.sunder.dsp;

import io.sunder.audio.Audio;
import io.sunder.linalg.Rows;

/** Sums of squares, in double precision. One that is not finite shows a sample that is not. */
public final class Energy {
    private Energy() {}

    public static double of(float[] samples) {
        return Rows.dot(samples, samples);
    }

    public static double of(Audio audio) {
        return Rows.dot(audio.channels(), audio.channels());
    }
}
