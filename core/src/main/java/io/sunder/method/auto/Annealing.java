package io.sunder.method.auto;

import io.sunder.audio.Filters;
import io.sunder.dsp.Energy;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.prior.Garrote;
import io.sunder.wideband.Denoiser;
import io.sunder.wideband.FilterCorrection;
import io.sunder.wideband.FilterUpdate;
import io.sunder.wideband.GarroteDenoiser;
import io.sunder.wideband.Iterate;
import io.sunder.wideband.ModalStep;
import io.sunder.wideband.Schedule;
import io.sunder.wideband.WidebandIteration;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of the {@link WidebandIteration} with known filters and the garrote, from a high threshold to a low one. */
public final class Annealing {
    /** The first threshold, relative to a typical coefficient. */
    private static final double FIRST = 4.5;
    /** Low enough to keep what a good guess has found. */
    private static final double FIRST_AFTER_GUESS = 0.8;
    /** With less, the slack in noise is so large that the data step hardly moves. */
    private static final double FIRST_LEARNT = 0.3;

    private static final double FIRST_CORRECTING = 0.5;
    /** A reflection a little short of whole lets the denoiser's early errors fade. */
    private static final double REFLECTION = 0.9;

    private static final float NEIGHBOUR = 0.1f;
    private static final int GAP_ITERATIONS = 5;

    private final Iterate iterate;
    private final ModalStep dataStep;
    private final Filters filters;
    private final GarroteDenoiser denoiser;
    private final Schedule schedule;
    private final WidebandIteration iteration;
    private int done;
    /** Set once the filters have been found wrong. */
    private @Nullable FilterCorrection correction;

    /** Starts from the proposed sources, which are silent unless {@code guessed}. Each source then needs its frame. */
    public Annealing(Iterate iterate, ModalStep dataStep, Filters filters, int iterations, boolean guessed) {
        this.iterate = iterate;
        this.dataStep = dataStep;
        this.filters = filters;
        // It ends near the error that is left, which grows with the share of the sources that no microphone sees.
        double unseen = Math.max(0, 1 - (double) filters.microphoneCount() / filters.sourceCount());
        double last = 0.03 + 1.05 * unseen * unseen;
        schedule = new Schedule(iterations, guessed ? Math.max(FIRST_AFTER_GUESS, 2 * last) : FIRST, last);
        // Long strides cross what is unseen quickly, but ring in what is seen.
        double relaxation = Math.min(1.8, 1.4 + 0.8 * unseen);
        denoiser = new GarroteDenoiser(filters.sourceCount(), REFLECTION, relaxation, !differOnlyInLevel(filters));
        iteration = new WidebandIteration(iterate, dataStep, denoiser, FilterUpdate.NONE, schedule);
        dataStep.start(iterate);
    }

    /** Panned sources are mistaken alike in every band, so one band's activity is no check on another's. */
    private static boolean differOnlyInLevel(Filters filters) {
        for (int n = 0; n < filters.sourceCount(); n++) {
            for (int m = 1; m < filters.microphoneCount(); m++) {
                float[] a = filters.taps(m - 1, n), b = filters.taps(m, n);
                if (Math.pow(Rows.dot(a, b), 2) < 0.999 * Energy.of(a) * Energy.of(b)) {
                    return false;
                }
            }
        }
        return filters.microphoneCount() > 1;
    }

    public void setFrame(int source, GaborFrame frame) {
        denoiser.set(source, new Garrote(frame, NEIGHBOUR, dataStep.levels().inRows(frame), filters.sampleRate()));
    }

    /** Returns the schedule on which the learnt denoiser goes on from here; its thresholds only set the slack. */
    public Schedule learntSchedule(int iterations) {
        return new Schedule(iterations, Math.max(FIRST_LEARNT, schedule.lastThreshold()), schedule.lastThreshold());
    }

    /** Goes on from the finished run with a learnt denoiser, whose sources are worth continuing the recording from. */
    void refine(Denoiser learnt, int iterations, Job job) {
        if (correction != null) {
            // Cleaner sources show the filters' errors more clearly.
            correction.resume();
            Schedule rounds = new Schedule(iterations, FIRST_CORRECTING, FIRST_LEARNT);
            new WidebandIteration(iterate, dataStep, learnt, correction, rounds).run(job.stage(0, 0));
            correction.finish();
        }
        dataStep.renewGaps(GAP_ITERATIONS);
        new WidebandIteration(iterate, dataStep, learnt, FilterUpdate.NONE, learntSchedule(iterations)).run(job);
        dataStep.renewGaps(0);
    }

    /** Returns a source as the denoiser will next see it. */
    float[] nextInput(int source) {
        return denoiser.nextInput(iterate, source);
    }

    int iterations() {
        return schedule.iterations();
    }

    public void finish(Job job) {
        runUntil(schedule.iterations(), job);
    }

    /** Goes on until {@code iterations} are done. */
    void runUntil(int iterations, Job job) {
        iteration.run(done, iterations, job);
        done = iterations;
    }

    /**
     * Goes on until the sources can show errors in the filters, and corrects those at that threshold.
     *
     * @param isSteady whether a source is by then a steady tone, which shows nothing of its filters and passes for errors
     * @return whether there were any
     */
    boolean correctFilters(int rounds, boolean tonal, IntPredicate isSteady, Job job) {
        int clear = schedule.iterationsAbove(FilterCorrection.THRESHOLD);
        if (clear <= done || clear >= schedule.iterations()) {
            return false;
        }
        runUntil(clear, job);
        if (IntStream.range(0, iterate.sourceCount()).anyMatch(isSteady)) {
            return false;
        }
        FilterCorrection trial = new FilterCorrection(filters, dataStep, tonal);
        WidebandIteration round = new WidebandIteration(iterate, dataStep, denoiser, trial, schedule);
        for (int i = 0; i < rounds && !trial.isNeedless(); i++) {
            round.run(done - 1, done, job);
        }
        trial.finish();
        correction = trial.isNeedless() ? null : trial;
        return correction != null;
    }
}
