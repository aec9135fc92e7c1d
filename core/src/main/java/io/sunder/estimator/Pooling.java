package io.sunder.estimator;

import io.sunder.exec.Workers;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.Observation;
import io.sunder.spatial.Onsets;
import io.sunder.spatial.Signature;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets covariances follow their sources. Time is cut into <em>cells</em>, and a source's covariance in a cell is the sum of
 * its statistics in all cells, each weighted by how alike its place is there. Whoever sits still so has all the evidence
 * of a block, and a walker only the last steps. It is the idea of Fujimura and Scheibler (2023), with signatures in place
 * of a learnt attention.
 */
final class Pooling {
    /** A cell with fewer onsets of a source than this tells nothing of its place. */
    private static final double LEAST_MASS = 3;

    /** Draws the likeness of cells with few onsets in common towards zero. */
    private static final float FEW_PAIRS = 10;

    /** A cell's weight is its likeness, relative to this share of the best, to this power. */
    private static final float AS_GOOD = 0.9f;

    private static final double SHARPNESS = 7;
    private static final float LEAST_LIKENESS = 0.1f;

    /** The power of the distance in time by which a neighbour's say falls. */
    private static final double FALL_IN_TIME = 3;

    /** The weight that every cell has, which fills the bins that the like ones leave empty. */
    private static final float EVERYWHERE = 0.01f;

    /** Lighter cells are not worth adding one by one. */
    private static final float NEGLIGIBLE = 0.02f;

    private static final double CELL_SECONDS = 0.5;

    /** [source][cell][the cell that lends to it]. */
    private final float[][][] weights;

    /** Gives a source's share of each bin of a frame; no bins where it is absent. */
    @FunctionalInterface
    interface Shares {
        float[] of(int source, int frame);
    }

    Pooling(Onsets onsets, int sources, Observation mixture, Shares shares, Workers workers) {
        weights = new float[sources][][];
        workers.forEach(sources, (n, worker) -> {
            Signature[] cells =
                    new Signature[(int) (mixture.count() * mixture.framing().step() / CELL_SECONDS) + 1];
            Arrays.setAll(
                    cells,
                    c -> onsets.signature(
                            start(c, cells.length, mixture),
                            start(c + 1, cells.length, mixture),
                            t -> shares.of(n, t)));
            weights[n] = weights(cells);
        });
    }

    private static float[][] weights(Signature[] cells) {
        double[] masses = Arrays.stream(cells).mapToDouble(Signature::mass).toArray();
        int[] heard = IntStream.range(0, cells.length)
                .filter(c -> masses[c] > LEAST_MASS)
                .toArray();
        float[][] own = new float[cells.length][cells.length];
        float[] row = new float[cells[0].bins()];
        for (int c : heard) {
            for (int d : heard) {
                if (d < c) {
                    own[c][d] =
                            own[d][c] = cells[c].product(cells[d], row) / (cells[c].pairs(cells[d], row) + FEW_PAIRS);
                }
            }
        }
        for (int c : heard) {
            float best = LEAST_LIKENESS;
            for (int d : heard) {
                best = Math.max(best, own[c][d]);
            }
            for (int d : heard) {
                own[c][d] = d == c
                        ? 1
                        : (float) Math.pow(Math.min(1, Math.max(0, own[c][d]) / (AS_GOOD * best)), SHARPNESS);
            }
        }
        // A cell with little of the source borrows the weights of those near it in time.
        float[][] blended = new float[cells.length][cells.length];
        for (int c = 0; c < cells.length; c++) {
            double all = Double.MIN_NORMAL;
            for (int d : heard) {
                double say = masses[d] / Math.pow(1 + Math.abs(c - d), FALL_IN_TIME);
                Rows.addScaled(blended[c], (float) say, own[d]);
                all += say;
            }
            Rows.scale(blended[c], heard.length == 0 ? 0 : 1 / all);
        }
        return blended;
    }

    int cells() {
        return weights[0].length;
    }

    int sources() {
        return weights.length;
    }

    /** Returns the first frame of a cell in some framing of the sound; after the last cell, the number of frames. */
    int start(int cell, Observation sound) {
        return start(cell, cells(), sound);
    }

    private static int start(int cell, int cells, Observation sound) {
        int frame = cell == cells ? sound.count() : sound.framing().frameAt(cell * CELL_SECONDS);
        return cell == 0 ? 0 : Math.min(sound.count(), frame);
    }

    /** A matrix for each source in the cells where it has any points. Each cell is for one thread at a time. */
    final class Statistics {
        private final Observation mixture;
        private final @Nullable HermitianRows[][] sums = new HermitianRows[weights.length][cells()];
        private final HermitianRows[] totals = new HermitianRows[weights.length];

        Statistics(Observation mixture) {
            this.mixture = mixture;
        }

        Pooling pooling() {
            return Pooling.this;
        }

        HermitianRows at(int source, int cell) {
            HermitianRows sum = sums[source][cell];
            if (sum == null) {
                sum = mixture.newMatrices();
                sums[source][cell] = sum;
            }
            return sum;
        }

        /** Ends the adding. */
        void close(Workers workers) {
            workers.forEach(totals.length, (n, worker) -> {
                totals[n] = mixture.newMatrices();
                Arrays.stream(sums[n]).filter(Objects::nonNull).forEach(totals[n]::add);
            });
        }

        /** Returns those of all sources and cells together. */
        HermitianRows total() {
            HermitianRows all = mixture.newMatrices();
            Arrays.stream(totals).forEach(all::add);
            return all;
        }

        /** Sets {@code out} to a source's pooled statistics in a cell. */
        void pool(int source, int cell, HermitianRows out) {
            out.clear();
            out.addScaled(EVERYWHERE, totals[source]);
            for (int other = 0; other < cells(); other++) {
                HermitianRows sum = sums[source][other];
                if (sum != null && weights[source][cell][other] > NEGLIGIBLE) {
                    out.addScaled(weights[source][cell][other], sum);
                }
            }
        }
    }

    /** Tells whether a cell's statistics count for anything much. */
    boolean lends(int source, int cell) {
        return weights[source][cell][cell] > 0;
    }
}
