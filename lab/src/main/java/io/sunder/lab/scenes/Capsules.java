package io.sunder.lab.scenes;

import io.sunder.audio.Audio;
import java.util.Random;

/**
 * Microphones of one make, no two of which are quite alike. Their low cuts differ, and so do their phases in the lowest
 * bins, by more than the delays across a small rig.
 *
 * @param corners in Hz
 */
@SuppressWarnings("ArrayRecordComponent")
record Capsules(double[] gains, double[] corners) {
    static Capsules draw(int count, Random random) {
        double corner = 10 * Math.pow(20, random.nextDouble()), tolerance = random.nextDouble(0.25);
        return new Capsules(
                random.doubles(count, -1.5, 1.5)
                        .map(dB -> Math.pow(10, dB / 20))
                        .toArray(),
                random.doubles(count, -1, 1)
                        .map(x -> corner * (1 + tolerance * x))
                        .toArray());
    }

    Audio record(Audio sound) {
        float[][] channels = new float[gains.length][sound.length()];
        for (int m = 0; m < channels.length; m++) {
            double step = 1 - Math.exp(-2 * Math.PI * corners[m] / sound.sampleRate()), low = 0;
            float[] heard = sound.channel(m);
            for (int i = 0; i < heard.length; i++) {
                channels[m][i] = (float) (gains[m] * (heard[i] - low));
                low += step * (heard[i] - low);
            }
        }
        return Audio.of(sound.sampleRate(), channels);
    }
}
