package io.sunder.estimate.sweep;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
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
        double[] gradient =
                longFft.inverse(new Spectrum(longFft.bins()).addCorrelation(played, longFft.forward(residual)));
        int taps = response.length;
        double[] left = new double[taps];
        Arrays.setAll(left, t -> gradient[t] - ridge * response[t]);
        DoubleFft fft = DoubleFft.holding(2 * taps);
        double[] matrix = spectrum(fft, taps, ridge, false);
        double[] preconditioner = spectrum(fft, taps, ridge, true);
        Arrays.setAll(preconditioner, bin -> 1 / preconditioner[bin]);
        double[] direction = filtered(fft, left, preconditioner);
        double size = dot(left, direction);
        double goal = TOLERANCE * size;
        for (int iteration = 0; iteration < MOST_ITERATIONS && size > goal; iteration++) {
            double[] image = filtered(fft, direction, matrix);
            double step = size / dot(direction, image);
            for (int t = 0; t < taps; t++) {
                response[t] += step * direction[t];
                left[t] -= step * image[t];
            }
            double[] next = filtered(fft, left, preconditioner);
            double turn = dot(left, next) / size;
            size *= turn;
            Arrays.setAll(direction, t -> next[t] + turn * direction[t]);
        }
    }

    /** Returns the eigenvalues of the circulant around the Toeplitz matrix; a triangular taper makes them positive. */
    private double[] spectrum(DoubleFft fft, int taps, double ridge, boolean tapered) {
        double[] half = new double[taps];
        Arrays.setAll(half, lag -> autocorrelation[lag] * (tapered ? 1 - (double) lag / taps : 1));
        double[] values = fft.forward(half).re();
        Arrays.setAll(values, bin -> 2 * values[bin] - autocorrelation[0] + ridge);
        return values;
    }

    private static double[] filtered(DoubleFft fft, double[] signal, double[] gains) {
        Spectrum spectrum = fft.forward(signal);
        for (int bin = 0; bin < gains.length; bin++) {
            spectrum.scale(bin, gains[bin]);
        }
        return Arrays.copyOf(fft.inverse(spectrum), signal.length);
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int t = 0; t < a.length; t++) {
            sum += a[t] * b[t];
        }
        return sum;
    }
}
