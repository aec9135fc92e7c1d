package io.sunder.score;

import static io.sunder.score.Correlations.LAGS;

import io.sunder.linalg.Vectors;
import java.util.Arrays;

/**
 * The energy that signals keep when projected on every delay of some reference signals.
 *
 * <p>That energy is |L^-1 d|^2, where L L' is the Gram matrix of the delayed references and d holds their products
 * with the signal. Ordered by lag, the matrix is block Toeplitz, so the Schur algorithm yields L column by column, and
 * each column is used and dropped. For C references it costs O(C^3 LAGS^2) and stores O(C^2 LAGS), a factor of LAGS
 * less than Cholesky's method. Hyperbolic rotations in mixed form keep it as accurate.
 */
final class Projection {
    /** Relative to the references' energy: the size of the rounding errors, raised if they still prevail. */
    private static final double SMALLEST_RIDGE = 1e-14;

    private final int width;
    private final int size;
    private final double ridge;
    /** Generators of the Gram matrix's displacement, as [reference][lag * width + reference]. */
    private final double[][] positive;

    private final double[][] negative;
    /** [signal][lag * width + reference]. */
    private final double[][] products;

    private Projection(Correlations correlations, int[] references, int[] signals, double ridge) {
        this.ridge = ridge;
        width = references.length;
        size = width * LAGS;
        positive = new double[width][];
        negative = new double[width][];
        for (int c = 0; c < width; c++) {
            double norm = Math.sqrt(correlations.energy(references[c]));
            positive[c] = products(correlations, references, references[c], 1 / norm);
            positive[c][c] += ridge;
        }
        products = new double[signals.length][];
        Arrays.setAll(products, s -> products(correlations, references, signals[s], 1));
    }

    /** Returns the projected energy of each of {@code signals}. Silent references span nothing. */
    static double[] energies(Correlations correlations, int[] references, int[] signals) {
        int[] sounding = Arrays.stream(references)
                .filter(r -> correlations.energy(r) > 0)
                .toArray();
        for (double ridge = SMALLEST_RIDGE; ridge < 1; ridge *= 10) {
            double[] energies = new double[signals.length];
            if (new Projection(correlations, sounding, signals, ridge).solve(energies)) {
                return energies;
            }
        }
        throw new IllegalStateException("The references' Gram matrix is not positive.");
    }

    private double[] products(Correlations correlations, int[] references, int signal, double scale) {
        double[] column = new double[size];
        for (int c = 0; c < width; c++) {
            double[] lags = correlations.between(references[c], signal);
            double gain = scale / Math.sqrt(correlations.energy(references[c]));
            for (int lag = 0; lag < LAGS; lag++) {
                column[lag * width + c] = gain * lags[lag];
            }
        }
        return column;
    }

    private boolean solve(double[] energies) {
        if (!factorFirstBlock()) {
            return false;
        }
        for (int row = 0; row < size; row++) {
            double[] column = positive[row % width];
            for (int c = 1; c < width; c++) {
                rotate(negative[0], negative[c], row);
            }
            if (!isPivot((column[row] - negative[0][row]) * (column[row] + negative[0][row]))) {
                return false;
            }
            rotateHyperbolically(column, negative[0], row);
            for (int s = 0; s < products.length; s++) {
                double coordinate = products[s][row] / column[row];
                energies[s] += coordinate * coordinate;
                Vectors.addScaled(products[s], -coordinate, column, row);
            }
            if (row + width < size) {
                System.arraycopy(column, row, column, row + width, size - row - width);
            }
        }
        return true;
    }

    private boolean factorFirstBlock() {
        for (int c = 0; c < width; c++) {
            double[] column = positive[c];
            for (int earlier = 0; earlier < c; earlier++) {
                Vectors.addScaled(column, -positive[earlier][c], positive[earlier], c);
            }
            if (!isPivot(column[c])) {
                return false;
            }
            double root = Math.sqrt(column[c]);
            Arrays.setAll(column, i -> column[i] / root);
            negative[c] = column.clone();
            Arrays.fill(negative[c], 0, width, 0);
        }
        return true;
    }

    /** An exact squared pivot is at least the ridge; a smaller one is rounding error. */
    private boolean isPivot(double squared) {
        return squared > ridge / 2;
    }

    /** Moves entry {@code from} of b into a by a Givens rotation. */
    private static void rotate(double[] a, double[] b, int from) {
        double norm = Math.sqrt(a[from] * a[from] + b[from] * b[from]);
        if (norm < Double.MIN_NORMAL) {
            return;
        }
        double cos = a[from] / norm;
        double sin = b[from] / norm;
        for (int i = from; i < a.length; i++) {
            double x = a[i];
            double y = b[i];
            a[i] = cos * x + sin * y;
            b[i] = cos * y - sin * x;
        }
    }

    private static void rotateHyperbolically(double[] a, double[] b, int from) {
        double ratio = b[from] / a[from];
        double root = Math.sqrt((1 - ratio) * (1 + ratio));
        double inverse = 1 / root;
        for (int i = from; i < a.length; i++) {
            double x = (a[i] - ratio * b[i]) * inverse;
            a[i] = x;
            b[i] = root * b[i] - ratio * x;
        }
    }
}
