package io.sunder.solver;

import static io.sunder.solver.DouglasRachford.FALLING_ITERATIONS;
import static io.sunder.solver.DouglasRachford.FIRST_THRESHOLD;
import static io.sunder.solver.DouglasRachford.ITERATIONS_PER_GUESS;
import static io.sunder.solver.DouglasRachford.RELAXATION;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.mixing.FramewiseMixing;
import io.sunder.prior.L1;
import java.util.Arrays;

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
        int falling = Math.min(FALLING_ITERATIONS, iterations.left());
        double weight = FIRST_THRESHOLD * threshold, fall = Math.pow(FIRST_THRESHOLD, -1.0 / falling);
        for (boolean settled = false; !settled && iterations.left() > 1; iterations.count()) {
            double slack = problem.lambda() / weight, ratio = falling-- > 0 ? fall : 1;
            weight *= ratio;
            int measured = iterations.checksNext() ? mixing.stepLength() : 0;
            Pass pass = new Pass((float) weight, (float) ratio, state.length / 2, measured);
            mixing.iterate(state, slack, (iterations.done() + 1) % ITERATIONS_PER_GUESS == 0, pass);
            settled = measured > 0 && iterations.tolerates(pass.movement());
        }
        mixing.iterate(
                state,
                problem.lambda() / weight,
                false,
                (source, own, correction, guess) -> combine(own, 1, own, 1, correction));
        iterations.count();
    }

    /** Shrinks by a weight that has just fallen by a ratio, and sums how far that is from the fit unless it has no room to. */
    private static final class Pass implements FramewiseMixing.Update {
        private final float weight;
        private final float ratio;
        // These are for each source, which has one thread.
        private final Complexes[] gaps;
        private final float[][] norms;
        private final float[][] distances;

        Pass(float weight, float ratio, int sources, int measured) {
            this.weight = weight;
            this.ratio = ratio;
            gaps = Complexes.several(sources, measured);
            norms = new float[sources][measured];
            distances = new float[sources][measured];
        }

        @Override
        public void apply(int source, Complexes state, Complexes correction, Complexes shrunk) {
            combine(shrunk, 1, state, 1 + ratio, correction);
            L1.softThreshold(shrunk.re(), shrunk.im(), weight, 0, shrunk.length());
            Complexes gap = gaps[source];
            if (gap.length() > 0) {
                combine(gap, 1, state, 1, correction);
                Rows.addPower(norms[source], gap);
                combine(gap, 1, gap, -1, shrunk);
                Rows.addPower(distances[source], gap);
            }
            combine(state, 1 - RELAXATION, state, 1 - RELAXATION - ratio, correction);
            combine(state, 1, state, RELAXATION, shrunk);
        }

        double movement() {
            return Math.sqrt(Arrays.stream(distances).mapToDouble(Rows::sum).sum()
                    / Arrays.stream(norms).mapToDouble(Rows::sum).sum());
        }
    }

    private static void combine(Complexes into, float p, Complexes a, float q, Complexes b) {
        Rows.combine(into.re(), p, a.re(), q, b.re());
        Rows.combine(into.im(), p, a.im(), q, b.im());
    }
}
