package io.sunder.solver;

import io.sunder.exec.Workers;

/**
 * FISTA (Beck and Teboulle 2009): a gradient step of 1/L from an extrapolated point, then the prior's shrinkage. The
 * objective's excess falls as 1/k^2, at one gradient an iteration. Without the extrapolation it is ISTA, and 1/k.
 */
public final class Fista implements Solver {
    private final double lipschitz;
    private final boolean extrapolating;
    private final Planes planes;

    /** @param lipschitz L, at least the largest eigenvalue of T*T */
    public Fista(double lipschitz, boolean extrapolating, Workers workers) {
        this.lipschitz = lipschitz;
        this.extrapolating = extrapolating;
        planes = new Planes(workers);
    }

    @Override
    public void solve(Problem problem, float[][] coefficients, Iterations iterations) {
        double step = 1 / lipschitz;
        float[][] ahead = problem.mixing().newCoefficients();
        float[][] next = problem.mixing().newCoefficients();
        planes.copy(coefficients, ahead);
        for (double tau = 1; iterations.remain(); ) {
            problem.mixing().gradient(ahead, next);
            planes.combine(next, 1, ahead, -step, next);
            problem.prior().shrink(next, step * problem.lambda());
            iterations.record(problem, next, coefficients, next);
            double nextTau = (1 + Math.sqrt(1 + 4 * tau * tau)) / 2;
            double momentum = extrapolating ? (tau - 1) / nextTau : 0;
            planes.combine(ahead, 1 + momentum, next, -momentum, coefficients);
            planes.copy(next, coefficients);
            tau = nextTau;
        }
    }
}
