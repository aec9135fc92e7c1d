package io.sunder.estimate.sparse;

import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Cholesky;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The equations B a = 0 that a source's pair a meets, kept as the Gram matrix B'B. That is scaled to a mean diagonal of
 * 1, so |B a| is relative to what a single unit tap leaves, at any level of the recording.
 */
final class CrossRelation {
    /** About the rounding of single-precision samples. */
    private static final double LEAST_MISFIT = 1e-10;

    private final double[][] gram;

    /** Narrow in frequency: the rows by which pairs are judged. */
    private final List<Spectrum> rows;

    CrossRelation(double[][] gram, List<Spectrum> rows) {
        this.gram = gram;
        this.rows = rows;
        double trace = 0;
        for (int i = 0; i < gram.length; i++) {
            trace += gram[i][i];
        }
        for (double[] row : gram) {
            Vectors.scale(row, gram.length / trace);
        }
    }

    /** The rows are complex and the pair is real, so each row gives two equations. */
    static CrossRelation of(List<Spectrum> rows) {
        int size = rows.get(0).re().length;
        double[][] gram = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (Spectrum row : rows) {
                Vectors.addScaled(gram[i], row.re()[i], row.re());
                Vectors.addScaled(gram[i], row.im()[i], row.im());
            }
        }
        return new CrossRelation(gram, rows);
    }

    /** Returns copies of unit rows with Cauchy's weights for the residuals of {@code pair}, about their median. */
    static List<Spectrum> weighed(List<Spectrum> rows, double[] pair) {
        double[] errors = rows.stream()
                .mapToDouble(row -> Math.pow(Vectors.dot(row.re(), pair), 2) + Math.pow(Vectors.dot(row.im(), pair), 2))
                .toArray();
        double median = Arrays.stream(errors).sorted().toArray()[errors.length / 2] + Double.MIN_NORMAL;
        List<Spectrum> weighed = new ArrayList<>();
        for (int r = 0; r < errors.length; r++) {
            Spectrum row = new Spectrum(pair.length);
            double weight = 1 / Math.sqrt(1 + errors[r] / (2 * median));
            Vectors.addScaled(row.re(), weight, rows.get(r).re());
            Vectors.addScaled(row.im(), weight, rows.get(r).im());
            weighed.add(row);
        }
        return weighed;
    }

    double[][] gram() {
        return gram;
    }

    int rowCount() {
        return rows.size();
    }

    /** Returns the length of a pair: twice the taps of one filter. */
    int size() {
        return gram.length;
    }

    /** Returns the tap that is fixed at 1: the middle one of the first filter. */
    int anchor() {
        return gram.length / 4;
    }

    /** Returns B'B a. */
    double[] times(double[] pair) {
        double[] product = new double[pair.length];
        for (int i = 0; i < pair.length; i++) {
            if (pair[i] != 0) {
                Vectors.addScaled(product, pair[i], gram[i]);
            }
        }
        return product;
    }

    /**
     * Returns the energy of x2 * a1 - x1 * a2 over that of its two terms: 0 for a perfect pair, about 1 for a useless
     * one. It is the geometric mean over the rows, so unlike |B a| it cannot be lowered by a common filter that mutes the
     * frequencies that fit worst.
     */
    double misfit(double[] pair) {
        int[] support = new int[pair.length];
        int count = 0;
        for (int i = 0; i < pair.length; i++) {
            support[count] = i;
            count += pair[i] == 0 ? 0 : 1;
        }
        return misfit(pair, support, count);
    }

    /** Does as {@link #misfit(double[])} for a pair that is zero outside the first {@code count} of {@code support}. */
    double misfit(double[] pair, int[] support, int count) {

        double sum = 0;
        for (Spectrum row : rows) {
            double firstRe = 0;
            double firstIm = 0;
            double secondRe = 0;
            double secondIm = 0;
            for (int p = 0; p < count; p++) {
                int i = support[p];
                if (i < pair.length / 2) {
                    firstRe += pair[i] * row.re()[i];
                    firstIm += pair[i] * row.im()[i];
                } else {
                    secondRe += pair[i] * row.re()[i];
                    secondIm += pair[i] * row.im()[i];
                }
            }
            double terms = firstRe * firstRe + firstIm * firstIm + secondRe * secondRe + secondIm * secondIm;
            double across = 2 * (firstRe * secondRe + firstIm * secondIm);
            sum += terms > 0 ? Math.log(Math.max(LEAST_MISFIT, 1 + across / terms)) : 0;
        }
        return Math.exp(sum / rows.size());
    }

    /** Minimises |B a| over unit pairs (the paper's equation 2) by 50 inverse iterations, in O(size^3). */
    double[] smallestEigenvector() {
        Cholesky factor = Cholesky.whole(gram, 1e-9);
        double[] pair = new double[size()];
        Arrays.fill(pair, 1e-6);
        pair[anchor()] = 1;
        for (int iteration = 0; iteration < 50; iteration++) {
            factor.solve(pair);
            Vectors.scale(pair, 1 / Math.sqrt(Vectors.dot(pair, pair)));
        }
        return pair;
    }
}
