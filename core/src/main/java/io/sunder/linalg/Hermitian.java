package io.sunder.linalg;

import java.util.Arrays;

/**
 * Algebra on small complex Hermitian matrices of one size, with no allocation per call. A matrix is two flat arrays,
 * real and imaginary, indexed [row * size + column]; only its lower triangle is read. An instance holds the last factor
 * and its scratch space, so each thread needs its own.
 */
public final class Hermitian {

    private final int size;
    private final double[] lowerRe;
    private final double[] lowerIm;
    private final double[] columnRe;
    private final double[] columnIm;

    public Hermitian(int size) {
        this.size = size;
        lowerRe = new double[size * size];
        lowerIm = new double[size * size];
        columnRe = new double[size];
        columnIm = new double[size];
    }

    /**
     * Keeps the Cholesky factor L of A + loading I = L L^H for the calls that follow, at a cost of size^3 / 6 complex
     * products.
     *
     * @return false if that matrix is not positive definite, which leaves no usable factor
     */
    public boolean factor(double[] re, double[] im, double loading) {
        for (int i = 0; i < size; i++) {
            int row = i * size;
            for (int j = 0; j <= i; j++) {
                int other = j * size;
                double sumRe = re[row + j];
                double sumIm = im[row + j];
                for (int k = 0; k < j; k++) {
                    sumRe -= lowerRe[row + k] * lowerRe[other + k] + lowerIm[row + k] * lowerIm[other + k];
                    sumIm -= lowerIm[row + k] * lowerRe[other + k] - lowerRe[row + k] * lowerIm[other + k];
                }
                if (j < i) {
                    double scale = 1 / lowerRe[other + j];
                    lowerRe[row + j] = sumRe * scale;
                    lowerIm[row + j] = sumIm * scale;
                } else if (sumRe + loading > 0) {
                    lowerRe[row + i] = Math.sqrt(sumRe + loading);
                } else {
                    return false;
                }
            }
        }
        return true;
    }

    /** Replaces the vector b by L^-1 b, whose squared norm is b^H A^-1 b. */
    public void whiten(double[] re, double[] im) {
        for (int i = 0; i < size; i++) {
            int row = i * size;
            double sumRe = re[i];
            double sumIm = im[i];
            for (int k = 0; k < i; k++) {
                sumRe -= lowerRe[row + k] * re[k] - lowerIm[row + k] * im[k];
                sumIm -= lowerRe[row + k] * im[k] + lowerIm[row + k] * re[k];
            }
            re[i] = sumRe / lowerRe[row + i];
            im[i] = sumIm / lowerRe[row + i];
        }
    }

    /** Replaces the vector b by L^-H b: the adjoint of {@link #whiten}. */
    public void whitenAdjoint(double[] re, double[] im) {
        for (int i = size - 1; i >= 0; i--) {
            double sumRe = re[i];
            double sumIm = im[i];
            for (int k = i + 1; k < size; k++) {
                int at = k * size + i;
                sumRe -= lowerRe[at] * re[k] + lowerIm[at] * im[k];
                sumIm -= lowerRe[at] * im[k] - lowerIm[at] * re[k];
            }
            re[i] = sumRe / lowerRe[i * size + i];
            im[i] = sumIm / lowerRe[i * size + i];
        }
    }

    /** Replaces the vector b by A^-1 b, for the matrix last factored. */
    public void solve(double[] re, double[] im) {
        whiten(re, im);
        whitenAdjoint(re, im);
    }

    /** Writes the whole inverse of the matrix last factored. */
    public void inverse(double[] re, double[] im) {
        for (int j = 0; j < size; j++) {
            Arrays.fill(columnRe, 0);
            Arrays.fill(columnIm, 0);
            columnRe[j] = 1;
            solve(columnRe, columnIm);
            for (int i = 0; i < size; i++) {
                re[i * size + j] = columnRe[i];
                im[i * size + j] = columnIm[i];
            }
        }
    }

    /** Returns the natural logarithm of the determinant of the matrix last factored. */
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += Math.log(lowerRe[i * size + i]);
        }
        return 2 * sum;
    }
}
