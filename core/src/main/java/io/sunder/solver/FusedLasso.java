package io.sunder.solver;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.solver.DouglasRachford.FALLING_ITERATIONS;
import static io.sunder.solver.DouglasRachford.FIRST_THRESHOLD;
import static io.sunder.solver.DouglasRachford.ITERATIONS_PER_GUESS;
import static io.sunder.solver.DouglasRachford.RELAXATION;

import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Wideband;
import io.sunder.prior.L1;
import java.util.Arrays;

/**
 * {@link DouglasRachford} for the l1 norm, exact convolution and one Gabor frame, ending on the step onto the mixture.
 * That norm treats each coefficient alone, so a frame can be analysed, shrunk and synthesised while it is in the cache,
 * and only the state is stored. It keeps no history.
 */
public final class FusedLasso implements Solver {
    private final Wideband wideband;
    private final GaborFrame frame;
    private final double threshold;
    private final Workers workers;
    /** The state of each source as a signal. */
    private final float[][] signals;

    private final Space[] spaces;

    /** What one thread works in: two signals, and one step's coefficients. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Space(
            float[] change, float[] sparse, Complexes state, Complexes correction, Complexes shrunk, Complexes gap) {}

    /** What one iteration does besides shrinking by {@code weight}, which has just fallen by {@code ratio}. */
    private record Pass(float weight, float ratio, boolean guesses, boolean measures, boolean ends) {}

    /** Takes the weight of the prior in each shrinkage, once it has fallen. */
    public FusedLasso(Wideband wideband, GaborFrame frame, double threshold, Workers workers) {
        this.wideband = wideband;
        this.frame = frame;
        this.threshold = threshold;
        this.workers = workers;
        int length = frame.lanes().length() + frame.size() * LANES, count = frame.bins() * LANES;
        signals = new float[wideband.transfer().sourceCount()][length];
        spaces = new Space[workers.count()];
        Arrays.setAll(
                spaces,
                worker -> new Space(
                        new float[length],
                        new float[length],
                        new Complexes(count),
                        new Complexes(count),
                        new Complexes(count),
                        new Complexes(count)));
    }

    @Override
    public void solve(Problem problem, float[][] state, Iterations iterations) {
        workers.forEach(signals.length, (n, worker) -> {
            frame.synthesise(state[2 * n], state[2 * n + 1], signals[n], spaces[worker].state());
            wideband.load(n, signals[n]);
        });
        int falling = Math.min(FALLING_ITERATIONS, iterations.left());
        double weight = FIRST_THRESHOLD * threshold, fall = Math.pow(FIRST_THRESHOLD, -1.0 / falling);
        for (boolean settled = false; iterations.remain(); ) {
            wideband.project(problem.lambda() / weight);
            double ratio = falling-- > 0 ? fall : 1;
            weight *= ratio;
            Pass pass = new Pass(
                    (float) weight,
                    (float) ratio,
                    (iterations.done() + 1) % ITERATIONS_PER_GUESS == 0,
                    iterations.checksNext(),
                    settled || iterations.left() == 1);
            double[] distances = new double[signals.length], norms = new double[signals.length];
            workers.forEach(signals.length, (n, worker) -> run(pass, n, state, distances, norms, spaces[worker]));
            iterations.count();
            if (pass.ends()) {
                return;
            }
            settled = pass.measures()
                    && iterations.tolerates(Math.sqrt(Arrays.stream(distances).sum()
                            / Arrays.stream(norms).sum()));
            if (pass.guesses()) {
                wideband.guessUnobserved();
                workers.forEach(signals.length, (n, worker) -> wideband.load(n, signals[n]));
            }
        }
    }

    /** Takes source n from the step onto the mixture to the next, and loads its state, or what is shrunk for a guess. */
    private void run(Pass pass, int n, float[][] planes, double[] distances, double[] norms, Space space) {
        float[] signal = signals[n], re = planes[2 * n], im = planes[2 * n + 1];
        Complexes state = space.state(), correction = space.correction(), shrunk = space.shrunk();
        wideband.unload(n, space.change());
        Rows.combine(space.change(), 1, space.change(), -1, signal);
        frame.lanes().extend(space.change(), frame.margin());
        Rows.clear(signal);
        if (pass.guesses()) {
            Rows.clear(space.sparse());
        }
        int count = state.length();
        float[] norm = new float[pass.measures() ? count : 0], distance = new float[norm.length];
        for (int step = 0; step < frame.steps(); step++) {
            int at = step * frame.hop() * LANES;
            frame.fft().analyse(space.change(), at, correction.re(), correction.im(), 0);
            System.arraycopy(re, step * count, state.re(), 0, count);
            System.arraycopy(im, step * count, state.im(), 0, count);
            if (pass.ends()) {
                combine(state, 1, state, 1, correction);
            } else {
                combine(shrunk, 1, state, 1 + pass.ratio(), correction);
                L1.softThreshold(shrunk.re(), shrunk.im(), pass.weight(), 0, count);
                if (pass.measures()) {
                    combine(space.gap(), 1, state, 1, correction);
                    Rows.addPower(norm, space.gap());
                    combine(space.gap(), 1, space.gap(), -1, shrunk);
                    Rows.addPower(distance, space.gap());
                }
                combine(state, 1 - RELAXATION, state, 1 - RELAXATION - pass.ratio(), correction);
                combine(state, 1, state, RELAXATION, shrunk);
            }
            System.arraycopy(state.re(), 0, re, step * count, count);
            System.arraycopy(state.im(), 0, im, step * count, count);
            frame.fft().addSynthesis(state.re(), state.im(), 0, signal, at);
            if (pass.guesses()) {
                frame.fft().addSynthesis(shrunk.re(), shrunk.im(), 0, space.sparse(), at);
            }
        }
        norms[n] = Rows.sum(norm);
        distances[n] = Rows.sum(distance);
        frame.lanes().fold(signal, frame.margin());
        if (pass.guesses()) {
            frame.lanes().fold(space.sparse(), frame.margin());
        }
        wideband.load(n, pass.guesses() ? space.sparse() : signal);
    }

    private static void combine(Complexes into, float p, Complexes a, float q, Complexes b) {
        Rows.combine(into.re(), p, a.re(), q, b.re());
        Rows.combine(into.im(), p, a.im(), q, b.im());
    }
}
