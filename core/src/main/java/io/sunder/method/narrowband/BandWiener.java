package io.sunder.method.narrowband;

import io.sunder.linalg.Vectors;
import io.sunder.mixing.Band;
import java.util.Arrays;

/**
 * The multichannel Wiener filter of one bin, where source n's image in frame t has covariance v(n, t) R(n), and the EM
 * that raises the mixture's likelihood over v. All frames go through each step together, so that its loop vectorises.
 * An iteration costs about M^3 + 2 N M^2 products a frame, for M microphones and N sources.
 */
final class BandWiener {
    /** White noise this far below the bin's mean power keeps every covariance invertible. */
    private static final double NOISE = 1e-7;

    private final Band mixture;
    /** [source][row * microphones + column]. */
    private final Band covariances;

    private final int size;
    private final double noise;
    /** [source][frame], with no imaginary part. */
    private final double[][] variances;
    /** The inverse of the mixture's covariance C, as [row * microphones + column][frame]. */
    private final Band inverse;
    /** C^-1 x. */
    private final Band weighted;

    private final double[] work;
    private boolean stale = true;

    BandWiener(Band mixture, Band covariances) {
        this.mixture = mixture;
        this.covariances = covariances;
        size = mixture.channels();
        int frames = mixture.frames();
        noise = NOISE * mixture.energy() / (size * frames) + Float.MIN_NORMAL;
        inverse = new Band(size * size, frames);
        weighted = new Band(size, frames);
        work = new double[frames];
        double trace = Float.MIN_NORMAL;
        for (int m = 0; m < size; m++) {
            mixture.addInnerProducts(m, mixture, m, work);
            for (double[] covariance : covariances.re()) {
                trace += covariance[m * size + m];
            }
        }
        variances = new double[covariances.channels()][frames];
        for (double[] variance : variances) {
            Vectors.addScaled(variance, 1 / trace, work);
        }
    }

    /** One iteration: v grows by v^2 / M times the trace of (y y^H - C^-1) R, where y = C^-1 x. */
    void updateVariances() {
        refresh();
        for (int entry = 0; entry < size * size; entry++) {
            inverse.addProducts(entry, -1, weighted, entry / size, weighted, entry % size, true);
        }
        for (int n = 0; n < variances.length; n++) {
            Arrays.fill(work, 0);
            for (int entry = 0; entry < size * size; entry++) {
                Vectors.addScaled(work, -covariances.re()[n][entry] / size, inverse.re()[entry]);
                Vectors.addScaled(work, -covariances.im()[n][entry] / size, inverse.im()[entry]);
            }
            grow(variances[n], work);
        }
        stale = true;
    }

    private static void grow(double[] variance, double[] slope) {
        for (int t = 0; t < variance.length; t++) {
            variance[t] = Math.abs(variance[t] + variance[t] * variance[t] * slope[t]);
        }
    }

    private void refresh() {
        if (!stale) {
            return;
        }
        for (int entry = 0; entry < size * size; entry++) {
            Arrays.fill(inverse.re()[entry], entry % (size + 1) == 0 ? noise : 0);
            Arrays.fill(inverse.im()[entry], 0);
            for (int n = 0; n < variances.length; n++) {
                Vectors.addScaled(inverse.re()[entry], covariances.re()[n][entry], variances[n]);
                Vectors.addScaled(inverse.im()[entry], covariances.im()[n][entry], variances[n]);
            }
        }
        for (int pivot = 0; pivot < size; pivot++) {
            eliminate(pivot);
        }
        weighted.clear();
        for (int entry = 0; entry < size * size; entry++) {
            weighted.addProducts(entry / size, 1, inverse, entry, mixture, entry % size, false);
        }
        stale = false;
    }

    /** One step of Gauss-Jordan inversion in place. A positive definite matrix has real pivots, and needs no search. */
    private void eliminate(int pivot) {
        double[] diagonal = inverse.re()[pivot * size + pivot];
        for (int t = 0; t < work.length; t++) {
            diagonal[t] = 1 / diagonal[t];
        }
        Arrays.fill(inverse.im()[pivot * size + pivot], 0);
        for (int column = 0; column < size; column++) {
            if (column != pivot) {
                inverse.multiply(pivot * size + column, 1, diagonal);
            }
        }
        for (int row = 0; row < size; row++) {
            if (row == pivot) {
                continue;
            }
            for (int column = 0; column < size; column++) {
                if (column != pivot) {
                    inverse.addProducts(
                            row * size + column,
                            -1,
                            inverse,
                            row * size + pivot,
                            inverse,
                            pivot * size + column,
                            false);
                }
            }
            inverse.multiply(row * size + pivot, -1, diagonal);
        }
    }

    /** Returns each source's image at one microphone, v R C^-1 x, as [source][frame]. */
    Band images(int microphone) {
        refresh();
        Band images = new Band(variances.length, work.length);
        for (int n = 0; n < variances.length; n++) {
            for (int m = 0, entry = microphone * size; m < size; m++, entry++) {
                images.add(n, covariances.re()[n][entry], covariances.im()[n][entry], weighted, m);
            }
            images.multiply(n, 1, variances[n]);
        }
        return images;
    }

    /** Returns the dry sources, v a^H C^-1 x, given the part a of each filter that is coherent with its source. */
    Band dry(Band coherent) {
        refresh();
        int sources = variances.length;
        Band dry = new Band(sources, work.length);
        for (int path = 0; path < coherent.channels(); path++) {
            dry.add(path % sources, coherent.re()[path][0], -coherent.im()[path][0], weighted, path / sources);
        }
        for (int n = 0; n < sources; n++) {
            dry.multiply(n, 1, variances[n]);
        }
        return dry;
    }
}
