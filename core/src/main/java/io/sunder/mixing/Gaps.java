package io.sunder.mixing;

import io.sunder.exec.Workers;
import io.sunder.linalg.ConjugateGradients;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Continues a mixture into what is unobserved. Left silent, its edges would be steps that no sources can make, and the
 * inverse filters would amplify them wherever they are weak.
 *
 * <p>For Gaussian sources and noise the mixture has a covariance C that is known in each bin, and its expected
 * continuation minimises x* C^-1 x over the unobserved samples. Conjugate gradients find it, with C as preconditioner,
 * at four long FFTs per microphone and iteration. They stop when one gains less than a few samples' worth, which is at
 * once for a recording that starts and ends in silence.
 */
final class Gaps {
    private static final double LEAST_GAIN = 2;

    private final Wideband model;
    private final Workers workers;
    private final int microphones;
    /** Where the unobserved samples lie in a signal; the vectors below hold only those, as [microphone][sample]. */
    private final int[] places;

    /** C and its inverse, as [mode][bin]. */
    private final float[][] variances;

    private final float[][] precisions;

    /** C is {@code levels (A A* + slacks)}, both given for each bin. */
    Gaps(Wideband model, float[] levels, float[] slacks, Workers workers) {
        this.model = model;
        this.workers = workers;
        microphones = model.modes().length;
        variances = new float[microphones][levels.length];
        precisions = new float[microphones][levels.length];
        for (int k = 0; k < microphones; k++) {
            Rows.combine(variances[k], 1, model.transfer().gains(k), 1, slacks);
            Rows.product(variances[k], variances[k], levels);
            Rows.reciprocal(precisions[k], variances[k], 0);
        }
        int count = 0;
        for (Excerpt.Span span : model.unobserved()) {
            count += span.end() - span.start();
        }
        places = new int[count];
        count = 0;
        for (Excerpt.Span span : model.unobserved()) {
            for (int sample = span.start(); sample < span.end(); sample++) {
                places[count++] = model.excerpt().lanes().index(sample);
            }
        }
    }

    /** Improves the continuation, with the loaded sources as the mean; returns the energy added to each microphone. */
    double fill(int mostIterations) {
        float[][] filling = newVector();
        workers.forEach(
                model.chunks(),
                (chunk, worker) -> model.subtractMixed(model.loaded(), chunk * Wideband.CHUNK, model.end(chunk)));
        float[][] gradient = newVector();
        weighModes(precisions, gradient);
        new Equations().minimise(filling, gradient, mostIterations, 0, LEAST_GAIN);
        workers.forEach(microphones, (m, worker) -> {
            scatter(filling[m], model.mixture(m));
            model.transfer().fft().forward(model.mixture(m), model.microphones()[m]);
        });
        model.observeMicrophones();
        return Rows.dot(filling, filling) / microphones;
    }

    private float[][] newVector() {
        return new float[microphones][places.length];
    }

    private final class Equations extends ConjugateGradients<float[][]> {
        Equations() {
            super(newVector(), newVector());
        }

        @Override
        protected void multiply(float[][] out, float[][] in) {
            applyCovariance(in, precisions, out);
        }

        @Override
        protected void precondition(float[][] out, float[][] in) {
            applyCovariance(in, variances, out);
        }

        @Override
        protected double dot(float[][] a, float[][] b) {
            return Rows.dot(a, b);
        }

        @Override
        protected void blend(float[][] y, double own, double share, float[][] a) {
            for (int m = 0; m < y.length; m++) {
                Rows.combine(y[m], (float) own, y[m], (float) share, a[m]);
            }
        }
    }

    private void applyCovariance(float[][] in, float[][] weights, float[][] out) {
        workers.forEach(microphones, (m, worker) -> {
            Arrays.fill(model.scratch(worker), 0);
            scatter(in[m], model.scratch(worker));
            model.transfer().fft().forward(model.scratch(worker), model.microphones()[m]);
        });
        workers.forEach(model.chunks(), (chunk, worker) -> model.turnIntoModes(model.modes(), chunk));
        weighModes(weights, out);
    }

    private void weighModes(float[][] weights, float[][] out) {
        workers.forEach(model.chunks(), (chunk, worker) -> {
            for (int k = 0; k < microphones; k++) {
                model.modes()[k].scale(weights[k], chunk * Wideband.CHUNK, model.end(chunk));
            }
            model.turnIntoMicrophones(chunk);
        });
        workers.forEach(microphones, (m, worker) -> {
            float[] signal = model.scratch(worker);
            model.transfer().fft().inverse(model.microphones()[m], signal);
            for (int i = 0; i < places.length; i++) {
                out[m][i] = signal[places[i]];
            }
        });
    }

    private void scatter(float[] values, float[] signal) {
        for (int i = 0; i < places.length; i++) {
            signal[places[i]] += values[i];
        }
    }
}
