package io.sunder.solver;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Mixing;

/**
 * Relaxed Douglas-Rachford splitting, which is ADMM: shrink, reflect, step onto the mixture, reflect, average. The step
 * inverts the mixing exactly, so a small lambda does not slow it and it needs no continuation. An iteration costs about
 * one gradient.
 */
public final class DouglasRachford implements Solver {
    static final float RELAXATION = 1.7f;
    static final int ITERATIONS_PER_GUESS = 4;

    private final Planes planes;
    private final double threshold;
    private final boolean sparse;

    /**
     * @param threshold the weight of the prior in each shrinkage, once it has fallen
     * @param sparse whether to end on a shrinkage, which leaves exact zeros, rather than on the step onto the mixture
     */
    public DouglasRachford(double threshold, boolean sparse, Workers workers) {
        this.sparse = sparse;
        this.threshold = threshold;
        planes = new Planes(workers);
    }

    @Override
    public void solve(Problem problem, float[][] coefficients, Iterations iterations) {
        if (!(problem.mixing() instanceof Mixing.Projecting mixing)) {
            throw new IllegalArgumentException("Douglas-Rachford needs a model that can step onto the mixture");
        }
        float[][] state = mixing.newCoefficients();
        float[][] fitted = mixing.newCoefficients();
        planes.copy(coefficients, state);
        planes.copy(coefficients, fitted);
        FallingThreshold falling = new FallingThreshold(threshold, iterations.left());
        Planes.Piece reflect = (p, from, to) -> {
            // The state lies off the fit by the weight times a gradient, so that distance falls with it.
            float ratio = falling.ratio();
            if (ratio < 1) {
                Rows.combine(state[p], ratio, state[p], 1 - ratio, fitted[p], from, to);
            }
            Rows.combine(coefficients[p], 2, fitted[p], -1, state[p], from, to);
        };
        Planes.Piece relax = (p, from, to) -> {
            Rows.combine(fitted[p], RELAXATION, coefficients[p], -RELAXATION, fitted[p], from, to);
            Rows.combine(state[p], 1, state[p], 1, fitted[p], from, to);
            System.arraycopy(state[p], from, fitted[p], from, to - from);
        };
        while (iterations.remain()) {
            mixing.project(fitted, problem.lambda() / falling.weight());
            falling.fall();
            planes.forEachPiece(coefficients, reflect);
            problem.prior().shrink(coefficients, falling.weight());
            // The two agree at the solution, so their distance is the state's movement.
            iterations.record(problem, coefficients, coefficients, fitted);
            if (!iterations.remain()) {
                planes.copy(sparse ? coefficients : fitted, coefficients);
                return;
            }
            if (iterations.done() % ITERATIONS_PER_GUESS == 0) {
                mixing.guessUnobserved(coefficients);
            }
            planes.forEachPiece(coefficients, relax);
        }
    }
}
