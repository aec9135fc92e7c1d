package io.sunder.io;

import io.sunder.audio.Audio;
import java.nio.file.Path;
import java.util.Random;

/** Test sounds, and what the sample files hold. */
final class Samples {
    private Samples() {}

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

    static Path file(String name) {
        return Path.of("src/test/resources/samples", name);
    }

    /** Returns what every audio sample holds. */
    static Audio sound() {
        float[][] samples = new float[2][400];
        for (int c = 0; c < 2; c++) {
            for (int i = 0; i < 400; i++) {
                double tones = Math.rint(9000 * Math.sin(0.05 * i) + 900 * c * Math.cos(0.3 * i));
                samples[c][i] = (float) ((tones + i * 7919 % 61) / 32768);
            }
        }
        return Audio.of(16000, samples);
    }

    /** Returns what every array and SOFA sample holds for one of three sources and two microphones. */
    static float[] taps(int source, int microphone) {
        float[] taps = new float[70];
        for (int t = 0; t < taps.length; t++) {
            taps[t] = (float) ((100 * source + 10 * microphone + 1) * (t % 2 == 0 ? 1 : -1) + t);
        }
        return taps;
    }
}
