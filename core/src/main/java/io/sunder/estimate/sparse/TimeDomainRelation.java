package io.sunder.estimate.sparse;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Cholesky;
import java.util.Arrays;
import java.util.List;

/** The relation x2 * a1 = x1 * a2 at every sample of some passages (equation 1), in O(T log T + taps^2) each. */
final class TimeDomainRelation {
    /** The length of the predictor that whitens the passages. */
    static final int ORDER = 32;

    /** Bands this far below the mean are not lifted further, since they hold mostly noise. */
    private static final double WHITENING_FLOOR = 1e-3;

    private TimeDomainRelation() {}

    /**
     * Whitens the passages, [microphone][sample], and returns B'B. One filter on both microphones keeps the relation,
     * and stops the loudest band from deciding alone.
     */
    static double[][] whitened(List<float[][]> passages, int taps) {
        double[] predictor = predictor(passages);
        return gram(
                passages.stream()
                        .filter(passage -> passage[0].length >= taps + ORDER)
                        .map(passage -> new double[][] {errors(passage[0], predictor), errors(passage[1], predictor)})
                        .toList(),
                taps);
    }

    static double[][] gram(List<double[][]> passages, int taps) {
        double[][] gram = new double[2 * taps][2 * taps];
        for (double[][] passage : passages) {
            for (int block = 0; block < 4; block++) {
                addBlock(passage[1 - block / 2], passage[1 - block % 2], gram, block / 2 * taps, block % 2 * taps);
            }
        }
        return gram;
    }

    /** Adds the sum over t of x[t - i] y[t - j], for j from i on and mirrored: along a diagonal only its ends change. */
    private static void addBlock(double[] x, double[] y, double[][] gram, int row, int column) {
        int taps = gram.length / 2;
        int end = x.length - 1;
        DoubleFft fft = DoubleFft.holding(x.length);
        Spectrum late = fft.forward(Arrays.copyOfRange(x, taps - 1, x.length));
        double[] first = fft.inverse(new Spectrum(fft.bins()).addCorrelation(late, fft.forward(y)));
        double sign = row == column ? 1 : -1;
        for (int lag = 0; lag < taps; lag++) {
            double sum = first[taps - 1 - lag];
            for (int i = 0, j = lag; j < taps; i++, j++) {
                if (i > 0) {
                    sum += x[taps - 1 - i] * y[taps - 1 - j] - x[end + 1 - i] * y[end + 1 - j];
                }
                gram[row + i][column + j] += sign * sum;
                gram[column + j][row + i] += lag == 0 ? 0 : sign * sum;
            }
        }
    }

    private static double[] predictor(List<float[][]> passages) {
        double[] correlation = new double[ORDER + 1];
        for (float[][] passage : passages) {
            for (float[] samples : passage) {
                for (int t = 0; t < samples.length; t++) {
                    for (int lag = 0; lag <= Math.min(ORDER, t); lag++) {
                        correlation[lag] += (double) samples[t] * samples[t - lag];
                    }
                }
            }
        }
        double[][] toeplitz = new double[ORDER][ORDER];
        for (int i = 0; i < ORDER * ORDER; i++) {
            toeplitz[i / ORDER][i % ORDER] = correlation[Math.abs(i / ORDER - i % ORDER)];
        }
        double[] predictor = Arrays.copyOfRange(correlation, 1, ORDER + 1);
        Cholesky.whole(toeplitz, WHITENING_FLOOR * correlation[0]).solve(predictor);
        return predictor;
    }

    private static double[] errors(float[] samples, double[] predictor) {
        double[] errors = new double[samples.length - ORDER];
        for (int t = 0; t < errors.length; t++) {
            errors[t] = samples[t + ORDER];
            for (int lag = 0; lag < ORDER; lag++) {
                errors[t] -= predictor[lag] * samples[t + ORDER - 1 - lag];
            }
        }
        return errors;
    }
}
