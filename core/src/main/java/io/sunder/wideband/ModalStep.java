package io.sunder.wideband;

import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.mixing.BandProjection;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Misfit;
import io.sunder.mixing.Wideband;
import io.sunder.prior.learnt.Evidence;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * The data step for filters that seldom change. They are factored once into modes, after which any slack costs a
 * division; so the slack can follow the noise, which is estimated here, over the squared threshold. One step costs two
 * long FFTs per source.
 */
public final class ModalStep implements DataStep {
    private static final int ITERATIONS_PER_NOISE = 3;
    private static final int ITERATIONS_PER_RENEWAL = 3;
    /** A continuation with less energy than this many samples of the mixture is silence. */
    private static final double FAINT_EDGE = 5;
    /** Errors in the filters are loud only where the sources are, so they count for less than steady noise. */
    private static final double AS_NOISE = 0.25;

    private final Wideband model;
    private final BandProjection projection;
    private final Workers workers;
    private final Noise noise;
    private final Levels levels;
    private final boolean foreign;
    /** Whether sound goes on beyond what was recorded. If not, the silence there is as good as observed. */
    private final boolean cutOff;

    private final Workers.Task load = this::load;
    private final Workers.Task unload = this::unload;
    private float[][] proposed = {};
    private float[][] fitted = {};
    private double distrust;
    private int renewals;
    private final DoubleStream.Builder misfits = DoubleStream.builder();

    /**
     * Measures a mixture's noise and levels, and continues it into what is unobserved.
     *
     * @param noisePower relative to the mixture's, if it is white and known
     * @param gapIterations the most that are spent on the continuation
     */
    public ModalStep(
            BandProjection projection,
            float[][] mixture,
            Pauses.Findings pauses,
            OptionalDouble noisePower,
            int gapIterations,
            Workers workers) {
        this.projection = projection;
        this.workers = workers;
        model = projection.model();
        Bands bands = projection.bands();
        model.observe(mixture);
        Misfit silence = projection.measureSilence();
        noise = noisePower.isPresent()
                ? Noise.known(noisePower.getAsDouble(), pauses)
                : Noise.estimate(pauses, silence, bands);
        levels = new Levels(bands, silence, noise, pauses, model.transfer().seenShare());
        foreign = FilterMismatch.isDoubtful(silence, bands, noise);
        cutOff = levels.fillGaps(projection, noise, gapIterations) > FAINT_EDGE;
        distrustFilters(0);
    }

    public Levels levels() {
        return levels;
    }

    /** Returns whether the filters seem to be from another room or other places. */
    public boolean filtersAreForeign() {
        return foreign;
    }

    /** Returns the mixture's power over the noise's, in dB. */
    public double signalToNoise() {
        return levels.decibelsAbove(noise);
    }

    /** Returns the power that the proposed sources left unexplained in each iteration. No iteration may follow. */
    public double[] misfits() {
        return misfits.build().toArray();
    }

    /** Counts as noise what filters that miss this share of the sound leave unexplained. */
    public void assumeMismatch(double share) {
        noise.keepAbove(levels.mixture(), AS_NOISE * share);
        distrustFilters(0);
    }

    /** From now on spends this many iterations, in every third step, on continuing the mixture anew, from the sources. */
    public void renewGaps(int iterations) {
        renewals = iterations;
    }

    /** Fits the proposed sources as a first guess, and forgets all else. */
    public void start(Iterate iterate) {
        project(iterate, 1, false, false);
        iterate.restart();
    }

    @Override
    public void project(Iterate iterate, Schedule schedule, int iteration) {
        boolean measures = distrust == 0 && iteration % ITERATIONS_PER_NOISE == ITERATIONS_PER_NOISE - 1;
        // Conjugate gradients gain more from a few long runs than from many short ones.
        boolean renews = cutOff && renewals > 0 && iteration % ITERATIONS_PER_RENEWAL == 1;
        project(iterate, slack(schedule, iteration), measures, renews);
        misfits.add(projection.misfitPower());
    }

    private static double slack(Schedule schedule, int iteration) {
        return Math.pow(schedule.threshold(iteration), -2);
    }

    private void project(Iterate iterate, double slack, boolean measuresNoise, boolean renewsGaps) {
        proposed = iterate.proposed();
        fitted = iterate.fitted();
        workers.forEach(fitted.length, load);
        if (renewsGaps) {
            levels.fillGaps(projection, noise, renewals);
            distrustFilters(distrust);
        }
        if (measuresNoise) {
            noise.update(projection.measure());
            projection.shapeSlack(levels.logSlacks(noise, 0));
            projection.correct(slack);
        } else {
            projection.project(slack);
        }
        workers.forEach(fitted.length, unload);
    }

    @Override
    public void describe(int source, GaborFrame frame, Evidence into) {
        projection.resolve(source, frame, into.resolved(), into.noise());
        levels.inRows(frame, into.levels());
        Bands bands = projection.bands();
        for (int row = 0; row < frame.bins(); row++) {
            double power = noise.power(bands.of(frame.fft().frequency(row)));
            into.noise()[row] *= (float) (power * 2 * frame.hop() / frame.size());
        }
    }

    private void load(int source, int worker) {
        model.load(source, proposed[source]);
    }

    private void unload(int source, int worker) {
        model.unload(source, fitted[source]);
    }

    /** Counts this share of the mixture as noise, and holds the estimate of the noise unless it is 0. */
    void distrustFilters(double share) {
        distrust = share;
        projection.shapeSlack(levels.logSlacks(noise, share));
    }

    /** Returns the change of each filter that the last step's misfit calls for, as [source][microphone][lag]. */
    float[][][] filterChanges(Iterate iterate, Schedule schedule, int iteration, int lags) {
        workers.forEach(fitted.length, (n, worker) -> model.load(n, iterate.estimates()[n]));
        return projection.filterChanges(slack(schedule, iteration), lags);
    }

    void setFilters(Filters filters) {
        projection.setFilters(filters);
    }

    Excerpt excerpt() {
        return model.excerpt();
    }
}
