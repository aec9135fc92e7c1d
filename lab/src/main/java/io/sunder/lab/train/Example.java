package io.sunder.lab.train;

import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import io.sunder.linalg.Rows;
import io.sunder.method.auto.Annealing;
import io.sunder.mixing.BandProjection;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Transfer;
import io.sunder.mixing.Wideband;
import io.sunder.prior.Garrote;
import io.sunder.wideband.Iterate;
import io.sunder.wideband.ModalStep;
import io.sunder.wideband.Pauses;
import io.sunder.wideband.Schedule;
import java.util.Arrays;
import java.util.OptionalDouble;

/** One training mixture, as the default method hands it from the garrote to the learnt denoiser. */
final class Example {
    /** A source this far below the others' mean is judged against that, so that silence has a finite loss. */
    private static final double FAINT = 0.05;
    /** Errors 40 dB down are not worth chasing. */
    private static final double NEGLIGIBLE = 1e-4;

    final GaborFrame frame;
    final Iterate iterate;
    final ModalStep dataStep;
    final Schedule schedule;

    private final BandProjection projection;
    private final Wideband model;
    private final float[][] truth;
    private final double[] energies;

    /**
     * A mixture on the circle of a long FFT, all of it observed.
     *
     * @param sources [source][sample]
     * @param mixture [microphone][sample], of unit power
     * @param noise the part of it that pauses in a longer recording would show
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Mixture(GaborFrame frame, Filters filters, float[][] sources, float[][] mixture, float[][] noise) {}

    Example(Mixture scene, int garroteIterations, int iterations, boolean estimatesNoise) {
        frame = scene.frame();
        Lanes lanes = frame.lanes();
        Filters filters = scene.filters();
        Excerpt excerpt = new Excerpt(lanes, 0, lanes.length());
        Bands bands = new Bands(filters.sampleRate(), lanes.length());
        model = new Wideband(filters, excerpt, Workers.SERIAL);
        projection = new BandProjection(model, bands, Workers.SERIAL);
        Pauses pauses = new Pauses(excerpt, bands, filters.sampleRate());
        Pauses.Findings findings = new Pauses.Findings(
                pauses.measure(scene.noise()).floor(),
                pauses.measure(scene.mixture()).loudShare(),
                1);
        OptionalDouble noise = estimatesNoise ? OptionalDouble.empty() : OptionalDouble.of(1e-3);
        dataStep = new ModalStep(projection, scene.mixture(), findings, noise, 0, Workers.SERIAL);
        iterate = Iterate.of(lanes, filters.sourceCount(), Garrote.margin(frame));
        Annealing annealing = new Annealing(iterate, dataStep, filters, garroteIterations, false);
        truth = new float[filters.sourceCount()][iterate.fitted()[0].length];
        energies = new double[truth.length];
        for (int n = 0; n < truth.length; n++) {
            annealing.setFrame(n, frame);
            lanes.set(truth[n], 0, scene.sources()[n]);
            energies[n] = Rows.dot(truth[n], truth[n]);
        }
        double least = FAINT * Arrays.stream(energies).average().orElse(0);
        Arrays.setAll(energies, n -> Math.max(least, energies[n]));
        annealing.finish(Job.QUIET);
        schedule = annealing.learntSchedule(iterations);
    }

    /** Returns the slack of the data step that was taken last. */
    float[] slacks() {
        return projection.slacks();
    }

    /** Returns the sources' mean error in dB, and overwrites them with {@code weight} times its gradient. */
    double loss(float[][] sources, double weight) {
        int length = frame.lanes().length();
        double sum = 0;
        for (int n = 0; n < sources.length; n++) {
            Rows.addScaled(sources[n], -1, truth[n]);
            double error = Rows.dot(sources[n], sources[n], 0, length) + NEGLIGIBLE * energies[n];
            sum += 10 * Math.log10(error / energies[n]);
            Rows.scale(sources[n], weight * 20 / Math.log(10) / error / sources.length);
        }
        return sum / sources.length;
    }

    /** Steps the sources onto the mixture as the last iteration would, and returns that step's slack. */
    float[] finish(float[][] sources) {
        for (int n = 0; n < sources.length; n++) {
            model.load(n, sources[n]);
        }
        projection.project(Math.pow(schedule.lastThreshold(), -2));
        for (int n = 0; n < sources.length; n++) {
            model.unload(n, sources[n]);
        }
        return projection.slacks();
    }

    /** Takes gradients back through a data step, whose linear part I - A*(A A* + slack)^-1 A is its own adjoint. */
    void throughDataStep(float[][] gradients, float[] slacks) {
        Transfer transfer = model.transfer();
        int bins = slacks.length;
        Complexes[] spectra = Complexes.several(gradients.length, bins);
        Complexes[] modes = Complexes.several(transfer.modeCount(), bins);
        for (int n = 0; n < spectra.length; n++) {
            transfer.fft().forward(gradients[n], spectra[n]);
        }
        transfer.addMixed(modes, -1, spectra, 0, bins);
        float[] weights = new float[bins];
        for (int k = 0; k < modes.length; k++) {
            Rows.combine(weights, 1, transfer.gains(k), 1, slacks);
            Rows.reciprocal(weights, weights, 0);
            Rows.product(modes[k], modes[k], weights);
        }
        transfer.addUnmixed(spectra, modes, 0, bins);
        for (int n = 0; n < spectra.length; n++) {
            transfer.fft().inverse(spectra[n], gradients[n]);
        }
    }
}
