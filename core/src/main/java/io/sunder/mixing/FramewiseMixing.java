package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * {@link GaborMixing}'s step onto the mixture for one frame, handed out a few frames at a time, so that a solver can work
 * on them and have them synthesised again while they are in the cache.
 */
public final class FramewiseMixing {
    /** A solver's work on one step of a source. */
    public interface Update {
        /** Renews {@code state}, given what the step onto the mixture adds to it, and sets the best guess so far. */
        void apply(int source, Complexes state, Complexes correction, Complexes guess);
    }

    private final Wideband wideband;
    private final GaborFrame frame;
    private final Workers workers;
    /** The state of each source as a signal. */
    private final float[][] signals;

    private final Space[] spaces;

    // Tasks are made once, since making one allocates.
    private final Workers.Task updateSource = this::updateSource;
    private final Workers.Task loadState = this::loadState;
    private float[][] planes = {};
    private boolean guesses;
    private Update update = (source, state, correction, guess) -> {};

    /** What one thread works in: two signals, and one step's coefficients. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Space(float[] change, float[] guessed, Complexes state, Complexes correction, Complexes guess) {}

    public FramewiseMixing(Wideband wideband, GaborFrame frame, Workers workers) {
        this.wideband = wideband;
        this.frame = frame;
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
                        new Complexes(count)));
    }

    /** Returns the number of coefficients in a step. */
    public int stepLength() {
        return frame.bins() * LANES;
    }

    /** Takes the state that the first {@link #iterate} starts from. */
    public void start(float[][] state) {
        workers.forEach(signals.length, (n, worker) -> {
            frame.synthesise(state[2 * n], state[2 * n + 1], signals[n], spaces[worker].state());
            wideband.load(n, signals[n]);
        });
    }

    /** Steps onto the mixture and updates the state; if it {@code guesses}, renews what is unobserved too. */
    public void iterate(float[][] state, double slack, boolean guesses, Update update) {
        planes = state;
        this.guesses = guesses;
        this.update = update;
        wideband.project(slack);
        workers.forEach(signals.length, updateSource);
        if (guesses) {
            wideband.guessUnobserved();
            workers.forEach(signals.length, loadState);
        }
    }

    /** Steps the state onto the mixture, and leaves it there. */
    public void finish(float[][] state, double slack) {
        wideband.project(slack);
        workers.forEach(signals.length, (n, worker) -> {
            Space space = spaces[worker];
            unloadChange(n, space.change());
            frame.addAnalysis(space.change(), state[2 * n], state[2 * n + 1], space.correction());
        });
    }

    private void unloadChange(int n, float[] change) {
        wideband.unload(n, change);
        Rows.combine(change, 1, change, -1, signals[n]);
    }

    private void loadState(int n, int worker) {
        wideband.load(n, signals[n]);
    }

    private void updateSource(int n, int worker) {
        Space space = spaces[worker];
        float[] signal = signals[n], re = planes[2 * n], im = planes[2 * n + 1];
        Complexes state = space.state(), correction = space.correction(), guess = space.guess();
        unloadChange(n, space.change());
        frame.lanes().extend(space.change(), frame.margin());
        Rows.clear(signal);
        if (guesses) {
            Rows.clear(space.guessed());
        }
        int count = state.length();
        for (int step = 0; step < frame.steps(); step++) {
            int at = step * frame.hop() * LANES;
            frame.fft().analyse(space.change(), at, correction.re(), correction.im(), 0);
            System.arraycopy(re, step * count, state.re(), 0, count);
            System.arraycopy(im, step * count, state.im(), 0, count);
            update.apply(n, state, correction, guess);
            System.arraycopy(state.re(), 0, re, step * count, count);
            System.arraycopy(state.im(), 0, im, step * count, count);
            frame.fft().addSynthesis(state.re(), state.im(), 0, signal, at);
            if (guesses) {
                frame.fft().addSynthesis(guess.re(), guess.im(), 0, space.guessed(), at);
            }
        }
        frame.lanes().fold(signal, frame.margin());
        if (guesses) {
            frame.lanes().fold(space.guessed(), frame.margin());
        }
        wideband.load(n, guesses ? space.guessed() : signal);
    }
}
