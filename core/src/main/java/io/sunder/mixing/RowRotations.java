package io.sunder.mixing;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import java.util.Arrays;

/** The one-sided Jacobi method (Hestenes 1958) on many small matrices at once, one per bin. */
final class RowRotations {
    private static final int CHUNK = 256;
    private static final int MOST_SWEEPS = 12;
    /** Rows count as orthogonal when their cosine, squared, is below this. */
    private static final double TOLERANCE = 1e-8;
    /** Rows with less than this share of the matrix's energy are rounding error. */
    private static final double NEGLIGIBLE = 1e-11;

    private final Kernel kernel = Kernel.get();
    /** A chunk of the matrices with the rotations so far to their right, as [row][column]. */
    private final Complexes[][] work;

    private final int columns;
    private final Complexes[] energy;
    private final float[] total = new float[CHUNK];
    private final Complexes overlap = new Complexes(CHUNK);
    private final Complexes cos = new Complexes(CHUNK);
    private final Complexes sin = new Complexes(CHUNK);
    private final Complexes[] spare = Complexes.several(2, CHUNK);

    private RowRotations(int rows, int columns) {
        this.columns = columns;
        work = new Complexes[rows][];
        for (int i = 0; i < rows; i++) {
            work[i] = Complexes.several(columns + rows, CHUNK);
        }
        energy = Complexes.several(rows, CHUNK);
    }

    /**
     * Rotates the rows of each bin's matrix until they are orthogonal, and sets {@code rotation} to the unitary matrix
     * that did so and {@code energies} to the rows' squared norms.
     */
    static void orthogonalise(Complexes[][] matrix, Complexes[][] rotation, float[][] energies, Workers workers) {
        int bins = energies[0].length;
        RowRotations[] teams = new RowRotations[workers.count()];
        for (int i = 0; i < teams.length; i++) {
            teams[i] = new RowRotations(matrix.length, matrix[0].length);
        }
        workers.forEach((bins + CHUNK - 1) / CHUNK, (chunk, worker) -> {
            int from = chunk * CHUNK, count = Math.min(CHUNK, bins - from);
            teams[worker].load(matrix, from, count);
            teams[worker].converge(count);
            teams[worker].store(matrix, rotation, energies, from, count);
        });
    }

    private void load(Complexes[][] matrix, int from, int count) {
        Arrays.fill(total, 0);
        for (int i = 0; i < work.length; i++) {
            for (int j = 0; j < work[i].length; j++) {
                if (j < columns) {
                    move(matrix[i][j], from, work[i][j], 0, count);
                } else {
                    Arrays.fill(work[i][j].re(), j - columns == i ? 1 : 0);
                    Arrays.fill(work[i][j].im(), 0);
                }
            }
            dot(i, i, energy[i], count);
            float[] row = energy[i].re();
            for (int bin = 0; bin < count; bin++) {
                total[bin] += row[bin];
            }
        }
    }

    private void converge(int count) {
        // One rotation is exact for two rows.
        int sweeps = work.length == 2 ? 1 : MOST_SWEEPS;
        boolean moved = true;
        for (int sweep = 0; moved && sweep < sweeps; sweep++) {
            moved = false;
            for (int p = 0; p < work.length; p++) {
                for (int q = p + 1; q < work.length; q++) {
                    dot(p, q, overlap, count);
                    if (chooseAngles(energy[p].re(), energy[q].re(), count)) {
                        rotate(p, q, count);
                        moved = true;
                    }
                }
            }
        }
    }

    private void dot(int p, int q, Complexes out, int count) {
        out.clear(0, count);
        for (int j = 0; j < columns; j++) {
            kernel.addProduct(out, 1, work[q][j], true, work[p][j], 0, count);
        }
    }

    private boolean chooseAngles(float[] first, float[] second, int count) {
        float[] re = overlap.re(), im = overlap.im(), cosines = cos.re(), sinRe = sin.re(), sinIm = sin.im();
        boolean needed = false;
        for (int bin = 0; bin < count; bin++) {
            double squared = (double) re[bin] * re[bin] + (double) im[bin] * im[bin];
            double floor = NEGLIGIBLE * total[bin], half = 0.5 * ((double) first[bin] - second[bin]);
            needed |= squared > TOLERANCE * Math.max(first[bin], floor) * Math.max(second[bin], floor)
                    && Math.min(first[bin], second[bin]) > floor;
            // The smaller of the two angles that work; its tangent is this times the overlap.
            double slope = squared == 0 ? 0 : 1 / (half + Math.copySign(Math.sqrt(half * half + squared), half));
            double cosine = 1 / Math.sqrt(1 + slope * slope * squared);
            cosines[bin] = (float) cosine;
            sinRe[bin] = (float) (cosine * slope * re[bin]);
            sinIm[bin] = (float) (cosine * slope * im[bin]);
        }
        return needed;
    }

    private void rotate(int p, int q, int count) {
        for (int j = 0; j < work[p].length; j++) {
            Complexes first = work[p][j], second = work[q][j], newFirst = spare[0], newSecond = spare[1];
            newFirst.clear(0, count);
            newSecond.clear(0, count);
            kernel.addProduct(newFirst, 1, cos, false, first, 0, count);
            kernel.addProduct(newFirst, 1, sin, false, second, 0, count);
            kernel.addProduct(newSecond, 1, cos, false, second, 0, count);
            kernel.addProduct(newSecond, -1, sin, true, first, 0, count);
            work[p][j] = newFirst;
            work[q][j] = newSecond;
            spare[0] = first;
            spare[1] = second;
        }
        dot(p, p, energy[p], count);
        dot(q, q, energy[q], count);
    }

    private void store(Complexes[][] matrix, Complexes[][] rotation, float[][] energies, int from, int count) {
        for (int i = 0; i < work.length; i++) {
            for (int j = 0; j < work[i].length; j++) {
                move(work[i][j], 0, j < columns ? matrix[i][j] : rotation[i][j - columns], from, count);
            }
            System.arraycopy(energy[i].re(), 0, energies[i], from, count);
        }
    }

    private static void move(Complexes from, int fromAt, Complexes to, int toAt, int count) {
        System.arraycopy(from.re(), fromAt, to.re(), toAt, count);
        System.arraycopy(from.im(), fromAt, to.im(), toAt, count);
    }
}
