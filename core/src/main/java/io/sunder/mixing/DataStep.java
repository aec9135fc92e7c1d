package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import java.util.Arrays;

/**
 * The mixture's half of a Douglas-Rachford iteration whose other half is a denoiser, done on the sources' spectra in one
 * pass. With v what the denoiser was given and z what it returned, q = z + keep (z - v) is stepped onto the mixture, to
 * q + c, and the denoiser's next input is z + (relaxation - 1)(q - z) + relaxation c.
 */
public final class DataStep {
    /** What varies from band to band changes in this many steps within each. */
    private static final int STEPS = 8;

    private final Wideband model;
    private final Transfer transfer;
    private final Workers workers;
    private final Bands bands;
    private Misfit misfit;
    private final Complexes[] given;
    private final float[] slacks;
    private final float[] steps;
    private final int[] stepOfRow;
    private final double[] samples;
    private final Workers.Task reflectChunk = this::reflectChunk;
    private final Workers.Task correctChunk = this::correctChunk;
    private final Workers.Task stepChunk = this::stepChunk;
    private float keep;
    private float slackScale;
    private float ownShare;
    private float reflectedShare;
    private float correctionShare;

    public DataStep(Wideband model, Bands bands, Workers workers) {
        this.model = model;
        this.bands = bands;
        this.workers = workers;
        transfer = model.transfer();
        misfit = new Misfit(transfer, bands);
        given = Complexes.several(transfer.sourceCount(), transfer.fft().bins());
        samples = new double[model.chunks()];
        slacks = new float[transfer.fft().bins()];
        steps = new float[bands.count() * STEPS];
        stepOfRow = new int[slacks.length / LANES];
        for (int row = 0; row < stepOfRow.length; row++) {
            double position = bands.position(transfer.fft().frequency(row * LANES + LANES / 2));
            stepOfRow[row] = Math.min(steps.length - 1, (int) (position * STEPS));
        }
    }

    /** Loads silent sources. */
    public void clear() {
        for (int n = 0; n < given.length; n++) {
            given[n].clear(0, slacks.length);
            model.loaded()[n].clear(0, slacks.length);
        }
    }

    /** Sets the slack's shape, from its logarithm in each band. */
    public void shapeSlack(double[] logarithms) {
        spread(logarithms, slacks);
    }

    private void spread(double[] logarithms, float[] bins) {
        for (int band = 0; band < logarithms.length; band++) {
            for (int step = 0; step < STEPS; step++) {
                double frequency = bands.frequency(band, (step + 0.5) / STEPS);
                steps[band * STEPS + step] = (float) Math.exp(bands.interpolate(logarithms, frequency));
            }
        }
        for (int row = 0; row < stepOfRow.length; row++) {
            Arrays.fill(bins, row * LANES, (row + 1) * LANES, steps[stepOfRow[row]]);
        }
    }

    /** Reflects the loaded sources, and returns the misfit of q; {@link #correct} must follow. */
    public Misfit reflect(double keep) {
        this.keep = (float) keep;
        workers.forEach(model.chunks(), reflectChunk);
        misfit.measure(model.modes());
        return misfit;
    }

    /** Loads the denoiser's next input, with the slack's shape times {@code slack}. */
    public void correct(double slack, double relaxation) {
        share(slack, 2 - relaxation, relaxation - 1, relaxation);
        workers.forEach(model.chunks(), correctChunk);
    }

    /** Does {@link #reflect} and {@link #correct} in one pass, without measuring the misfit. */
    public void step(double keep, double slack, double relaxation) {
        this.keep = (float) keep;
        share(slack, 2 - relaxation, relaxation - 1, relaxation);
        workers.forEach(model.chunks(), stepChunk);
    }

    /** Loads q + c, the estimate of the sources. */
    public void finish(double keep, double slack) {
        this.keep = (float) keep;
        share(slack, 0, 1, 1);
        workers.forEach(model.chunks(), stepChunk);
    }

    /** Returns the power of the last misfit, from a sample of its bins. */
    public double misfitPower() {
        double sum = 0;
        for (double part : samples) {
            sum += part;
        }
        return sum * LANES / (2.0 * slacks.length * transfer.modeCount());
    }

    /** Writes the denoiser's next input for one source to {@code signal}, and leaves it loaded. */
    public void peek(int source, float[] signal) {
        model.unload(source, signal);
        model.loaded()[source].copy(given[source], 0, slacks.length);
    }

    /**
     * Continues the mixture into what is unobserved, as {@link Gaps} says, and leaves the slack's shape spoilt.
     *
     * @param logLevels the logarithm of the sources' power in each band
     * @param logSlacks that of the noise's power over it
     */
    public void fillGaps(double[] logLevels, double[] logSlacks, int mostIterations) {
        float[] levels = new float[slacks.length];
        spread(logLevels, levels);
        spread(logSlacks, slacks);
        new Gaps(model, levels, slacks, workers).fill(mostIterations);
    }

    /** Returns the change of each filter that the loaded sources call for, as [source][microphone][lag]. */
    public float[][][] filterChanges(double keep, double slack, int lags) {
        workers.forEach(model.chunks(), (chunk, worker) -> {
            int from = chunk * Wideband.CHUNK, to = model.end(chunk);
            model.subtractMixed(model.loaded(), from, to);
            transfer.addMixed(model.modes(), (float) -keep, model.loaded(), from, to);
            transfer.addMixed(model.modes(), (float) keep, given, from, to);
        });
        FilterGradient gradient = new FilterGradient(model, slacks, (float) slack, stepOfRow, steps.length, workers);
        float[][][] changes = new float[given.length][][];
        Arrays.setAll(changes, n -> gradient.of(n, lags));
        return changes;
    }

    /** Goes on with other filters of the same shape. */
    public void setFilters(Filters filters) {
        transfer.set(filters, workers);
        misfit = new Misfit(transfer, bands);
        workers.forEach(
                transfer.modeCount(), (m, worker) -> transfer.fft().forward(model.mixture(m), model.microphones()[m]));
        model.observeMicrophones();
    }

    private void share(double slack, double own, double reflected, double correction) {
        slackScale = (float) slack;
        ownShare = (float) own;
        reflectedShare = (float) reflected;
        correctionShare = (float) correction;
    }

    private void stepChunk(int chunk, int worker) {
        reflectChunk(chunk, worker);
        correctChunk(chunk, worker);
    }

    private void reflectChunk(int chunk, int worker) {
        int from = chunk * Wideband.CHUNK, to = model.end(chunk);
        for (int n = 0; n < given.length; n++) {
            given[n].blend(-keep, model.loaded()[n], 1 + keep, from, to);
        }
        model.subtractMixed(given, from, to);
        float sum = 0;
        for (Complexes mode : model.modes()) {
            for (int i = from; i < to; i += LANES) {
                sum += mode.re()[i] * mode.re()[i] + mode.im()[i] * mode.im()[i];
            }
        }
        samples[chunk] = sum;
    }

    private void correctChunk(int chunk, int worker) {
        int from = chunk * Wideband.CHUNK, to = model.end(chunk);
        Complexes[] modes = model.modes(), loaded = model.loaded();
        for (int k = 0; k < modes.length; k++) {
            divide(modes[k].re(), modes[k].im(), correctionShare, transfer.gains(k), slackScale, slacks, from, to);
        }
        for (int n = 0; n < given.length; n++) {
            given[n].blend(reflectedShare, loaded[n], ownShare, from, to);
        }
        transfer.addUnmixed(given, modes, from, to);
        for (int n = 0; n < given.length; n++) {
            loaded[n].copy(given[n], from, to);
        }
    }

    private static void divide(
            float[] re, float[] im, float share, float[] gains, float scale, float[] slacks, int from, int to) {
        for (int i = from; i < to; i++) {
            float factor = share / (gains[i] + scale * slacks[i]);
            re[i] *= factor;
            im[i] *= factor;
        }
    }
}
