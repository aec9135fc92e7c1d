package io.sunder.exact;

import io.sunder.exec.Job;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.List;

/**
 * Clusters the directions of each bin's points by EM for a mixture of complex angular central Gaussians (Ito, Araki and
 * Nakatani, 2016), which gives each source a full-rank spatial covariance B in each bin:
 * p(x) is proportional to 1 / (det B (x^H B^-1 x)^M).
 *
 * <p>The bins' labels are aligned throughout, not afterwards: they start from the sources' delays, and a point's prior is
 * the mean of the masks in a band around it. It runs a fixed number of steps of about 2 N M^2 products per point.
 */
final class Cacgmm {
    /** Added to covariances of unit trace. */
    private static final float LOADING = 3e-5f;

    private static final float LEAST_PRIOR = 0.003f;

    private final Spectra spectra;
    final float[][][] masks;
    private final Covariances covariances;
    /** B^-1 and its determinant, as [source]. */
    final HermitianRows[] precisions;

    private final float[][] determinants;
    /** What is added to each B to hold it near the source's direct sound. */
    private final HermitianRows[] anchors;

    /** Works on {@code masks}, [frame][source][bin], in place. */
    Cacgmm(Spectra spectra, float[][][] masks) {
        this.spectra = spectra;
        this.masks = masks;
        covariances = new Covariances(spectra, masks[0].length);
        precisions = covariances.newMatrices();
        anchors = covariances.newMatrices();
        determinants = new float[precisions.length][spectra.bins()];
    }

    /** Draws each covariance towards its place's direct sound, with {@code weight} against the data's 1. */
    void anchor(List<Bearing> places, double weight) {
        for (int n = 0; n < anchors.length; n++) {
            anchors[n].addOuter(places.get(n).steering(spectra.stft().size(), Math.sqrt(weight)));
        }
    }

    /** Starts from the masks and runs {@code steps}, with priors shared within {@code reach} Hz. */
    void run(int steps, double reach, Job job) {
        int reachBins = spectra.bin(reach);
        Complexes[] scratch = HermitianRows.scratch(spectra.microphones(), spectra.bins());
        Covariances.Weigher start = this::start, expect = (t, part) -> expect(t, part, reachBins);
        for (int step = 0; step <= steps; step++) {
            covariances.sum(precisions, step == 0 ? start : expect, job.workers());
            for (int n = 0; n < precisions.length; n++) {
                precisions[n].add(anchors[n]);
                precisions[n].addToDiagonal(LOADING);
                precisions[n].invert(determinants[n], scratch);
            }
            job.reached((step + 1.0) / (steps + 1));
        }
    }

    /** Returns the mean log likelihood of a point's direction, up to a constant, with the priors of {@link #run}. */
    double likelihood(double reach) {
        int reachBins = spectra.bin(reach), bins = spectra.bin(Delays.HIGHEST_HZ);
        HermitianRows outer = new HermitianRows(spectra.microphones(), spectra.bins());
        float[] row = new float[spectra.bins()], nearness = row.clone(), density = row.clone(), priors = row.clone();
        double sum = 0;
        // Frames overlap, so every other one says enough.
        for (int t = 0; t < masks.length; t += 2) {
            outer.setOuter(spectra.frames()[t]);
            outer.normalise(row);
            Rows.clear(density);
            Rows.clear(priors);
            for (int n = 0; n < precisions.length; n++) {
                prior(masks[t][n], reachBins, row);
                Rows.addScaled(priors, 1, row);
                weigh(n, outer, row, nearness, row);
                Rows.addScaled(density, 1, row);
            }
            for (int bin = 1; bin < bins; bin++) {
                sum += Math.log(density[bin] / priors[bin] + Float.MIN_NORMAL);
            }
        }
        return 2 * sum / bins / masks.length;
    }

    private static void prior(float[] mask, int reach, float[] out) {
        Rows.boxSum(out, mask, reach);
        Rows.add(out, LEAST_PRIOR * (2 * reach + 1));
    }

    /** Sets {@code out} to the prior times a source's density, and {@code nearness} to 1 / (x^H B^-1 x). */
    private void weigh(int n, HermitianRows outer, float[] prior, float[] nearness, float[] out) {
        precisions[n].traceOfProduct(outer, nearness);
        // The form is near 1 or above wherever there is sound.
        Rows.reciprocal(nearness, nearness, 1e-3f);
        Rows.product(out, prior, determinants[n]);
        for (int m = 0; m < spectra.microphones(); m++) {
            Rows.product(out, out, nearness);
        }
    }

    private void start(int frame, Covariances.Part part) {
        part.outer.normalise(part.row);
        for (int n = 0; n < precisions.length; n++) {
            Rows.copy(part.weights[n], masks[frame][n]);
        }
    }

    private void expect(int frame, Covariances.Part part, int reach) {
        float[][] mask = masks[frame], nearness = part.weights;
        part.outer.normalise(part.row);
        for (int n = 0; n < mask.length; n++) {
            prior(mask[n], reach, part.row);
            weigh(n, part.outer, part.row, nearness[n], mask[n]);
        }
        Rows.normalise(mask, part.row);
        for (int n = 0; n < mask.length; n++) {
            Rows.product(part.weights[n], mask[n], nearness[n]);
        }
    }

    /**
     * Returns masks carried over to spectra whose window is twice as long: each source's share of the power under the
     * new point, sharpened.
     */
    float[][][] masksFor(Spectra longer) {
        int sources = precisions.length, bins = spectra.bins();
        float[][] powers = spectra.powers();
        float[][][] carried = new float[longer.frameCount()][sources][longer.bins()];
        float[][] shares = new float[sources][bins];
        float[] row = new float[bins];
        for (int t = 0; t < carried.length; t++) {
            int middle = spectra.frameAt(longer.centre(t));
            for (int n = 0; n < sources; n++) {
                Rows.clear(shares[n]);
                for (int u = Math.max(0, middle - 2); u <= Math.min(masks.length - 1, middle + 2); u++) {
                    Rows.product(row, masks[u][n], powers[u]);
                    Rows.addScaled(shares[n], Math.abs(u - middle) == 2 ? 0.25f : u == middle ? 1 : 0.75f, row);
                }
                Rows.add(shares[n], Spectra.SILENCE);
            }
            Rows.normalise(shares, row);
            for (float[] share : shares) {
                Rows.product(share, share, share);
            }
            Rows.normalise(shares, row);
            for (int n = 0; n < sources; n++) {
                stretch(shares[n], carried[t][n]);
            }
        }
        return carried;
    }

    private static void stretch(float[] row, float[] twice) {
        for (int bin = 0; bin < twice.length; bin++) {
            twice[bin] = (row[bin / 2] + row[(bin + 1) / 2]) / 2;
        }
    }
}
