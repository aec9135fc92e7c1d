package io.sunder.linalg;

import static io.sunder.kernel.Kernel.STRIP;

import io.sunder.kernel.Kernel;
import java.util.Arrays;

/**
 * A Hermitian positive definite matrix with a band of varying width, in double precision: its factors L D L^H, solves,
 * and the entries of its inverse within the band. With n columns of b entries, factoring costs n b^2 / 2 complex
 * products and the inverse n b^2. An instance serves one matrix after another, on one thread, and keeps its storage.
 */
public final class BandedLdl {
    /** A column of a matrix from its diagonal down: entry (column + i, column) is at {@code at + i}. */
    @FunctionalInterface
    public interface Column {
        void visit(int column, double[] re, double[] im, int at);
    }

    private final Kernel kernel;
    private int size;
    private int[] ends = new int[0];
    private int[] firsts = new int[0];
    private double[] pivots = new double[0];
    /** The widest column and a strip of zeros, so that strips need no remainder. */
    private int width;
    /** Entry (i, k) of L is at {@code k * width + i - k}. */
    private double[] lowerRe = new double[0], lowerIm = new double[0];
    /** The part of the inverse that is still needed, as a dense square of two widths that slides up the diagonal. */
    private double[] windowRe = new double[0], windowIm = new double[0];

    private double[] weightRe = new double[0], weightIm = new double[0];

    public BandedLdl(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Returns the bytes that a matrix of this many columns and this band needs. */
    public static long bytes(long size, long band) {
        return 2 * Double.BYTES * (band + STRIP) * (size + 4 * (band + STRIP));
    }

    /**
     * Factors the matrix that {@code entries} writes, one column at a time.
     *
     * @param ends for each column, the row after its last entry; never falling. The array is kept
     * @return false if the matrix is not positive definite, which leaves no usable factors
     */
    public boolean factor(int size, int[] ends, Column entries) {
        shape(size, ends);
        for (int j = 0; j < size; j++) {
            int at = j * width;
            int count = ends[j] - j;
            entries.visit(j, lowerRe, lowerIm, at);
            eliminate(j);
            double pivot = lowerRe[at];
            if (!(pivot > 0)) {
                return false;
            }
            pivots[j] = pivot;
            Vectors.scale(lowerRe, 1 / pivot, at, at + count);
            Vectors.scale(lowerIm, 1 / pivot, at, at + count);
            Arrays.fill(lowerRe, at + count, at + width, 0);
            Arrays.fill(lowerIm, at + count, at + width, 0);
        }
        return true;
    }

    private void shape(int size, int[] ends) {
        this.size = size;
        this.ends = ends;
        int band = 0;
        for (int j = 0; j < size; j++) {
            band = Math.max(band, ends[j] - j);
        }
        width = (band + STRIP - 1) / STRIP * STRIP + STRIP;
        if (pivots.length < size) {
            pivots = new double[size];
            firsts = new int[size];
        }
        if (lowerRe.length < size * width) {
            lowerRe = new double[size * width];
            lowerIm = new double[size * width];
        }
        if (weightRe.length < width) {
            weightRe = new double[width];
            weightIm = new double[width];
        }
        for (int i = 0, k = 0; i < size; i++) {
            while (ends[k] <= i) {
                k++;
            }
            firsts[i] = k;
        }
    }

    /** Takes from column j what the columns before it account for. */
    private void eliminate(int j) {
        int first = firsts[j];
        int step = width - 1;
        for (int k = first, at = first * step + j; k < j; k++, at += step) {
            weightRe[k - first] = lowerRe[at] * pivots[k];
            weightIm[k - first] = -lowerIm[at] * pivots[k];
        }
        for (int i = j; i < ends[j] && firsts[i] < j; i += STRIP) {
            int k = firsts[i];
            kernel.subtractColumns(
                    lowerRe, lowerIm, j * step + i, k * step + i, step, weightRe, weightIm, k - first, j - k);
        }
    }

    /** Returns the natural logarithm of the determinant. */
    public double logDeterminant() {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            sum += Math.log(pivots[j]);
        }
        return sum;
    }

    /** Replaces the vector b by A^-1 b. */
    public void solve(double[] re, double[] im) {
        for (int j = 0; j < size; j++) {
            double xRe = re[j], xIm = im[j];
            for (int i = j + 1, at = j * width + 1; i < ends[j]; i++, at++) {
                re[i] -= lowerRe[at] * xRe - lowerIm[at] * xIm;
                im[i] -= lowerRe[at] * xIm + lowerIm[at] * xRe;
            }
        }
        for (int j = size - 1; j >= 0; j--) {
            double xRe = re[j] / pivots[j], xIm = im[j] / pivots[j];
            for (int i = j + 1, at = j * width + 1; i < ends[j]; i++, at++) {
                xRe -= lowerRe[at] * re[i] + lowerIm[at] * im[i];
                xIm -= lowerRe[at] * im[i] - lowerIm[at] * re[i];
            }
            re[j] = xRe;
            im[j] = xIm;
        }
    }

    /** Shows the band of the inverse to a reader, last column first (Takahashi, Fagan and Chen's recursion). */
    public void invert(Column reader) {
        int side = 2 * width;
        if (windowRe.length < side * side) {
            windowRe = new double[side * side];
            windowIm = new double[side * side];
        }
        int corner = size - width;
        for (int j = size - 1; j >= 0; j--) {
            if (j < corner) {
                slide(windowRe);
                slide(windowIm);
                corner -= width;
            }
            int at = (j - corner) * (side + 1);
            invertColumn(j, at, side);
            reader.visit(j, windowRe, windowIm, at);
        }
    }

    private void slide(double[] window) {
        for (int k = 0; k < width; k++) {
            System.arraycopy(window, k * 2 * width, window, (k + width) * 2 * width + width, width);
        }
    }

    private void invertColumn(int j, int at, int side) {
        double[] re = windowRe, im = windowIm;
        int below = ends[j] - j - 1;
        int column = j * width;
        Arrays.fill(re, at, at + width, 0);
        Arrays.fill(im, at, at + width, 0);
        for (int i = 1; i <= below; i += STRIP) {
            kernel.subtractColumns(re, im, at + i, at + side + i, side, lowerRe, lowerIm, column + 1, below);
        }
        // The last strip ran past the band, over stale entries; left alone, those would grow without bound.
        Arrays.fill(re, at + 1 + below, at + width, 0);
        Arrays.fill(im, at + 1 + below, at + width, 0);
        double diagonal = 1 / pivots[j];
        for (int i = 1; i <= below; i++) {
            diagonal -= re[at + i] * lowerRe[column + i] + im[at + i] * lowerIm[column + i];
            re[at + i * side] = re[at + i];
            im[at + i * side] = -im[at + i];
        }
        re[at] = diagonal;
    }
}
