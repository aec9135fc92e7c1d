package io.sunder.solver;

/** Minimises a {@link Problem}. */
public interface Solver {
    /** Improves {@code coefficients} in place, until {@code iterations} says to stop. */
    void solve(Problem problem, float[][] coefficients, Iterations iterations);
}
