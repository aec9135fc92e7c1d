package io.sunder.solver;

import io.sunder.mixing.Mixing;
import io.sunder.prior.Prior;

/** Minimise over c the mixing model's fit 1/2 |x - T c|^2 plus {@code lambda} times the prior's penalty. */
public record Problem(Mixing mixing, Prior prior, double lambda) {
    /** Returns the objective at {@code coefficients}, and overwrites {@code scratch}. */
    public double objective(float[][] coefficients, float[][] scratch) {
        return mixing.gradient(coefficients, scratch) + lambda * prior.penalty(coefficients);
    }

    public Problem withLambda(double other) {
        return new Problem(mixing, prior, other);
    }
}
