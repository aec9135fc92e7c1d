package io.sunder.method.lasso;

import io.sunder.mixing.Mixing;
import io.sunder.solver.Problem;

/** How a prior's weight relates to the data, which differs with how its penalty grows. */
enum Penalty {
    /** Grows as the coefficients do, like the l1 norm. Weights are relative to the least that silences them all. */
    NORM,
    /** Grows with their square, as the fit does. Weights are plain numbers, since the filters' mean energy is 1. */
    SQUARED;

    /** Only keeps a rough first estimate from blowing up where the filters have no energy. */
    private static final double ROUGH_SLACK = 1e-3;

    /** Returns what lambda is relative to. */
    double unit(Mixing mixing) {
        if (this == SQUARED) {
            return 1;
        }
        float[][] gradient = mixing.newCoefficients();
        mixing.gradient(mixing.newCoefficients(), gradient);
        float largest = Float.MIN_NORMAL;
        for (int plane = 0; plane < gradient.length; plane += 2) {
            float[] re = gradient[plane], im = gradient[plane + 1];
            for (int i = 0; i < re.length; i++) {
                largest = Math.max(largest, re[i] * re[i] + im[i] * im[i]);
            }
        }
        return Math.sqrt(largest);
    }

    /** Returns the prior's weight with which ADMM converges fastest, for {@code count} coefficients. */
    double threshold(Problem problem, Mixing.Projecting mixing, int sources, double count) {
        if (this == SQUARED) {
            return 0.5;
        }
        float[][] rough = mixing.newCoefficients();
        mixing.project(rough, ROUGH_SLACK * sources);
        // A band that holds next to nothing still needs a threshold above zero.
        return Math.max(3 * problem.prior().penalty(rough) / count, 1e-3 * problem.lambda());
    }
}
