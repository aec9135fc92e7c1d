package io.sunder.solver;

import io.sunder.exec.Workers;
import io.sunder.mixing.Mixing;

/**
 * Lowers a mixing model's fit plus half the sum of ridge c^2, with a ridge for each coefficient, by diagonally
 * preconditioned conjugate gradients. It stops after a given number of steps, each of which costs a gradient.
 */
public final class ConjugateGradients {
    private final Mixing mixing;
    private final Curvature curvature;
    private final Planes planes;
    private final float[][] gradient;
    private final float[][] direction;
    private final float[][] bent;
    private final float[][] scratch;

    /** Serves the mixture that the model observes now. */
    public ConjugateGradients(Mixing mixing, Workers workers) {
        this.mixing = mixing;
        curvature = new Curvature(mixing, workers);
        planes = new Planes(workers);
        gradient = mixing.newCoefficients();
        direction = mixing.newCoefficients();
        bent = mixing.newCoefficients();
        scratch = mixing.newCoefficients();
    }

    /** Moves {@code coefficients} in place; {@code diagonal} is about that of T*T plus the ridge, and positive. */
    public void improve(float[][] coefficients, float[][] ridge, float[][] diagonal, int steps) {
        mixing.gradient(coefficients, gradient);
        addProducts(gradient, ridge, coefficients);
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; step < steps; step++) {
            for (int plane = 0; plane < scratch.length; plane++) {
                divide(gradient[plane], diagonal[plane], scratch[plane]);
            }
            double slope = planes.dot(gradient, scratch);
            if (!(slope > 0)) {
                return;
            }
            planes.combine(direction, slope / last, direction, -1, scratch);
            curvature.apply(direction, bent, scratch);
            addProducts(bent, ridge, direction);
            double distance = slope / planes.dot(direction, bent);
            planes.combine(coefficients, 1, coefficients, distance, direction);
            planes.combine(gradient, 1, gradient, distance, bent);
            last = slope;
        }
    }

    private static void divide(float[] values, float[] by, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = values[i] / by[i];
        }
    }

    private static void addProducts(float[][] sums, float[][] a, float[][] b) {
        for (int plane = 0; plane < sums.length; plane++) {
            float[] sum = sums[plane], x = a[plane], y = b[plane];
            for (int i = 0; i < sum.length; i++) {
                sum[i] += x[i] * y[i];
            }
        }
    }
}
