package io.sunder.repair;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.linalg.Rows;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Two talkers, each alone and then together, before microphones strewn over a table; images as [source][microphone]. */
@SuppressWarnings("ArrayRecordComponent")
record Take(Filters filters, float[][][] images, float[][] channels) {
    static final int RATE = SyntheticScene.RATE;

    static Take of(int microphones, double seconds, long seed) {
        Random random = new Random(seed * 7919);
        float[][] voices = SyntheticScene.of(1, 2, seconds, 1, seed).sources();
        int length = voices[0].length;
        float[][][] images = new float[2][microphones][];
        float[][] channels = new float[microphones][length];
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < 2; n++) {
            Arrays.fill(voices[n], (1 - n) * length / 4, (2 - n) * length / 4, 0);
            float[][] taps = new float[microphones][600];
            for (int m = 0; m < microphones; m++) {
                taps[m][30 + (2 * n - 1) * m * (3 + random.nextInt(4))] = 1;
                for (int i = 70; i < taps[m].length; i++) {
                    taps[m][i] = (float) (0.08 * random.nextGaussian() * Math.pow(1e-3, (i - 70) / 600.0));
                }
                images[n][m] = Arrays.copyOf(Convolution.full(voices[n], taps[m]), length);
                Rows.addScaled(channels[m], 1, images[n][m]);
                Rows.addScaled(channels[m], 1e-4f, Signals.noise(length, 100 * seed + 10L * n + m));
            }
            responses.add(Audio.of(RATE, taps));
        }
        return new Take(Filters.of(List.of("a", "b"), responses), images, channels);
    }

    Audio channel(int m) {
        return Audio.of(RATE, channels[m]);
    }

    /** Returns a channel as a recorder holds it whose own second t is {@code time(t)}, by a literal windowed sinc. */
    Audio recorded(int m, int rate, double seconds, DoubleUnaryOperator time) {
        float[] own = new float[(int) (seconds * rate)];
        for (int i = 0; i < own.length; i++) {
            double place = time.applyAsDouble((double) i / rate) * RATE, sine = Math.sin(Math.PI * place), sum = 0;
            for (int k = Math.max(0, (int) place - 23); k < Math.min(channels[m].length, place + 24); k++) {
                double gap = place - k, taper = 1 - gap * gap / (24 * 24);
                double sinc = Math.abs(gap) < 1e-6 ? 1 : (k % 2 == 0 ? sine : -sine) / (Math.PI * gap);
                sum += channels[m][k] * sinc * taper * taper * taper;
            }
            own[i] = (float) sum;
        }
        return Audio.of(rate, own);
    }
}
