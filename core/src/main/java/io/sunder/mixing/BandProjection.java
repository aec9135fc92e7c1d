package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * The step onto the mixture with a slack that varies from band to band, on the loaded sources' spectra, and what the
 * misfit before it says of the noise and the filters.
 */
public final class BandProjection {
    /** What varies from band to band changes in this many steps within each. */
    private static final int STEPS = 8;

    private static final int SAMPLES_PER_ROW = 8;

    private final Wideband model;
    private final Transfer transfer;
    private final Workers workers;
    private final Bands bands;
    private Misfit misfit;
    private final float[] slacks;
    private final float[] steps;
    private final int[] stepOfRow;
    private final double[] samples;

    private final Workers.Task subtractChunk = this::subtractChunk;
    private final Workers.Task correctChunk = this::correctChunk;
    private final Workers.Task projectChunk = this::projectChunk;
    private float slackScale;

    public BandProjection(Wideband model, Bands bands, Workers workers) {
        this.model = model;
        this.bands = bands;
        this.workers = workers;
        transfer = model.transfer();
        misfit = new Misfit(transfer, bands);
        samples = new double[model.chunks()];
        slacks = new float[transfer.fft().bins()];
        steps = new float[bands.count() * STEPS];
        stepOfRow = new int[slacks.length / LANES];
        for (int row = 0; row < stepOfRow.length; row++) {
            double position = bands.position(transfer.fft().frequency(row * LANES + LANES / 2));
            stepOfRow[row] = Math.min(steps.length - 1, (int) (position * STEPS));
        }
    }

    public Wideband model() {
        return model;
    }

    public Bands bands() {
        return bands;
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

    /** Loads silent sources and returns their misfit, which is the mixture. */
    public Misfit measureSilence() {
        Arrays.stream(model.loaded()).forEach(Rows::clear);
        return measure();
    }

    /** Returns the misfit of the loaded sources; {@link #correct} may follow. */
    public Misfit measure() {
        workers.forEach(model.chunks(), subtractChunk);
        misfit.measure(model.modes());
        return misfit;
    }

    /** Steps the loaded sources onto the mixture, with the slack's shape times {@code slack}. */
    public void correct(double slack) {
        slackScale = (float) slack;
        workers.forEach(model.chunks(), correctChunk);
    }

    /** Does {@link #measure} and {@link #correct} in one pass, without sorting the misfit. */
    public void project(double slack) {
        slackScale = (float) slack;
        workers.forEach(model.chunks(), projectChunk);
    }

    /** Returns the last step's slack in each bin. */
    public float[] slacks() {
        float[] scaled = new float[slacks.length];
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = slackScale * slacks[i];
        }
        return scaled;
    }

    /**
     * Writes for each row of a frame, from a sample of its bins, the share of an error in a source that the last step
     * corrected, and the power gain of the noise that it let in.
     */
    public void resolve(int source, GaborFrame frame, float[] resolved, float[] noiseGains) {
        for (int row = 0; row < resolved.length; row++) {
            float share = 0, gain = 0;
            for (int j = 0; j < SAMPLES_PER_ROW; j++) {
                int bin = transfer.fft().bin((frame.fft().bin(row) + (j + 0.5) / SAMPLES_PER_ROW) / frame.size());
                for (int k = 0; k < transfer.modeCount(); k++) {
                    Complexes b = transfer.row(k)[source];
                    float weight = 1 / (transfer.gains(k)[bin] + slackScale * slacks[bin]);
                    float seen = weight * (b.re()[bin] * b.re()[bin] + b.im()[bin] * b.im()[bin]);
                    share += seen;
                    gain += seen * weight;
                }
            }
            resolved[row] = share / SAMPLES_PER_ROW;
            noiseGains[row] = gain / SAMPLES_PER_ROW;
        }
    }

    /** Returns the power of the last misfit, from a sample of its bins. */
    public double misfitPower() {
        double sum = 0;
        for (double part : samples) {
            sum += part;
        }
        return sum * LANES / (2.0 * slacks.length * transfer.modeCount());
    }

    /**
     * Continues the mixture into what is unobserved, as {@link Gaps} says, and leaves the slack's shape spoilt.
     * Returns the energy that this adds to each microphone.
     *
     * @param logLevels the logarithm of the sources' power in each band
     * @param logSlacks that of the noise's power over it
     */
    public double fillGaps(double[] logLevels, double[] logSlacks, int mostIterations) {
        float[] levels = new float[slacks.length];
        spread(logLevels, levels);
        spread(logSlacks, slacks);
        return new Gaps(model, levels, slacks, workers).fill(mostIterations);
    }

    /** Regresses the last step's misfit on the sources loaded since; returns each filter's change, [source][microphone][lag]. */
    public float[][][] filterChanges(double slack, int lags) {
        FilterGradient gradient = new FilterGradient(model, slacks, (float) slack, stepOfRow, steps.length, workers);
        float[][][] changes = new float[transfer.sourceCount()][][];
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

    private void projectChunk(int chunk, int worker) {
        subtractChunk(chunk, worker);
        correctChunk(chunk, worker);
    }

    private void subtractChunk(int chunk, int worker) {
        int from = chunk * Wideband.CHUNK, to = model.end(chunk);
        model.subtractMixed(model.loaded(), from, to);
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
        Complexes[] modes = model.modes();
        for (int k = 0; k < modes.length; k++) {
            divide(modes[k].re(), modes[k].im(), transfer.gains(k), slackScale, slacks, from, to);
        }
        transfer.addUnmixed(model.loaded(), modes, from, to);
    }

    private static void divide(float[] re, float[] im, float[] gains, float scale, float[] slacks, int from, int to) {
        for (int i = from; i < to; i++) {
            float factor = 1 / (gains[i] + scale * slacks[i]);
            re[i] *= factor;
            im[i] *= factor;
        }
    }
}
