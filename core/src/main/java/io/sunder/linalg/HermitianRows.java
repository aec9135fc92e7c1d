package io.sunder.linalg;

import io.sunder.kernel.Complexes;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** A small Hermitian matrix in each bin, as size^2 real {@link Rows}. */
public final class HermitianRows {
    private final int size;
    /** For i > j, the real part of entry (i, j) is row i * size + j, and its imaginary part is row j * size + i. */
    private final float[][] rows;

    public HermitianRows(int size, int bins) {
        this.size = size;
        rows = new float[size * size][bins];
    }

    /** Returns the scratch space that {@link #invert} needs. */
    public static Complexes[] scratch(int size, int bins) {
        return Complexes.several(2 * size, bins);
    }

    public int size() {
        return size;
    }

    public int bins() {
        return rows[0].length;
    }

    /** Returns a copy of the rows and columns of some indices, which ascend. */
    public HermitianRows select(int[] indices) {
        HermitianRows some = new HermitianRows(indices.length, bins());
        for (int i = 0; i < indices.length; i++) {
            for (int j = 0; j < indices.length; j++) {
                Rows.copy(some.rows[i * indices.length + j], rows[indices[i] * size + indices[j]]);
            }
        }
        return some;
    }

    /** Writes one bin's leading {@code count} rows and columns as {@link Hermitian} reads them, and returns their trace. */
    public double lower(int bin, int count, double[] re, double[] im) {
        double trace = 0;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j <= i; j++) {
                re[i * count + j] = rows[i * size + j][bin];
                im[i * count + j] = j < i ? rows[j * size + i][bin] : 0;
            }
            trace += re[i * count + i];
        }
        return trace;
    }

    public HermitianRows copy() {
        HermitianRows copy = new HermitianRows(size, bins());
        copy.add(this);
        return copy;
    }

    /** Returns the mean of the matrices within {@code reach} bins of each bin. */
    public HermitianRows smoothed(int reach) {
        HermitianRows mean = new HermitianRows(size, bins());
        for (int k = 0; k < rows.length; k++) {
            Rows.boxSum(mean.rows[k], rows[k], reach);
        }
        float[] shares = new float[bins()];
        for (int bin = 0; bin < shares.length; bin++) {
            shares[bin] = 1f / (Math.min(bin, reach) + Math.min(shares.length - 1 - bin, reach) + 1);
        }
        mean.scale(shares);
        return mean;
    }

    public void scale(float[] factors) {
        for (float[] row : rows) {
            Rows.product(row, row, factors);
        }
    }

    public void addScaled(float factor, HermitianRows other) {
        for (int k = 0; k < rows.length; k++) {
            Rows.addScaled(rows[k], factor, other.rows[k]);
        }
    }

    /** Sets these matrices to x x^H. */
    public void setOuter(Complexes[] x) {
        clear();
        addOuter(x);
    }

    public float[] re(int i, int j) {
        return rows[Math.max(i, j) * size + Math.min(i, j)];
    }

    /** Returns the imaginary part of whichever of the entries (i, j) and (j, i) lies below the diagonal. */
    public float[] im(int i, int j) {
        return rows[Math.min(i, j) * size + Math.max(i, j)];
    }

    /** Returns the first {@code bins} of all rows, end to end. */
    public float[] flattened(int bins) {
        float[] all = new float[rows.length * bins];
        for (int k = 0; k < rows.length; k++) {
            System.arraycopy(rows[k], 0, all, k * bins, bins);
        }
        return all;
    }

    /** Gives the action each real row, with the same one of the other matrices. */
    public void forEachRow(HermitianRows other, BiConsumer<float[], float[]> action) {
        for (int k = 0; k < rows.length; k++) {
            action.accept(rows[k], other.rows[k]);
        }
    }

    public void clear() {
        for (float[] row : rows) {
            Rows.clear(row);
        }
    }

    public void add(HermitianRows other) {
        for (int k = 0; k < rows.length; k++) {
            Rows.addScaled(rows[k], 1, other.rows[k]);
        }
    }

    public void addWeighted(float[] weights, HermitianRows other) {
        for (int k = 0; k < rows.length; k++) {
            Rows.addProduct(rows[k], weights, other.rows[k]);
        }
    }

    /** Adds x x^H. */
    public void addOuter(Complexes[] x) {
        for (int i = 0; i < size; i++) {
            Rows.addPower(re(i, i), x[i]);
            for (int j = 0; j < i; j++) {
                Rows.addDot(re(i, j), x[i].re(), x[j].re(), x[i].im(), x[j].im());
                Rows.addCross(im(i, j), x[i].im(), x[j].re(), x[i].re(), x[j].im());
            }
        }
    }

    public void addToDiagonal(float[] loading) {
        for (int i = 0; i < size; i++) {
            Rows.addScaled(re(i, i), 1, loading);
        }
    }

    public void trace(float[] out) {
        Rows.clear(out);
        for (int i = 0; i < size; i++) {
            Rows.addScaled(out, 1, re(i, i));
        }
    }

    public void addToDiagonal(float loading) {
        for (int i = 0; i < size; i++) {
            Rows.add(re(i, i), loading);
        }
    }

    public void conjugate() {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                Rows.scaled(im(i, j), -1, im(i, j));
            }
        }
    }

    /** Scales each matrix to a trace of 1. */
    public void normalise(float[] scratch) {
        trace(scratch);
        Rows.reciprocal(scratch, scratch, Float.MIN_NORMAL);
        for (float[] row : rows) {
            Rows.product(row, row, scratch);
        }
    }

    /** Sets {@code out} to the trace of this times the other, which for the other x x^H is x^H A x. */
    public void traceOfProduct(HermitianRows other, float[] out) {
        Rows.clear(out);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                Rows.addDot(out, re(i, j), other.re(i, j), im(i, j), other.im(i, j));
            }
        }
        Rows.scaled(out, 2, out);
        for (int i = 0; i < size; i++) {
            Rows.addProduct(out, re(i, i), other.re(i, i));
        }
    }

    /** Adds A x to {@code out}. */
    public void addApplied(Complexes[] out, Complexes[] x) {
        for (int i = 0; i < size; i++) {
            float[] outRe = out[i].re(), outIm = out[i].im();
            for (int j = 0; j < size; j++) {
                if (j == i) {
                    Rows.addProduct(outRe, re(i, i), x[i].re());
                    Rows.addProduct(outIm, re(i, i), x[i].im());
                } else if (j < i) {
                    Rows.addCross(outRe, re(i, j), x[j].re(), im(i, j), x[j].im());
                    Rows.addDot(outIm, re(i, j), x[j].im(), im(i, j), x[j].re());
                } else {
                    Rows.addDot(outRe, re(i, j), x[j].re(), im(i, j), x[j].im());
                    Rows.addCross(outIm, re(i, j), x[j].im(), im(i, j), x[j].re());
                }
            }
        }
    }

    /**
     * Inverts positive definite matrices in place by the sweep operator, which needs no pivoting and so no branch that
     * depends on the bin, and sets {@code determinant} to that of the inverse.
     */
    public void invert(float[] determinant, Complexes[] scratch) {
        Arrays.fill(determinant, 1);
        for (int k = 0; k < size; k++) {
            float[] pivot = re(k, k);
            Rows.reciprocal(pivot, pivot, Float.MIN_NORMAL);
            Rows.product(determinant, determinant, pivot);
            sweep(k, scratch);
            Rows.scaled(pivot, -1, pivot);
        }
        for (float[] row : rows) {
            Rows.scaled(row, -1, row);
        }
    }

    /** Eliminates column k, whose diagonal entry has been inverted already. */
    private void sweep(int k, Complexes[] scratch) {
        for (int i = 0; i < size; i++) {
            if (i == k) {
                continue;
            }
            Complexes entry = scratch[i], ratio = scratch[size + i];
            Rows.copy(entry.re(), re(i, k));
            Rows.scaled(entry.im(), i > k ? 1 : -1, im(i, k));
            Rows.product(ratio, entry, re(k, k));
            Rows.copy(re(i, k), ratio.re());
            Rows.product(im(i, k), im(i, k), re(k, k));
            for (int j = 0; j <= i; j++) {
                if (j != k) {
                    Rows.subtractDot(re(i, j), ratio.re(), scratch[j].re(), ratio.im(), scratch[j].im());
                }
                if (j != k && j < i) {
                    Rows.addCross(im(i, j), ratio.re(), scratch[j].im(), ratio.im(), scratch[j].re());
                }
            }
        }
    }
}
