package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.audio.Filters;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import java.util.Arrays;
import java.util.List;

/**
 * The wideband model on MDCT coefficients, which are an orthonormal basis: each is the real part of a half-overlapping
 * Gabor coefficient, turned by a phase. Unlike other models' they are real, and lie at [source * bins + row][frame] with
 * frames in the order of {@link GaborFrame}'s steps and lanes.
 */
public final class MdctMixing implements Mixing {
    private final GaborFrame frame;
    private final GaborMixing gabor;
    private final Workers workers;
    private final int sources;
    private final float[][] complex;
    private final Complexes phases;
    private final Workers.Task lift = this::lift;
    private final Workers.Task lower = this::lower;
    private float[][] current = new float[0][];

    public MdctMixing(Wideband wideband, int size, Workers workers) {
        this.workers = workers;
        frame = new GaborFrame(wideband.excerpt().lanes(), Window.SINE, size, size / 2);
        gabor = new GaborMixing(wideband, List.of(frame), workers);
        complex = gabor.newCoefficients();
        sources = complex.length / 2;
        phases = new Complexes(bins());
        for (int row = 0; row < bins(); row++) {
            double angle = 2 * Math.PI * frequency(row) * (size / 4.0 + 0.5);
            phases.re()[row] = (float) (Math.sqrt(2) * Math.cos(angle));
            phases.im()[row] = (float) (Math.sqrt(2) * Math.sin(angle));
        }
    }

    public int bins() {
        return frame.bins();
    }

    /** Returns a row's frequency in cycles per sample, from -1/2 to 1/2. */
    private double frequency(int row) {
        double frequency = frame.fft().frequency(row);
        return frequency - Math.rint(frequency);
    }

    @Override
    public float[][] newCoefficients() {
        return new float[sources * bins()][frame.steps() * LANES];
    }

    @Override
    public double gradient(float[][] coefficients, float[][] gradient) {
        current = coefficients;
        workers.forEach(sources, lift);
        double fit = gabor.gradient(complex, complex);
        current = gradient;
        workers.forEach(sources, lower);
        return fit;
    }

    @Override
    public double lipschitz() {
        return gabor.lipschitz();
    }

    /** Returns the coefficients of [source][past + sample]. */
    public float[][] analyse(float[][] signals) {
        float[] signal = frame.lanes().newSignal(frame.margin());
        Complexes scratch = new Complexes(bins() * LANES);
        current = newCoefficients();
        for (int n = 0; n < sources; n++) {
            frame.lanes().set(signal, 0, signals[n]);
            Arrays.fill(complex[2 * n], 0);
            Arrays.fill(complex[2 * n + 1], 0);
            frame.addAnalysis(signal, complex[2 * n], complex[2 * n + 1], scratch);
            lower(n, 0);
        }
        return current;
    }

    /** Returns [source][past + sample]. */
    public float[][] synthesise(float[][] coefficients) {
        current = coefficients;
        workers.forEach(sources, lift);
        return gabor.layer(complex, 0);
    }

    /**
     * Returns the energy that an atom of each plane has at all microphones together. This is the mean over the atom's
     * phase, which is exact but for the few atoms next to DC and Nyquist.
     */
    public double[] atomEnergies(Filters filters) {
        int size = frame.size();
        double[] overlap = Correlation.lags(Window.SINE.tight(size, size / 2, 2.0 / size), size);
        double[] cosines = new double[2 * size];
        Arrays.setAll(cosines, i -> Math.cos(Math.PI * i / size));
        double[] energies = new double[sources * bins()];
        for (int n = 0; n < sources; n++) {
            for (float[] taps : filters.response(n).channels()) {
                double[] lags = Correlation.lags(taps, size);
                for (int row = 0; row < bins(); row++) {
                    int turn = 2 * frame.fft().bin(row) + 1;
                    double sum = 0;
                    for (int lag = 1, at = turn; lag < size; lag++, at = (at + turn) % cosines.length) {
                        sum += lags[lag] * overlap[lag] * cosines[at];
                    }
                    energies[n * bins() + row] += Math.max(0, lags[0] * overlap[0] + 2 * sum);
                }
            }
        }
        return energies;
    }

    private void lift(int source, int worker) {
        float[] re = complex[2 * source], im = complex[2 * source + 1];
        for (int row = 0; row < bins(); row++) {
            float[] plane = current[source * bins() + row];
            float cos = phases.re()[row], sin = phases.im()[row];
            for (int t = 0, at = row * LANES; t < plane.length; t += LANES, at += bins() * LANES) {
                for (int lane = 0; lane < LANES; lane++) {
                    re[at + lane] = cos * plane[t + lane];
                    im[at + lane] = sin * plane[t + lane];
                }
            }
        }
    }

    private void lower(int source, int worker) {
        float[] re = complex[2 * source], im = complex[2 * source + 1];
        for (int row = 0; row < bins(); row++) {
            float[] plane = current[source * bins() + row];
            float cos = phases.re()[row], sin = phases.im()[row];
            for (int t = 0, at = row * LANES; t < plane.length; t += LANES, at += bins() * LANES) {
                for (int lane = 0; lane < LANES; lane++) {
                    plane[t + lane] = cos * re[at + lane] + sin * im[at + lane];
                }
            }
        }
    }
}
