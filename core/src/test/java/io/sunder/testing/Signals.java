package io.sunder.testing;

import io.sunder.kernel.Complexes;
import java.util.Arrays;
import java.util.Random;

/** Seeded signals, and the sums that tests compare them by. */
public final class Signals {
    private Signals() {}

    public static float[] noise(int length, long seed) {
        Random random = new Random(seed * 7919 + 1);
        float[] samples = new float[length];
        for (int i = 0; i < length; i++) {
            samples[i] = (float) random.nextGaussian();
        }
        return samples;
    }

    /** Returns a complex vector of this size in each bin. */
    public static Complexes[] noise(int size, int bins, long seed) {
        Complexes[] vector = new Complexes[size];
        Arrays.setAll(vector, i -> new Complexes(noise(bins, 100 * seed + i), noise(bins, -100 * seed - i - 1)));
        return vector;
    }

    public static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < Math.min(a.length, b.length); i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }

    /** Returns notes of two partials at random pitches, each held for {@code held} samples. */
    public static float[] notes(int length, int held, long seed) {
        Random random = new Random(seed * 7919);
        float[] samples = new float[length];
        double pitch = 0, phase = 0;
        for (int i = 0; i < length; i++) {
            pitch = i % held == 0 ? random.nextDouble(0.15, 0.7) : pitch;
            phase += pitch;
            samples[i] = (float) (0.06 * Math.sin(phase) + 0.03 * Math.sin(2 * phase));
        }
        return samples;
    }

    /** Returns the energy of {@code truth} over that of the error, in dB. */
    public static double snr(float[] truth, float[] estimate) {
        double error = 0;
        for (int i = 0; i < truth.length; i++) {
            error += Math.pow(truth[i] - estimate[i], 2);
        }
        return 10 * Math.log10(dot(truth, truth) / error);
    }

    public static float[] convolveLiterally(float[] a, float[] b) {
        double[] sum = new double[a.length + b.length - 1];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) {
                sum[i + j] += (double) a[i] * b[j];
            }
        }
        float[] out = new float[sum.length];
        for (int i = 0; i < out.length; i++) {
            out[i] = (float) sum[i];
        }
        return out;
    }

    /** Returns the real and imaginary part of the DFT at {@code frequency}, in cycles per sample. */
    public static double[] dftLiterally(float[] samples, double frequency) {
        double[] sum = new double[2];
        for (int n = 0; n < samples.length; n++) {
            sum[0] += samples[n] * Math.cos(2 * Math.PI * frequency * n);
            sum[1] -= samples[n] * Math.sin(2 * Math.PI * frequency * n);
        }
        return sum;
    }
}
