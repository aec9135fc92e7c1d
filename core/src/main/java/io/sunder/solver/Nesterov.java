package io.sunder.solver;

import io.sunder.exec.Workers;

/**
 * Nesterov's accelerated scheme (2007), which extrapolates towards the minimiser of all its gradients' weighted sum. The
 * objective's excess falls as 1/k^2, at two gradients and two shrinkages an iteration.
 */
public final class Nesterov implements Solver {
    private final double lipschitz;
    private final Planes planes;

    public Nesterov(double lipschitz, Workers workers) {
        this.lipschitz = lipschitz;
        planes = new Planes(workers);
    }

    @Override
    public void solve(Problem problem, float[][] coefficients, Iterations iterations) {
        double gamma = 2 / lipschitz;
        // The start less the weighted sum of all gradients.
        float[][] anchor = problem.mixing().newCoefficients();
        float[][] next = problem.mixing().newCoefficients();
        float[][] gradient = problem.mixing().newCoefficients();
        planes.copy(coefficients, anchor);
        for (double kappa = 0; iterations.remain(); ) {
            double tau = (gamma + Math.sqrt(gamma * gamma + 4 * gamma * kappa)) / 2;
            planes.copy(anchor, next);
            problem.prior().shrink(next, kappa * problem.lambda());
            planes.combine(next, kappa / (kappa + tau), coefficients, tau / (kappa + tau), next);
            problem.mixing().gradient(next, gradient);
            planes.combine(next, 1, next, -1 / lipschitz, gradient);
            problem.prior().shrink(next, problem.lambda() / lipschitz);
            iterations.record(problem, next, coefficients, next);
            planes.copy(next, coefficients);
            problem.mixing().gradient(coefficients, gradient);
            planes.combine(anchor, 1, anchor, -tau, gradient);
            kappa += tau;
        }
    }
}
