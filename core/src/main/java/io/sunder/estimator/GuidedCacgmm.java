package io.sunder.estimator;

import io.sunder.estimator.Pooling.Statistics;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.NoiseFloor;
import io.sunder.spatial.Observation;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shares each point among the sources that are active at its time, and steady noise, by EM for a mixture of complex
 * angular central Gaussians, as in guided source separation (Boeddeker and others, 2018). The last source is the
 * <em>background</em>: all that is neither near speech nor steady. A talker's prior is its share of the band around a point,
 * which keeps the bins in order; the background's comes from {@link NearSpeech}, and the noise's from the point's level.
 */
final class GuidedCacgmm {
    private static final double REACH_HZ = 1000;
    private static final float LEAST_PRIOR = 0.02f;
    private static final float BACKGROUND_PRIOR = 2;
    private static final float LOADING = 1e-4f;

    /** Each shape borrows this much of its neighbours', which fills bins that its talker has hardly used. */
    private static final float SMOOTHED_SHARE = 0.02f;

    private static final double SMOOTHED_HZ = 60;

    /** So smoothed, the talkers' shapes keep little of their places. */
    private static final double AROUND_HZ = 250;

    /** Keeps the M-th power of a class's share of the fits within the range of a float. */
    private static final float LEAST_FIT = 0.02f;

    /** The priors settle more slowly than the shapes, and cost less, so they take several steps for each. */
    private static final int PRIOR_STEPS = 2;

    static final float[] ABSENT = {};

    private final Observation mixture;
    private final Background background;
    private final int sources;
    private final Workers workers;

    /** [frame][source, then noise][bin]; no bins for a source that is not active. */
    private final float[][][] masks;

    private final Scratch[] scratches;
    private Statistics statistics;

    /** Fits each source to its {@code seeds}: its share of the points, where that is known. */
    GuidedCacgmm(Observation mixture, Background background, Pooling pooling, Pooling.Shares seeds, Workers workers) {
        this.mixture = mixture;
        this.background = background;
        this.workers = workers;
        sources = pooling.sources();
        masks = new float[mixture.count()][sources + 1][0];
        scratches = new Scratch[workers.count()];
        Arrays.setAll(scratches, worker -> new Scratch());
        Statistics first = pooling.new Statistics(mixture);
        workers.forEach(pooling.cells(), (cell, worker) -> {
            for (int t = pooling.start(cell, mixture); t < pooling.start(cell + 1, mixture); t++) {
                HermitianRows outer = scratches[worker].direction(t);
                for (int n = 0; n < sources; n++) {
                    float[] share = seeds.of(n, t);
                    if (share.length > 0) {
                        first.at(n, cell).addWeighted(share, outer);
                    }
                }
            }
        });
        first.close(workers);
        statistics = first;
    }

    /** Updates the masks of the sources that are {@code active}, [source][frame], and then the shapes. */
    void step(boolean[][] active, Pooling pooling) {
        Statistics next = pooling.new Statistics(mixture);
        sweep(active, next);
        next.close(workers);
        statistics = next;
    }

    /** Updates the masks alone. */
    void expect(boolean[][] active) {
        sweep(active, null);
    }

    private void sweep(boolean[][] active, @Nullable Statistics next) {
        Pooling pooling = statistics.pooling();
        workers.forEach(pooling.cells(), (cell, worker) -> {
            Scratch scratch = scratches[worker];
            int from = pooling.start(cell, mixture), to = pooling.start(cell + 1, mixture);
            for (int n = 0; n < sources; n++) {
                if (VoiceActivity.any(active[n], from, to)) {
                    scratch.maximise(n, cell);
                }
            }
            for (int t = from; t < to; t++) {
                scratch.expect(t, active);
                for (int n = 0; next != null && n < sources; n++) {
                    if (active[n][t] && next.pooling().lends(n, cell)) {
                        Rows.product(scratch.row, scratch.nearness[n], masks[t][n]);
                        next.at(n, cell).addWeighted(scratch.row, scratch.outer);
                    }
                }
            }
        });
    }

    /**
     * Returns by how much each point fits a talker's place better than sound from all round, as a log likelihood ratio
     * for each channel. It is [talker][frame][bin], with no bins in frames that are not {@code wanted}.
     */
    float[][][] fits(boolean[] wanted) {
        Pooling pooling = statistics.pooling();
        float[][][] ratios = new float[sources - 1][masks.length][0];
        HermitianRows around = mixture.noise().copy();
        around.normalise(scratches[0].row);
        HermitianRows talkers = statistics.total().smoothed(mixture.framing().bin(AROUND_HZ));
        talkers.normalise(scratches[0].row);
        around.add(talkers);
        Arrays.stream(scratches).forEach(scratch -> scratch.setBackground(around));
        workers.forEach(pooling.cells(), (cell, worker) -> {
            int from = pooling.start(cell, mixture), to = pooling.start(cell + 1, mixture);
            for (int n = 0; n < ratios.length && VoiceActivity.any(wanted, from, to); n++) {
                scratches[worker].maximise(n, cell);
            }
            IntStream.range(from, to).filter(t -> wanted[t]).forEach(t -> scratches[worker].compare(t, ratios));
        });
        return ratios;
    }

    /** Returns the lowest {@code bins} of the mixture under a source's masks, as [frame][channel]. */
    Complexes[][] image(int source, Complexes[][] frames, int bins) {
        Complexes[][] image = new Complexes[masks.length][];
        for (int t = 0; t < image.length; t++) {
            image[t] = masks[t][source].length == 0 ? BandStft.SILENT : Complexes.several(frames[t].length, bins);
            for (int m = 0; m < image[t].length; m++) {
                Rows.product(image[t][m], frames[t][m], masks[t][source]);
            }
        }
        return image;
    }

    /** Returns a source's share of each bin of a frame; no bins if it is not active. */
    float[] mask(int source, int frame) {
        return masks[frame][source];
    }

    /** One thread's shapes for its cell, and its rows. */
    private final class Scratch {
        /** The inverse of each class's shape, and the M-th root of its determinant, which a float can hold. */
        private final HermitianRows[] precisions = new HermitianRows[sources + 1];

        private final float[][] determinants = new float[sources + 1][mixture.bins()];

        private final HermitianRows outer = mixture.newMatrices();
        private final Complexes[] pivots = HermitianRows.scratch(mixture.channels(), mixture.bins());
        private final float[][] nearness = new float[sources + 1][mixture.bins()];
        private final float[][] fits = new float[sources + 1][mixture.bins()];
        private final float[] row = new float[mixture.bins()];
        private final float[] total = new float[mixture.bins()];

        Scratch() {
            Arrays.setAll(precisions, n -> mixture.noise().copy());
            invert(sources);
        }

        void maximise(int n, int cell) {
            statistics.pool(n, cell, precisions[n]);
            precisions[n].addScaled(
                    SMOOTHED_SHARE, precisions[n].smoothed(mixture.framing().bin(SMOOTHED_HZ)));
            invert(n);
        }

        private void invert(int n) {
            HermitianRows shape = precisions[n];
            shape.addToDiagonal(NoiseFloor.SILENCE);
            shape.normalise(row);
            shape.addToDiagonal(LOADING);
            shape.invert(row, pivots);
            for (int bin = 0; bin < row.length; bin++) {
                determinants[n][bin] = (float) Math.pow(Math.min(row[bin], Float.MAX_VALUE), 1.0 / shape.size());
            }
        }

        void setBackground(HermitianRows shape) {
            precisions[sources - 1] = shape.copy();
            invert(sources - 1);
        }

        void compare(int t, float[][][] ratios) {
            direction(t);
            root(sources - 1);
            for (int n = 0; n < ratios.length; n++) {
                root(n);
                ratios[n][t] = new float[row.length];
                for (int bin = 0; bin < row.length; bin++) {
                    ratios[n][t][bin] = (float) Math.log(fits[n][bin] / fits[sources - 1][bin]);
                }
            }
        }

        /** Sets a class's fit to the M-th root of its density. */
        private void root(int n) {
            precisions[n].traceOfProduct(outer, nearness[n]);
            // The form u^H B^-1 u is near 1 or above wherever there is sound.
            Rows.reciprocal(nearness[n], nearness[n], 1e-3f);
            Rows.product(fits[n], nearness[n], determinants[n]);
        }

        /** Returns the outer products of a frame's unit vectors. */
        HermitianRows direction(int t) {
            outer.setOuter(mixture.frames()[t]);
            Rows.reciprocal(row, mixture.powers()[t], NoiseFloor.SILENCE);
            outer.scale(row);
            return outer;
        }

        void expect(int t, boolean[][] active) {
            int[] present = IntStream.rangeClosed(0, sources)
                    .filter(n -> n == sources || active[n][t])
                    .toArray();
            float[][] mask = masks[t];
            Arrays.setAll(mask, n -> n == sources || active[n][t] ? mask[n] : ABSENT);
            if (present.length == 1) {
                return;
            }
            fit(t, present);
            for (int step = 0; step < PRIOR_STEPS; step++) {
                Rows.clear(total);
                for (int n : present) {
                    prior(t, n, active[sources - 1][t]);
                    Rows.product(mask[n], row, fits[n]);
                    Rows.addScaled(total, 1, mask[n]);
                }
                Rows.reciprocal(total, total, Float.MIN_NORMAL);
                for (int n : present) {
                    Rows.product(mask[n], mask[n], total);
                }
            }
        }

        /** Sets each class's density, up to a factor that all share. */
        private void fit(int t, int[] present) {
            direction(t);
            Rows.clear(total);
            for (int n : present) {
                root(n);
                Rows.addScaled(total, 1, fits[n]);
            }
            Rows.reciprocal(total, total, Float.MIN_NORMAL);
            for (int n : present) {
                Rows.product(row, fits[n], total);
                Rows.add(row, LEAST_FIT);
                Rows.copy(fits[n], row);
                for (int m = 1; m < mixture.channels(); m++) {
                    Rows.product(fits[n], fits[n], row);
                }
            }
        }

        /** Sets {@link #row} to a class's prior. */
        private void prior(int t, int n, boolean disturbed) {
            if (masks[t][n].length == 0) {
                masks[t][n] = new float[row.length];
                Arrays.fill(masks[t][n], 1f / Math.max(1, sources - 1));
            }
            if (n == sources) {
                mixture.noisiness(t, row);
                Rows.add(row, 1e-6f);
            } else if (n == sources - 1) {
                Rows.scaled(row, BACKGROUND_PRIOR, background.shares(t));
            } else {
                int reach = mixture.framing().bin(REACH_HZ);
                Rows.boxSum(row, masks[t][n], reach);
                Rows.scaled(row, 1f / (2 * reach + 1), row);
                Rows.add(row, LEAST_PRIOR);
                if (disturbed) {
                    Rows.product(row, row, background.speech(t));
                }
            }
        }
    }
}
