package io.sunder.estimate.sweep;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.linalg.ConjugateGradients;
import io.sunder.linalg.Vectors;
import java.util.Arrays;

/**
 * Minimises |y - p * h|^2 + ridge |h|^2 over responses h of a given length, on the samples of y that were recorded.
 *
 * <p>If all were recorded, the normal equations would be Toeplitz. Those are solved by conjugate gradients with a
 * circulant preconditioner, until the gradient has fallen by 80 dB or for 60 iterations of four short FFTs. Each call of
 * {@link #improve} solves them for what the true residual leaves, at the cost of four long FFTs.
 */
final class Deconvolution {
    private static final double TOLERANCE = 1e-8;
    private static final int MOST_ITERATIONS = 60;

    private final DoubleFft longFft;
    private final Spectrum played;
    private final double[] autocorrelation;

    /** Prepares for responses of at most {@code mostTaps}. */
    Deconvolution(float[] signal, int mostTaps) {
        longFft = DoubleFft.holding(signal.length + mostTaps);
        played = longFft.forward(signal);
        autocorrelation =
                Arrays.copyOf(longFft.inverse(new Spectrum(longFft.bins()).addCorrelation(played, played)), mostTaps);
    }

    /** Returns y - p * h at samples {@code from} to {@code to} of y, which starts with p, and zeros elsewhere. */
    double[] residual(float[] heard, int from, int to, double[] response) {
        double[] residual = longFft.inverse(new Spectrum(longFft.bins()).addProduct(played, longFft.forward(response)));
        for (int t = 0; t < residual.length; t++) {
            residual[t] = t >= from && t < to ? heard[t] - residual[t] : 0;
        }
        return residual;
    }

    /** Moves {@code response} toward the minimum, given its {@code residual}. */
    void improve(double[] response, double[] residual, double ridge) {
        double[] pull = longFft.inverse(new Spectrum(longFft.bins()).addCorrelation(played, longFft.forward(residual)));
        int taps = response.length;
        double[] gradient = new double[taps];
        Arrays.setAll(gradient, t -> ridge * response[t] - pull[t]);
        DoubleFft fft = DoubleFft.holding(2 * taps);
        double[] matrix = spectrum(fft, taps, ridge, false);
        double[] preconditioner = spectrum(fft, taps, ridge, true);
        Arrays.setAll(preconditioner, bin -> 1 / preconditioner[bin]);
        new ConjugateGradients<double[]>(new double[taps], new double[taps]) {
            @Override
            protected void multiply(double[] out, double[] in) {
                filter(fft, out, in, matrix);
            }

            @Override
            protected void precondition(double[] out, double[] in) {
                filter(fft, out, in, preconditioner);
            }

            @Override
            protected double dot(double[] a, double[] b) {
                return Vectors.dot(a, b);
            }

            @Override
            protected void blend(double[] y, double own, double share, double[] a) {
                Vectors.scale(y, own);
                Vectors.addScaled(y, share, a);
            }
        }.minimise(response, gradient, MOST_ITERATIONS, TOLERANCE, 0);
    }

    /** Returns the eigenvalues of the circulant around the Toeplitz matrix; a triangular taper makes them positive. */
    private double[] spectrum(DoubleFft fft, int taps, double ridge, boolean tapered) {
        double[] half = new double[taps];
        Arrays.setAll(half, lag -> autocorrelation[lag] * (tapered ? 1 - (double) lag / taps : 1));
        double[] values = fft.forward(half).re();
        Arrays.setAll(values, bin -> 2 * values[bin] - autocorrelation[0] + ridge);
        return values;
    }

    private static void filter(DoubleFft fft, double[] out, double[] signal, double[] gains) {
        Spectrum spectrum = fft.forward(signal);
        for (int bin = 0; bin < gains.length; bin++) {
            spectrum.scale(bin, gains[bin]);
        }
        System.arraycopy(fft.inverse(spectrum), 0, out, 0, out.length);
    }
}
