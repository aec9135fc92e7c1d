package io.sunder.solver;

import static io.sunder.solver.DouglasRachford.ITERATIONS_PER_GUESS;
import static io.sunder.solver.DouglasRachford.RELAXATION;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.mixing.FramewiseMixing;
import io.sunder.prior.L1;

/**
 * {@link DouglasRachford} for the l1 norm, ending on the step onto the mixture. That norm treats each coefficient alone,
 * so an iteration is one pass over the frames, and only the state is stored. It keeps no history.
 */
public final class FusedLasso implements Solver {
    private final FramewiseMixing mixing;
    private final double threshold;

    /** Takes the weight of the prior in each shrinkage, once it has fallen. */
    public FusedLasso(FramewiseMixing mixing, double threshold) {
        this.mixing = mixing;
        this.threshold = threshold;
    }

    @Override
    public void solve(Problem problem, float[][] state, Iterations iterations) {
        mixing.start(state);
        FallingThreshold falling = new FallingThreshold(threshold, iterations.left());
        Pass pass = new Pass(falling, state.length / 2, mixing.stepLength());
        for (boolean settled = false; !settled && iterations.left() > 1; iterations.count()) {
            double slack = problem.lambda() / falling.weight();
            falling.fall();
            pass.measures = iterations.checksNext();
            mixing.iterate(state, slack, (iterations.done() + 1) % ITERATIONS_PER_GUESS == 0, pass);
            settled = pass.measures && iterations.tolerates(pass.takeMovement());
        }
        mixing.finish(state, problem.lambda() / falling.weight());
        iterations.count();
    }

    /** Shrinks by a weight that has just fallen by a ratio, and if it measures, sums how far that is from the fit. */
    private static final class Pass implements FramewiseMixing.Update {
        private final FallingThreshold falling;
        boolean measures;
        // These are for each source, which has one thread.
        private final Complexes[] gaps;
        private final float[][] norms;
        private final float[][] distances;

        Pass(FallingThreshold falling, int sources, int length) {
            this.falling = falling;
            gaps = Complexes.several(sources, length);
            norms = new float[sources][length];
            distances = new float[sources][length];
        }

        @Override
        public void apply(int source, Complexes state, Complexes correction, Complexes shrunk) {
            float ratio = falling.ratio();
            combine(shrunk, 1, state, 1 + ratio, correction);
            L1.softThreshold(shrunk.re(), shrunk.im(), (float) falling.weight(), 0, shrunk.length());
            Complexes gap = gaps[source];
            if (measures) {
                combine(gap, 1, state, 1, correction);
                Rows.addPower(norms[source], gap);
                combine(gap, 1, gap, -1, shrunk);
                Rows.addPower(distances[source], gap);
            }
            combine(state, 1 - RELAXATION, state, 1 - RELAXATION - ratio, correction);
            combine(state, 1, state, RELAXATION, shrunk);
        }

        double takeMovement() {
            double distance = 0, norm = 0;
            for (int n = 0; n < norms.length; n++) {
                distance += Rows.sum(distances[n]);
                norm += Rows.sum(norms[n]);
                Rows.clear(distances[n]);
                Rows.clear(norms[n]);
            }
            return Math.sqrt(distance / norm);
        }
    }

    private static void combine(Complexes into, float p, Complexes a, float q, Complexes b) {
        Rows.combine(into.re(), p, a.re(), q, b.re());
        Rows.combine(into.im(), p, a.im(), q, b.im());
    }
}
