package io.sunder.spatial;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.prior.Garrote;
import java.util.Arrays;

/**
 * Learns filters and sources together under exact convolution: it seeks filters of bounded length, and sources that are
 * sparse in time and frequency, whose mixture is the recording.
 *
 * <p>The sources follow Douglas-Rachford: a denoiser in turn with the step onto the mixture. What the denoiser removes
 * shows up as a residual, and every second iteration the filters take a least-squares step towards explaining it. Across
 * a source's direction that step is free, and turns the filters towards the source. Along it the step must be causal, so
 * that it moves late echoes from the source into the filters and cannot colour the source instead.
 *
 * <p>The denoiser is no proximity operator, so there is no objective to watch, and the number of iterations is fixed.
 * One costs a Gabor analysis and synthesis and two long FFTs per source; a step of the filters, two for each filter.
 */
final class Refinement {
    /** The sources need this many iterations to follow a step of the filters; with fewer the two oscillate. */
    private static final int LEARN_EVERY = 2;

    private static final int GUESS_EVERY = 4;
    /** The slack, relative to how well the microphones tell the sources apart in a band. */
    private static final float FIRST_SLACK = 0.1f;

    private static final float LAST_SLACK = 0.03f;
    /** Single precision inverts nothing finer. */
    private static final float LEAST_SLACK = 2e-4f;
    /** A source's power is resolved about as finely as the filters are; a coarser one makes the steps overshoot. */
    private static final double FINE_HZ = 8;
    /** The share of the coarse power that damps the steps in the gaps between a source's harmonics. */
    private static final float DAMPING = 0.5f;
    /** The share of the residual's power that is added to a source's, which bounds every step. */
    private static final float CAUTION = 0.25f;
    /** What the farthest taps lose in each step, which keeps noise from gathering there. */
    private static final double LEAK = 0.1;
    /** Earlier echoes than this, in seconds, cannot be told from the source's own pitch and colour. */
    private static final double FIRST_ECHO = 0.02;

    private static final double LAST_ECHO = 0.3;

    /** The share of each neighbouring frame in the energy that the denoiser sees. */
    private static final float NEIGHBOUR = 0.25f;
    /** Sources that start from nothing get this many iterations first, from this many times the threshold. */
    private static final int SETTLING = 12;

    private static final double SETTLING_THRESHOLD = 5;

    private final Model model;
    private final Workers workers;
    /** Alone, a source is fixed by the mixture, and what the denoiser removes is the gradient itself. */
    private final boolean alone;
    /** [worker]. */
    private final Garrote[] garrotes;
    /** The Douglas-Rachford multipliers, as [source][sample in lanes]. */
    private final float[][] duals;

    private final float[] filterWindow;
    private final float[] echoWindow;
    // These hold a value for each group of bins, the last three for each source.
    private final float[] contrast;
    private final float[] slacks;
    private final float[] residualPower;
    private final float[][] steps;
    private final float[][] dampings;
    private final float[][] gains;

    private Refinement(TrainingAudio digest, InitialSource[] sketches, Plan plan, Workers workers) {
        int window = GaborFrame.sizeNear(plan.window(), digest.sampleRate());
        this.workers = workers;
        model = new Model(digest, sketches, plan, window, workers);
        alone = sketches.length == 1;
        GaborFrame frame = new GaborFrame(model.lanes, Window.HANN, window, window / 4);
        garrotes = new Garrote[workers.count()];
        Arrays.setAll(garrotes, i -> new Garrote(frame, NEIGHBOUR));
        duals = new float[sketches.length][model.spaces[0].signal.length];
        filterWindow = filterWindow();
        echoWindow = echoWindow(plan.echoStep(), digest.sampleRate());
        contrast = model.newGroups();
        slacks = model.newGroups();
        residualPower = model.newGroups();
        steps = new float[sketches.length][slacks.length];
        dampings = new float[sketches.length][slacks.length];
        gains = new float[sketches.length][slacks.length];
        model.forEachSlab((slab, scratch) -> slab.measureContrast(contrast, scratch));
        model.spaces[0].groups.smooth(contrast, contrast, Model.COARSE_HZ);
    }

    /** Returns the model that grows from a sketch of each source. */
    static Model of(TrainingAudio digest, InitialSource[] sketches, Plan plan, Job job) {
        Refinement refinement = new Refinement(digest, sketches, plan, job.workers());
        refinement.factor(FIRST_SLACK);
        refinement.model.forEachSlab(BinBlock::project);
        if (sketches[0].signal().length == 0) {
            refinement.settle(plan.threshold());
        }
        refinement.run(plan, job);
        return refinement.model;
    }

    /** Finds sources for filters that came without any, before they can mislead those filters. */
    private void settle(double threshold) {
        for (int i = 0; i < SETTLING; i++) {
            iterate(i, between(SETTLING_THRESHOLD * threshold, threshold, (double) i / SETTLING));
        }
    }

    private void iterate(int iteration, float threshold) {
        workers.forEach(duals.length, (n, worker) -> denoise(n, threshold, worker));
        model.forEachSlab(BinBlock::project);
        if (iteration % GUESS_EVERY == 0) {
            workers.forEach(model.microphones, (m, worker) -> model.spaces[worker].guessUnobserved(m));
        }
    }

    private void run(Plan plan, Job job) {
        for (int i = 0; i < plan.iterations(); i++) {
            double progress = i / Math.max(1.0, plan.iterations() - 1);
            iterate(i, between(plan.threshold(), plan.threshold() / 2, progress));
            if ((alone || (i + 1) % LEARN_EVERY == 0) && i + 1 < plan.iterations()) {
                learn();
                factor(between(FIRST_SLACK, LAST_SLACK, progress));
                if (alone) {
                    model.forEachSlab(BinBlock::project);
                }
            }
            job.reached((i + 1.0) / plan.iterations());
        }
    }

    private static float between(double first, double last, double progress) {
        return (float) (first * Math.pow(last / first, progress));
    }

    private void factor(float slack) {
        Rows.scaled(slacks, slack, contrast);
        Rows.add(slacks, LEAST_SLACK);
        model.forEachSlab((slab, scratch) -> slab.factor(slacks, scratch));
    }

    private void denoise(int n, float threshold, int worker) {
        Model.Space space = model.spaces[worker];
        space.unload(slab -> slab.sources[n]);
        Rows.addScaled(duals[n], 1, space.signal);
        garrotes[worker].denoise(duals[n], threshold, space.signal);
        if (alone) {
            Rows.clear(duals[n]);
        } else {
            Rows.addScaled(duals[n], -1, space.signal);
            Rows.addScaled(space.signal, -1, duals[n]);
        }
        space.load(slab -> slab.sources[n]);
    }

    private void learn() {
        model.forEachSlab((slab, scratch) -> slab.measure(residualPower, scratch, slab.residual));
        workers.forEach(duals.length, (n, worker) -> {
            Model.Space space = model.spaces[worker];
            chooseSteps(n, space);
            for (BinBlock slab : model.slabs) {
                slab.descend(n, steps[n], gains[n], space.scratch);
            }
            space.taper(slab -> slab.echoes[n], echoWindow);
            for (BinBlock slab : model.slabs) {
                slab.addEchoes(n, space.scratch);
            }
        });
        int microphones = model.microphones;
        workers.forEach(
                duals.length * microphones,
                (k, worker) -> model.spaces[worker].taper(
                        slab -> slab.filters[k / microphones][k % microphones], filterWindow));
    }

    private void chooseSteps(int n, Model.Space space) {
        float[] step = steps[n], gain = gains[n];
        for (BinBlock slab : model.slabs) {
            slab.measure(step, space.scratch, slab.sources[n]);
            slab.measure(gain, space.scratch, slab.filters[n]);
        }
        Rows.addScaled(step, CAUTION, residualPower);
        space.groups.smooth(dampings[n], step, Model.COARSE_HZ);
        space.groups.smooth(step, step, FINE_HZ);
        Rows.addScaled(step, DAMPING, dampings[n]);
        Rows.reciprocal(step, step, Model.FLOOR * (float) (Rows.sum(step) / step.length) + Spectra.SILENCE);
        space.groups.smooth(gain, gain, Model.COARSE_HZ);
        Rows.reciprocalRoot(gain, gain, Model.FLOOR);
    }

    private float[] filterWindow() {
        float[] taps = new float[model.lead + model.tail];
        for (int lag = -model.lead; lag < model.tail; lag++) {
            double far = lag < 0 ? -lag / (double) model.lead : lag / (double) model.tail;
            taps[model.lead + lag] = (float) ((1 - LEAK * far * far) * Math.min(1, 4 * (1 - far)));
        }
        return wrapped(taps, model.lead);
    }

    private float[] echoWindow(float step, int sampleRate) {
        float[] taps = new float[Math.min(model.tail, (int) (LAST_ECHO * sampleRate))];
        for (int lag = 0; lag < taps.length; lag++) {
            double rise = Math.max(0, Math.min(1, 2 * (lag / (FIRST_ECHO * sampleRate) - 1)));
            taps[lag] = (float) (step * rise * (1 - (double) lag / taps.length));
        }
        return wrapped(taps, 0);
    }

    private float[] wrapped(float[] taps, int zero) {
        float[] signal = new float[duals[0].length];
        model.wrap(signal, taps, zero);
        return signal;
    }
}
