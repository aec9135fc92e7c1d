package io.sunder.mixing;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * The local Gaussian model (Duong, Vincent and Gribonval, 2010), one frame at a time: a point is the sum of the noise and
 * of the active sources, each with a power v and a full-rank covariance R of unit trace. A frame's images are
 * [source][channel], with no channels for a source that is not active. For one thread at a time.
 */
public final class MultichannelWiener {
    private final HermitianRows precision;
    private final Complexes[] pivots;
    private final Complexes[] solved;
    private final Complexes form;
    private final float[][] powers;
    private final float[] total;
    private final float[] scale;
    private final float[] row;

    public MultichannelWiener(int sources, int channels, int bins) {
        precision = new HermitianRows(channels, bins);
        pivots = HermitianRows.scratch(channels, bins);
        solved = Complexes.several(channels, bins);
        form = new Complexes(bins);
        powers = new float[sources][bins];
        total = new float[bins];
        scale = new float[bins];
        row = new float[bins];
    }

    /** Sets the powers from estimates of the images, and returns how many are active. */
    private int measure(Complexes[][] images) {
        int active = 0;
        Rows.clear(total);
        for (int n = 0; n < images.length; n++) {
            if (images[n].length > 0) {
                Rows.power(powers[n], images[n]);
                Rows.addScaled(total, 1, powers[n]);
                active++;
            }
        }
        return active;
    }

    /**
     * Adds a frame to the {@code sums} from which the covariances come. A point counts by its amplitude, and by the square
     * of the source's share of it.
     *
     * @param floor the noise's power
     */
    public void accumulate(Complexes[][] images, float[] floor, HermitianRows[] sums) {
        measure(images);
        Rows.addScaled(total, 1, floor);
        Rows.reciprocal(total, total, 0);
        for (int n = 0; n < images.length; n++) {
            if (images[n].length > 0) {
                Rows.product(row, total, powers[n]);
                Rows.addScaled(powers[n], 1, floor);
                Rows.reciprocalRoot(scale, powers[n], 0);
                Rows.reciprocalRoot(scale, scale, 0);
                Rows.reciprocal(scale, scale, 0);
                // The root of the weight, since each point enters twice.
                Rows.product(row, row, scale);
                for (int m = 0; m < solved.length; m++) {
                    Rows.product(solved[m], images[n][m], row);
                }
                sums[n].addOuter(solved);
            }
        }
    }

    /**
     * Replaces estimates of the images by their posterior means. The powers start from the estimates, and where sources
     * overlap they take {@code steps} up the likelihood.
     *
     * @param leastShare each power is at least this share of all, so that a point that a source lost can come back
     */
    public void filter(
            Complexes[] mixture,
            HermitianRows noise,
            HermitianRows[] covariances,
            Complexes[][] images,
            float leastShare,
            int steps) {
        int active = measure(images);
        for (int n = 0; n < images.length; n++) {
            if (images[n].length > 0) {
                Rows.addScaled(powers[n], leastShare, total);
            }
        }
        for (int step = active > 1 ? steps : 0; active > 0 && step >= 0; step--) {
            solve(mixture, noise, covariances, images);
            for (int n = 0; n < images.length; n++) {
                if (images[n].length > 0) {
                    update(powers[n], covariances[n], images[n], step == 0);
                }
            }
        }
    }

    /** Sets {@code out} to the trace of the filter that {@link #filter} last gave a source: its gain, if R has rank 1. */
    public void gain(int source, HermitianRows covariance, float[] out) {
        precision.traceOfProduct(covariance, out);
        Rows.product(out, out, scale);
        Rows.product(out, out, powers[source]);
    }

    /** Inverts the mixture's covariance, scaled to a trace of 1, and applies that to the frame. */
    private void solve(Complexes[] mixture, HermitianRows noise, HermitianRows[] covariances, Complexes[][] images) {
        precision.clear();
        precision.add(noise);
        for (int n = 0; n < images.length; n++) {
            if (images[n].length > 0) {
                precision.addWeighted(powers[n], covariances[n]);
            }
        }
        precision.normalise(scale);
        precision.invert(row, pivots);
        Arrays.stream(solved).forEach(Rows::clear);
        precision.addApplied(solved, mixture);
        for (Complexes channel : solved) {
            Rows.product(channel, channel, scale);
        }
    }

    private void update(float[] power, HermitianRows covariance, Complexes[] image, boolean last) {
        Arrays.stream(image).forEach(Rows::clear);
        covariance.addApplied(image, solved);
        if (last) {
            for (Complexes channel : image) {
                Rows.product(channel, channel, power);
            }
            return;
        }
        // v times the root of y^H R y / tr(S^-1 R), where y = S^-1 x, never lowers the likelihood.
        Rows.inner(form, solved, image);
        precision.traceOfProduct(covariance, row);
        Rows.product(row, row, scale);
        Rows.reciprocal(form.im(), form.re(), Float.MIN_NORMAL);
        Rows.product(row, row, form.im());
        Rows.reciprocalRoot(row, row, 1e-6f);
        Rows.product(power, power, row);
    }
}
