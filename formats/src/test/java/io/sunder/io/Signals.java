package io.sunder.io;

import io.sunder.audio.Audio;
import java.util.Random;

/** Seeded test sounds. */
final class Signals {
    private Signals() {}

    /** Returns noise within half of full scale whose samples fit 16 bits, so every format keeps them exactly. */
    static Audio noise(int rate, int channels, int frames, long seed) {
        Random random = new Random(seed);
        float[][] samples = new float[channels][frames];
        for (float[] channel : samples) {
            for (int i = 0; i < frames; i++) {
                channel[i] = (random.nextInt(32768) - 16384) / 32768f;
            }
        }
        return Audio.of(rate, samples);
    }
}
