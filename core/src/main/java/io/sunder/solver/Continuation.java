package io.sunder.solver;

/** Runs a solver for lambdas that fall tenfold from {@code start} to the problem's, each from the last result. */
public record Continuation(Solver solver, double start) implements Solver {
    @Override
    public void solve(Problem problem, float[][] coefficients, Iterations iterations) {
        int stages = 1 + (int) Math.max(0, Math.round(Math.log10(start / problem.lambda())));
        for (int left = stages; left > 0; left--) {
            iterations.startStage(left);
            solver.solve(problem.withLambda(problem.lambda() * Math.pow(10, left - 1)), coefficients, iterations);
        }
    }
}
