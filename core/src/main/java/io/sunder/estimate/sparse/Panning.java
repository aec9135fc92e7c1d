package io.sunder.estimate.sparse;

import io.sunder.linalg.Vectors;

/**
 * Finds the angles of sources that reach the microphones with gains (cos, sin) and no delay. As in DEMIX (Arberet,
 * Gribonval and Bimbot, 2010), a few frames of one bin vote if they lie along one real direction. A filtered source has
 * another direction in each bin, so votes are pooled such that many bins must agree.
 */
final class Panning {
    private static final int CELLS = 720;
    private static final int FRAMES_PER_VOTE = 3;
    /** A vote counts half when this share of the energy lies off its direction. */
    private static final double SPREAD = 3e-4;
    /** Cells on either side of a peak that belong to it: 0.1 rad. */
    private static final int PEAK_WIDTH = 23;

    private Panning() {}

    /** Returns {@code count} angles from -pi/2 to pi/2, the best supported first. */
    static double[] angles(Atoms atoms, int count) {
        double[] support = new double[CELLS];
        double[] cos = new double[CELLS];
        double[] sin = new double[CELLS];
        for (int bin = 1; bin < atoms.bins() - 1; bin++) {
            double[] votes = new double[CELLS];
            for (int frame = 0; frame + FRAMES_PER_VOTE <= atoms.frames(); frame++) {
                vote(atoms, frame, bin, votes, cos, sin);
            }
            for (int cell = 0; cell < CELLS; cell++) {
                support[cell] += Math.log1p(around(votes, cell));
            }
        }
        double[] angles = new double[count];
        for (int n = 0; n < count; n++) {
            int peak = Vectors.peak(support, CELLS);
            angles[n] = Math.atan2(around(sin, peak), around(cos, peak)) / 2;
            for (int cell = peak - PEAK_WIDTH; cell <= peak + PEAK_WIDTH; cell++) {
                support[Math.floorMod(cell, CELLS)] = 0;
            }
        }
        return angles;
    }

    private static double around(double[] cells, int cell) {
        return cells[(cell + CELLS - 1) % CELLS] + cells[cell] + cells[(cell + 1) % CELLS];
    }

    /** The real covariance's principal direction is half the angle of (x, y); their length says how much it holds. */
    private static void vote(Atoms atoms, int first, int bin, double[] votes, double[] cos, double[] sin) {
        double x = 0;
        double y = 0;
        double energy = 0;
        for (int frame = first; frame < first + FRAMES_PER_VOTE; frame++) {
            x += atoms.spectrum(0, frame).power(bin) - atoms.spectrum(1, frame).power(bin);
            y += 2 * atoms.crossRe(frame, bin);
            energy += atoms.spectrum(0, frame).power(bin)
                    + atoms.spectrum(1, frame).power(bin);
        }
        if (energy > 0) {
            double off = (1 - Math.sqrt(x * x + y * y) / energy) / 2;
            double weight = 1 / (1 + Math.pow(off / SPREAD, 2));
            int cell = Math.floorMod(Math.round(Math.atan2(y, x) / (2 * Math.PI) * CELLS), CELLS);
            votes[cell] += weight;
            cos[cell] += weight * x / energy;
            sin[cell] += weight * y / energy;
        }
    }
}
