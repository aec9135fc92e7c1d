package io.sunder.kernel;

import java.util.Arrays;

/**
 * Algebra on small complex Hermitian matrices of one size, with no allocation per call. A matrix is two flat arrays,
 * real and imaginary, indexed [row * size + column]; only its lower triangle is read. An instance holds the last factor
 * and its scratch space, so each thread needs its own.
 */
public final class Hermitian {
    private static final int MAX_SWEEPS = 40;
    private static final double NEGLIGIBLE = 1e-30;

    private final int size;
    private final double[] lowerRe;
    private final double[] lowerIm;
    private final double[] workRe;
    private final double[] workIm;
    private final double[] columnRe;
    private final double[] columnIm;

    public Hermitian(int size) {
        this.size = size;
        lowerRe = new double[size * size];
        lowerIm = new double[size * size];
        workRe = new double[size * size];
        workIm = new double[size * size];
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

    /**
     * Finds all eigenpairs by cyclic Jacobi rotations, until what lies off the diagonal is rounding error: about six
     * sweeps of 4 size^3 complex products. Leaves the matrix and the kept factor as they are.
     *
     * @param values receives the eigenvalues, largest first
     * @param vectorsRe receives unit eigenvectors as [pair * size + component], so the principal one comes first
     */
    public void eigen(double[] re, double[] im, double[] values, double[] vectorsRe, double[] vectorsIm) {
        double energy = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double real = re[i * size + j];
                double imaginary = i == j ? 0 : im[i * size + j];
                workRe[i * size + j] = workRe[j * size + i] = real;
                workIm[i * size + j] = imaginary;
                workIm[j * size + i] = -imaginary;
                vectorsRe[i * size + j] = vectorsRe[j * size + i] = i == j ? 1 : 0;
                vectorsIm[i * size + j] = vectorsIm[j * size + i] = 0;
                energy += real * real + imaginary * imaginary;
            }
        }
        boolean moved = true;
        for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
            moved = false;
            for (int p = 0; p < size; p++) {
                for (int q = p + 1; q < size; q++) {
                    moved |= annul(p, q, NEGLIGIBLE * energy, vectorsRe, vectorsIm);
                }
            }
        }
        for (int i = 0; i < size; i++) {
            values[i] = workRe[i * size + i];
        }
        sort(values, vectorsRe, vectorsIm);
    }

    /** Rotates the work matrix so that its entry (p, q) is zero, unless its square is below {@code floor} already. */
    private boolean annul(int p, int q, double floor, double[] vectorsRe, double[] vectorsIm) {
        double offRe = workRe[p * size + q];
        double offIm = workIm[p * size + q];
        double square = offRe * offRe + offIm * offIm;
        if (!(square > floor)) {
            return false;
        }
        double off = Math.sqrt(square);
        double cotangent = (workRe[q * size + q] - workRe[p * size + p]) / (2 * off);
        double tangent = Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double sineRe = tangent * cosine * offRe / off;
        double sineIm = tangent * cosine * offIm / off;
        rotate(workRe, workIm, p, q, size, cosine, sineRe, sineIm);
        rotate(workRe, workIm, p * size, q * size, 1, cosine, sineRe, -sineIm);
        rotate(vectorsRe, vectorsIm, p * size, q * size, 1, cosine, sineRe, sineIm);
        return true;
    }

    /** Turns the lines u and v, which start at {@code first} and {@code second}, into c u - s* v and s u + c v. */
    private void rotate(double[] re, double[] im, int first, int second, int step, double c, double sRe, double sIm) {
        for (int k = 0, u = first, v = second; k < size; k++, u += step, v += step) {
            double uRe = re[u];
            double uIm = im[u];
            double vRe = re[v];
            double vIm = im[v];
            re[u] = c * uRe - sRe * vRe - sIm * vIm;
            im[u] = c * uIm - sRe * vIm + sIm * vRe;
            re[v] = c * vRe + sRe * uRe - sIm * uIm;
            im[v] = c * vIm + sRe * uIm + sIm * uRe;
        }
    }

    private void sort(double[] values, double[] vectorsRe, double[] vectorsIm) {
        for (int i = 0; i < size; i++) {
            int largest = i;
            for (int j = i + 1; j < size; j++) {
                largest = values[j] > values[largest] ? j : largest;
            }
            swap(values, i, largest);
            for (int k = 0; k < size; k++) {
                swap(vectorsRe, i * size + k, largest * size + k);
                swap(vectorsIm, i * size + k, largest * size + k);
            }
        }
    }

    private static void swap(double[] array, int i, int j) {
        double kept = array[i];
        array[i] = array[j];
        array[j] = kept;
    }
}
