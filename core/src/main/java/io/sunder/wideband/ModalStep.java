package io.sunder.wideband;

import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.exec.Workers;
import io.sunder.mixing.BandProjection;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Misfit;
import io.sunder.mixing.Wideband;
import java.util.OptionalDouble;

/**
 * The data step for filters that seldom change. They are factored once into modes, after which any slack costs a
 * division; so the slack can follow the noise, which is estimated here, over the squared threshold. One step costs two
 * long FFTs per source.
 */
public final class ModalStep implements DataStep {
    private static final int ITERATIONS_PER_NOISE = 3;

    private final Wideband model;
    private final BandProjection projection;
    private final Workers workers;
    private final Noise noise;
    private final Levels levels;
    private final boolean foreign;
    private final double[] misfits;
    private final Workers.Task load = this::load;
    private final Workers.Task unload = this::unload;
    private float[][] proposed = {};
    private float[][] fitted = {};
    private double distrust;

    /**
     * Measures a mixture's noise and levels, and continues it into what is unobserved.
     *
     * @param noisePower relative to the mixture's, if it is white and known
     * @param iterations the longest schedule that will be run
     */
    public ModalStep(
            BandProjection projection,
            float[][] mixture,
            Pauses.Findings pauses,
            OptionalDouble noisePower,
            int iterations,
            Workers workers) {
        this.projection = projection;
        this.workers = workers;
        model = projection.model();
        misfits = new double[iterations];
        Bands bands = projection.bands();
        model.observe(mixture);
        Misfit silence = projection.measureSilence();
        noise = noisePower.isPresent()
                ? Noise.known(noisePower.getAsDouble(), pauses)
                : Noise.estimate(pauses, silence);
        levels = new Levels(bands, silence, noise, pauses, model.transfer().seenShare());
        foreign = FilterMismatch.isDoubtful(silence, bands, noise);
        levels.fillGaps(projection, noise, (iterations + 1) / 2);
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

    /** Returns the power that the proposed sources left unexplained in each iteration. */
    public double[] misfits() {
        return misfits;
    }

    /** Fits the proposed sources as a first guess, and forgets all else. */
    public void start(Iterate iterate) {
        project(iterate, 1, false);
        iterate.restart();
    }

    @Override
    public void project(Iterate iterate, Schedule schedule, int iteration) {
        boolean measures = distrust == 0 && iteration % ITERATIONS_PER_NOISE == ITERATIONS_PER_NOISE - 1;
        project(iterate, slack(schedule, iteration), measures);
        misfits[iteration] = projection.misfitPower();
    }

    private static double slack(Schedule schedule, int iteration) {
        return Math.pow(schedule.threshold(iteration), -2);
    }

    private void project(Iterate iterate, double slack, boolean measuresNoise) {
        proposed = iterate.proposed();
        fitted = iterate.fitted();
        workers.forEach(fitted.length, load);
        if (measuresNoise) {
            noise.update(projection.measure());
            projection.shapeSlack(levels.logSlacks(noise, 0));
            projection.correct(slack);
        } else {
            projection.project(slack);
        }
        workers.forEach(fitted.length, unload);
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
