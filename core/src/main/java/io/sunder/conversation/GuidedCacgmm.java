package io.sunder.conversation;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Shares each point among the talkers who are active at its time, and the noise, by EM for a mixture of complex angular
 * central Gaussians, as in guided source separation (Boeddeker and others, 2018). A talker's prior is its share of the
 * band around a point, which keeps the bins in order; the noise's prior comes from the point's level.
 */
final class GuidedCacgmm {
    /** Frames are summed in this many parts however many threads there are, so that the sums never differ. */
    private static final int PARTS = 4;

    private static final double REACH_HZ = 1000;
    private static final float LEAST_PRIOR = 0.02f;
    private static final float LOADING = 1e-4f;
    /** Points up to this many times the noise floor are taken for noise, other things equal. */
    private static final float NOISY = 2;

    /** Each shape borrows this much of its neighbours', which fills bins that its talker has hardly used. */
    private static final float SMOOTHED_SHARE = 0.02f;

    private static final double SMOOTHED_HZ = 60;
    /** Keeps the M-th power of a class's share of the fits within the range of a float. */
    private static final float LEAST_FIT = 0.02f;
    /** The priors settle more slowly than the shapes, and cost less, so they take several steps for each. */
    private static final int PRIOR_STEPS = 2;

    private final Observation mixture;
    private final int talkers;
    private final HermitianRows[] prior;
    /** [frame][talker, then noise][bin]; no bins for a talker who is not active. */
    private final float[][][] masks;
    /** The inverse of each class's shape, and its determinant. */
    private final HermitianRows[] precisions;

    private final float[][] determinants;
    private final HermitianRows[] sums;
    private final Part[] parts = new Part[PARTS];

    /**
     * Fits each talker to its {@code seeds}, [talker][frame], in which it is taken to be alone.
     *
     * @param prior what {@link #sums} gave on other sound; or none
     */
    GuidedCacgmm(Observation mixture, boolean[][] seeds, HermitianRows[] prior, Workers workers) {
        this.mixture = mixture;
        this.prior = prior;
        talkers = seeds.length;
        masks = new float[mixture.count()][talkers + 1][0];
        precisions = new HermitianRows[talkers + 1];
        determinants = new float[talkers + 1][mixture.bins()];
        sums = new HermitianRows[talkers];
        Arrays.setAll(parts, p -> new Part());
        invert(talkers, mixture.noise().copy());
        sweep((part, t) -> part.seed(t, seeds), workers);
        maximise(workers);
    }

    /** Updates the masks of the talkers who are {@code active}, [talker][frame], and then the shapes. */
    void step(boolean[][] active, Workers workers) {
        sweep((part, t) -> part.expect(t, active), workers);
        maximise(workers);
    }

    /** Updates the masks alone. */
    void expect(boolean[][] active, Workers workers) {
        sweep(
                (part, t) -> {
                    part.expect(t, active);
                    return false;
                },
                workers);
    }

    /** Returns the lowest {@code bins} of the mixture under a talker's masks, as [frame][channel]. */
    Complexes[][] image(int talker, int bins) {
        Complexes[][] image = new Complexes[masks.length][];
        for (int t = 0; t < image.length; t++) {
            image[t] = masks[t][talker].length == 0 ? BandStft.SILENT : Complexes.several(mixture.channels(), bins);
            for (int m = 0; m < image[t].length; m++) {
                Rows.product(image[t][m], mixture.frames()[t][m], masks[t][talker]);
            }
        }
        return image;
    }

    /** Returns a talker's share of each bin of a frame; no bins if it is not active. */
    float[] mask(int frame, int talker) {
        return masks[frame][talker];
    }

    /** Returns the statistics from which the shapes were last found. */
    HermitianRows[] sums() {
        return sums;
    }

    @FunctionalInterface
    private interface Weigher {
        /** Sets the part's outer product and weights, and tells whether to add them to its sums. */
        boolean weigh(Part part, int frame);
    }

    private void sweep(Weigher weigher, Workers workers) {
        workers.forEach(PARTS, (p, worker) -> {
            Part part = parts[p];
            Arrays.stream(part.sums).forEach(HermitianRows::clear);
            for (int t = p * masks.length / PARTS; t < (p + 1) * masks.length / PARTS; t++) {
                if (weigher.weigh(part, t)) {
                    part.accumulate();
                }
            }
        });
    }

    private void maximise(Workers workers) {
        workers.forEach(talkers, (n, worker) -> {
            sums[n] = prior.length == 0 ? mixture.newMatrices() : prior[n].copy();
            for (Part part : parts) {
                sums[n].add(part.sums[n]);
            }
            HermitianRows shape = sums[n].copy();
            shape.addScaled(SMOOTHED_SHARE, sums[n].smoothed(mixture.framing().bin(SMOOTHED_HZ)));
            invert(n, shape);
        });
    }

    private void invert(int n, HermitianRows shape) {
        shape.addToDiagonal(NoiseFloor.SILENCE);
        shape.normalise(determinants[n]);
        shape.addToDiagonal(LOADING);
        shape.invert(determinants[n], HermitianRows.scratch(shape.size(), shape.bins()));
        // Its M-th root stays within the range of a float for any number of channels.
        for (int bin = 0; bin < shape.bins(); bin++) {
            determinants[n][bin] =
                    (float) Math.pow(Math.min(determinants[n][bin], Float.MAX_VALUE), 1.0 / shape.size());
        }
        precisions[n] = shape;
    }

    /** A stretch of the frames, with its own sums and scratch space. */
    private final class Part {
        private final HermitianRows outer = mixture.newMatrices();
        private final HermitianRows[] sums = new HermitianRows[talkers];
        private final float[][] weights = new float[talkers + 1][mixture.bins()];
        private final float[][] fits = new float[talkers + 1][mixture.bins()];
        private final boolean[] present = new boolean[talkers + 1];
        private final float[] row = new float[mixture.bins()];
        private final float[] total = new float[mixture.bins()];

        Part() {
            Arrays.setAll(sums, n -> mixture.newMatrices());
        }

        void accumulate() {
            for (int n = 0; n < talkers; n++) {
                if (present[n]) {
                    sums[n].addWeighted(weights[n], outer);
                }
            }
        }

        /** Notes who is present, and if anyone is, takes the outer product of the frame's unit vectors. */
        private boolean begin(int t, boolean[][] who) {
            boolean any = false;
            for (int n = 0; n < talkers; n++) {
                present[n] = who[n][t];
                any |= present[n];
            }
            present[talkers] = true;
            if (any) {
                Complexes[] frame = mixture.frames()[t];
                outer.setOuter(frame);
                Rows.reciprocal(row, mixture.powers()[t], NoiseFloor.SILENCE);
                outer.scale(row);
            }
            return any;
        }

        /** Sets {@code out} to how likely each point is noise, by its level alone. */
        private void noisiness(int t, float[] out) {
            Rows.scaled(out, 1 / NOISY, mixture.powers()[t]);
            Rows.product(out, out, out);
            Rows.addProduct(out, mixture.floor(), mixture.floor());
            Rows.reciprocal(out, out, Float.MIN_NORMAL);
            Rows.product(out, out, mixture.floor());
            Rows.product(out, out, mixture.floor());
        }

        boolean seed(int t, boolean[][] seeds) {
            boolean any = begin(t, seeds);
            noisiness(t, row);
            for (int n = 0; n < talkers; n++) {
                Rows.scaled(weights[n], -1, row);
                Rows.add(weights[n], 1);
            }
            return any;
        }

        boolean expect(int t, boolean[][] active) {
            boolean any = begin(t, active);
            float[][] mask = masks[t];
            Rows.clear(total);
            for (int n = 0; n <= talkers; n++) {
                if (any && present[n]) {
                    precisions[n].traceOfProduct(outer, weights[n]);
                    // The form u^H B^-1 u is near 1 or above wherever there is sound.
                    Rows.reciprocal(weights[n], weights[n], 1e-3f);
                    Rows.product(fits[n], weights[n], determinants[n]);
                    Rows.addScaled(total, 1, fits[n]);
                } else {
                    mask[n] = new float[0];
                }
            }
            if (any) {
                posteriors(t, mask);
            }
            return any;
        }

        private void posteriors(int t, float[][] mask) {
            int reach = mixture.framing().bin(REACH_HZ);
            Rows.reciprocal(total, total, Float.MIN_NORMAL);
            for (int n = 0; n <= talkers; n++) {
                if (present[n]) {
                    Rows.product(row, fits[n], total);
                    Rows.add(row, LEAST_FIT);
                    Rows.copy(fits[n], row);
                    for (int m = 1; m < mixture.channels(); m++) {
                        Rows.product(fits[n], fits[n], row);
                    }
                }
            }
            for (int step = 0; step < PRIOR_STEPS; step++) {
                Rows.clear(total);
                for (int n = 0; n <= talkers; n++) {
                    if (present[n]) {
                        prior(t, n, reach);
                        Rows.product(mask[n], row, fits[n]);
                        Rows.addScaled(total, 1, mask[n]);
                    }
                }
                Rows.reciprocal(total, total, Float.MIN_NORMAL);
                for (int n = 0; n <= talkers; n++) {
                    if (present[n]) {
                        Rows.product(mask[n], mask[n], total);
                    }
                }
            }
            for (int n = 0; n < talkers; n++) {
                if (present[n]) {
                    Rows.product(weights[n], weights[n], mask[n]);
                }
            }
        }

        /** Sets {@link #row} to a class's prior. */
        private void prior(int t, int n, int reach) {
            if (masks[t][n].length == 0) {
                masks[t][n] = new float[row.length];
                Arrays.fill(masks[t][n], 1f / talkers);
            }
            if (n == talkers) {
                noisiness(t, row);
                Rows.add(row, 1e-6f);
            } else {
                Rows.boxSum(row, masks[t][n], reach);
                Rows.scaled(row, 1f / (2 * reach + 1), row);
                Rows.add(row, LEAST_PRIOR);
            }
        }
    }
}
