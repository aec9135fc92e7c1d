package io.sunder.prior;

import io.sunder.exec.Workers;

/** The sum of the coefficients' moduli, whose proximity operator is the soft threshold. */
public final class L1 implements Prior {
    /** A loop that is called often, rather than one that runs long, is compiled early and vectorised. */
    private static final int PIECE = 2048;

    private final Workers workers;
    private final Workers.Task shrinkPair = this::shrinkPair;
    private float[][] current = new float[0][];
    private float threshold;

    public L1(Workers workers) {
        this.workers = workers;
    }

    @Override
    public void shrink(float[][] coefficients, double weight) {
        current = coefficients;
        threshold = (float) weight;
        workers.forEach(coefficients.length / 2, shrinkPair);
    }

    private void shrinkPair(int pair, int worker) {
        float[] re = current[2 * pair], im = current[2 * pair + 1];
        for (int from = 0; from < re.length; from += PIECE) {
            softThreshold(re, im, threshold, from, Math.min(re.length, from + PIECE));
        }
    }

    public static void softThreshold(float[] re, float[] im, float threshold, int from, int to) {
        for (int i = from; i < to; i++) {
            float modulus = (float) Math.sqrt(re[i] * re[i] + im[i] * im[i]);
            float gain = Math.max(0, 1 - threshold / (modulus + Float.MIN_NORMAL));
            re[i] *= gain;
            im[i] *= gain;
        }
    }

    @Override
    public double penalty(float[][] coefficients) {
        double sum = 0;
        for (int plane = 0; plane < coefficients.length; plane += 2) {
            float[] re = coefficients[plane], im = coefficients[plane + 1];
            for (int i = 0; i < re.length; i++) {
                sum += Math.sqrt(re[i] * re[i] + im[i] * im[i]);
            }
        }
        return sum;
    }
}
