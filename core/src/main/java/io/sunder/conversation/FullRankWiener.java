package io.sunder.conversation;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Improves estimates of the talkers' images by the multichannel Wiener filter of a local Gaussian model (Duong, Vincent
 * and Gribonval, 2010): a point is the sum of the noise and of the active talkers, each with a power v and a full-rank
 * covariance R. Both come from the estimates; v then takes a few multiplicative steps up the likelihood.
 */
final class FullRankWiener {
    private static final float LOADING = 2e-5f;
    /** Each talker's power is at least this share of all, so that a point that it lost can come back. */
    private static final float LEAST_SHARE = 0.005f;

    /** Few frames leave a covariance too narrow, so it borrows this much of its neighbours'. */
    private static final float SMOOTHED_SHARE = 0.003f;

    private static final double SMOOTHED_HZ = 32;

    private final Observation mixture;
    /** [talker][frame][channel]; silent where a talker is not active. */
    private final Complexes[][][] images;
    /** The sum of the images' powers, as [frame][bin]. */
    private final float[][] totals;

    private final HermitianRows[] sums;
    private final HermitianRows[] covariances;

    /**
     * Fits the covariances to {@code images}, which {@link #filter} then replaces.
     *
     * @param prior what {@link #sums} gave on other sound; or none
     */
    FullRankWiener(Observation mixture, Complexes[][][] images, HermitianRows[] prior, Workers workers) {
        this.mixture = mixture;
        this.images = images;
        totals = new float[mixture.count()][mixture.bins()];
        workers.forEach(totals.length, (t, worker) -> {
            for (Complexes[][] image : images) {
                for (Complexes channel : image[t]) {
                    Rows.addPower(totals[t], channel);
                }
            }
        });
        sums = new HermitianRows[images.length];
        covariances = new HermitianRows[images.length];
        workers.forEach(images.length, (n, worker) -> {
            sums[n] = prior.length == 0 ? mixture.newMatrices() : prior[n].copy();
            accumulate(images[n], sums[n]);
            covariances[n] = regularised(sums[n]);
        });
    }

    /** Returns the statistics from which the covariances were found. */
    HermitianRows[] sums() {
        return sums;
    }

    /** A point counts by its amplitude, and by the square of the talker's share of it. */
    private void accumulate(Complexes[][] image, HermitianRows sum) {
        HermitianRows outer = mixture.newMatrices();
        float[] power = new float[mixture.bins()], weight = new float[mixture.bins()];
        for (int t = 0; t < image.length; t++) {
            if (image[t].length > 0) {
                outer.setOuter(image[t]);
                outer.trace(power);
                Rows.copy(weight, totals[t]);
                Rows.addScaled(weight, 1, mixture.floor());
                Rows.reciprocal(weight, weight, 0);
                Rows.product(weight, weight, power);
                Rows.product(weight, weight, weight);
                Rows.addScaled(power, 1, mixture.floor());
                Rows.reciprocalRoot(power, power, 0);
                Rows.product(weight, weight, power);
                sum.addWeighted(weight, outer);
            }
        }
    }

    private HermitianRows regularised(HermitianRows sum) {
        float[] row = new float[mixture.bins()];
        HermitianRows covariance = sum.copy();
        covariance.addToDiagonal(NoiseFloor.SILENCE);
        HermitianRows smoothed = covariance.smoothed(mixture.framing().bin(SMOOTHED_HZ));
        smoothed.normalise(row);
        covariance.normalise(row);
        covariance.addScaled(SMOOTHED_SHARE, smoothed);
        covariance.addToDiagonal(LOADING / mixture.channels());
        return covariance;
    }

    /** Replaces the images by their posterior means, after {@code steps} on the powers where talkers overlap. */
    void filter(int steps, Workers workers) {
        Frame[] scratch = new Frame[workers.count()];
        Arrays.setAll(scratch, worker -> new Frame());
        workers.forEach(mixture.count(), (t, worker) -> scratch[worker].filter(t, steps));
    }

    private final class Frame {
        private final int bins = mixture.bins();
        private final HermitianRows precision = mixture.newMatrices();
        private final Complexes[] pivots = HermitianRows.scratch(mixture.channels(), bins);
        private final Complexes[] solved = Complexes.several(mixture.channels(), bins);
        private final Complexes form = new Complexes(bins);
        private final float[][] powers = new float[images.length][bins];
        private final float[] scale = new float[bins];
        private final float[] row = new float[bins];
        private final int[] active = new int[images.length];
        private int count;

        void filter(int t, int steps) {
            count = 0;
            for (int n = 0; n < images.length; n++) {
                if (images[n][t].length > 0) {
                    active[count++] = n;
                    Rows.power(powers[n], images[n][t]);
                    Rows.addScaled(powers[n], LEAST_SHARE, totals[t]);
                }
            }
            for (int step = count > 1 ? steps : 0; count > 0 && step >= 0; step--) {
                solve(t);
                for (int i = 0; i < count; i++) {
                    update(active[i], images[active[i]][t], step == 0);
                }
            }
        }

        /** Inverts the mixture's covariance, scaled to a trace of 1, and applies that to the frame. */
        private void solve(int t) {
            precision.clear();
            precision.add(mixture.noise());
            for (int i = 0; i < count; i++) {
                precision.addWeighted(powers[active[i]], covariances[active[i]]);
            }
            precision.normalise(scale);
            precision.invert(row, pivots);
            Arrays.stream(solved).forEach(Rows::clear);
            precision.addApplied(solved, mixture.frames()[t]);
            for (Complexes channel : solved) {
                Rows.product(channel, channel, scale);
            }
        }

        private void update(int n, Complexes[] image, boolean last) {
            Arrays.stream(image).forEach(Rows::clear);
            covariances[n].addApplied(image, solved);
            if (last) {
                for (Complexes channel : image) {
                    Rows.product(channel, channel, powers[n]);
                }
                return;
            }
            // v times the root of y^H R y / tr(S^-1 R), where y = S^-1 x, never lowers the likelihood.
            Rows.inner(form, solved, image);
            precision.traceOfProduct(covariances[n], row);
            Rows.product(row, row, scale);
            Rows.reciprocal(form.im(), form.re(), Float.MIN_NORMAL);
            Rows.product(row, row, form.im());
            Rows.reciprocalRoot(row, row, 1e-6f);
            Rows.product(powers[n], powers[n], row);
        }
    }
}
