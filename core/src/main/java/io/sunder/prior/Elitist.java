package io.sunder.prior;

import io.sunder.exec.Workers;
import java.util.Arrays;

/**
 * The Elitist Lasso's penalty: half the sum, over time and frequency, of the squared sum of the sources' moduli. It
 * makes the sources compete for each point, and never silences them all.
 */
public final class Elitist implements Prior {
    private static final int PIECE = 512;

    private final Workers workers;
    private final Workers.Task shrinkPiece = this::shrinkPiece;
    /** [source][point], indexed like the coefficients so that the loops vectorise. */
    private final float[][] moduli;

    private final float[] sums;
    private final float[] thresholds;
    private float[][] current = new float[0][];
    private double weight;

    /** Serves planes of {@code points} coefficients. */
    public Elitist(int sources, int points, Workers workers) {
        this.workers = workers;
        moduli = new float[sources][points];
        sums = new float[points];
        thresholds = new float[points];
    }

    @Override
    public void shrink(float[][] coefficients, double weight) {
        current = coefficients;
        this.weight = weight;
        workers.forEach((sums.length + PIECE - 1) / PIECE, shrinkPiece);
    }

    /** The threshold is the largest, over k, of weight / (1 + k weight) times the sum of the k largest moduli. */
    private void shrinkPiece(int piece, int worker) {
        int from = piece * PIECE, to = Math.min(sums.length, from + PIECE);
        for (int n = 0; n < moduli.length; n++) {
            measure(current[2 * n], current[2 * n + 1], moduli[n], from, to);
            for (int rank = 0; rank < n; rank++) {
                order(moduli[rank], moduli[n], from, to);
            }
        }
        Arrays.fill(sums, from, to, 0);
        Arrays.fill(thresholds, from, to, 0);
        for (int k = 1; k <= moduli.length; k++) {
            include(moduli[k - 1], sums, (float) (weight / (1 + k * weight)), thresholds, from, to);
        }
        for (int n = 0; n < moduli.length; n++) {
            measure(current[2 * n], current[2 * n + 1], sums, from, to);
            softThreshold(current[2 * n], current[2 * n + 1], sums, thresholds, from, to);
        }
    }

    private static void measure(float[] re, float[] im, float[] moduli, int from, int to) {
        for (int i = from; i < to; i++) {
            moduli[i] = (float) Math.sqrt(re[i] * re[i] + im[i] * im[i]);
        }
    }

    private static void order(float[] larger, float[] smaller, int from, int to) {
        for (int i = from; i < to; i++) {
            float first = larger[i], second = smaller[i];
            larger[i] = Math.max(first, second);
            smaller[i] = Math.min(first, second);
        }
    }

    private static void include(float[] moduli, float[] sums, float share, float[] thresholds, int from, int to) {
        for (int i = from; i < to; i++) {
            float sum = sums[i] + moduli[i];
            sums[i] = sum;
            thresholds[i] = Math.max(thresholds[i], share * sum);
        }
    }

    private static void softThreshold(float[] re, float[] im, float[] moduli, float[] thresholds, int from, int to) {
        for (int i = from; i < to; i++) {
            float gain = Math.max(0, 1 - thresholds[i] / (moduli[i] + Float.MIN_NORMAL));
            re[i] *= gain;
            im[i] *= gain;
        }
    }

    @Override
    public double penalty(float[][] coefficients) {
        double total = 0;
        for (int i = 0; i < sums.length; i++) {
            double sum = 0;
            for (int plane = 0; plane < coefficients.length; plane += 2) {
                float re = coefficients[plane][i], im = coefficients[plane + 1][i];
                sum += Math.sqrt(re * re + im * im);
            }
            total += sum * sum;
        }
        return total / 2;
    }
}
