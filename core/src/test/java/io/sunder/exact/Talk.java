package io.sunder.exact;

import io.sunder.audio.Audio;
import io.sunder.dsp.Convolution;
import io.sunder.linalg.Rows;
import io.sunder.separate.Separation;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Voices before a line of microphones, from left to right, with their images as [source][microphone][sample]. */
@SuppressWarnings("ArrayRecordComponent")
record Talk(float[][][] images) {
    static final int RATE = SyntheticScene.RATE;
    private static final int TAPS = 600;

    static float[][] voices(int count, double seconds, long seed) {
        return SyntheticScene.of(1, count, seconds, 1, seed).sources();
    }

    /** Gives each voice its own delay between microphones, and random echoes 6 dB below the direct sound. */
    static Talk inRoom(int microphones, float[][] voices) {
        Random random = new Random(microphones * 31L + voices.length);
        float[][][] images = new float[voices.length][microphones][];
        for (int n = 0; n < voices.length; n++) {
            for (int m = 0; m < microphones; m++) {
                float[] taps = new float[TAPS];
                taps[40 + m * 3 * (voices.length - 1 - 2 * n)] = 1;
                for (int i = 80; i < TAPS; i++) {
                    taps[i] = (float) (0.08 * random.nextGaussian() * Math.pow(1e-3, (i - 80.0) / TAPS));
                }
                images[n][m] = Arrays.copyOf(Convolution.full(voices[n], taps), voices[n].length);
            }
        }
        return new Talk(images);
    }

    /** Pans each voice by an angle in degrees: 0 is left and 90 right. */
    static Talk panned(float[][] voices, double... angles) {
        float[][][] images = new float[voices.length][2][voices[0].length];
        for (int n = 0; n < voices.length; n++) {
            Rows.scaled(images[n][0], (float) Math.cos(Math.toRadians(angles[n])), voices[n]);
            Rows.scaled(images[n][1], (float) Math.sin(Math.toRadians(angles[n])), voices[n]);
        }
        return new Talk(images);
    }

    static void silence(float[] voice, double from, double to) {
        Arrays.fill(voice, (int) (from * RATE), (int) (to * RATE), 0);
    }

    /** Returns the images' sum, with noise about 50 dB down. */
    Audio mixture() {
        float[][] sum = sum(Arrays.asList(images));
        for (int m = 0; m < sum.length; m++) {
            Rows.addScaled(sum[m], 1e-4f, Signals.noise(sum[m].length, m));
        }
        return Audio.of(RATE, sum);
    }

    static float[][] sum(List<float[][]> parts) {
        float[][] sum = new float[parts.get(0).length][parts.get(0)[0].length];
        for (float[][] part : parts) {
            for (int m = 0; m < sum.length; m++) {
                Rows.addScaled(sum[m], 1, part[m]);
            }
        }
        return sum;
    }

    /** Returns the worst SDR, in dB, of any track against the image in the same place. */
    double worst(Separation result, double from, double to) {
        double worst = Double.MAX_VALUE;
        for (int n = 0; n < images.length; n++) {
            worst = Math.min(worst, sdr(result, n, from, to));
        }
        return worst;
    }

    double sdr(Separation result, int n, double from, double to) {
        double energy = 0, error = 0;
        for (int m = 0; m < images[n].length; m++) {
            float[] track = result.tracks().get(n).channel(m);
            for (int i = (int) (from * RATE); i < (int) (to * RATE); i++) {
                energy += Math.pow(images[n][m][i], 2);
                error += Math.pow(images[n][m][i] - track[i], 2);
            }
        }
        return 10 * Math.log10(energy / error);
    }

    /** Returns how closely the tracks add up to the mixture, in dB. */
    static double closure(Audio mixture, Separation result) {
        float[][] sum = sum(result.tracks().stream().map(Audio::channels).toList());
        return Math.min(Signals.snr(mixture.channel(0), sum[0]), Signals.snr(mixture.channel(1), sum[1]));
    }
}
