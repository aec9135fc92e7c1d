package io.sunder.method.ctf;

import io.sunder.linalg.BandedLdl;
import io.sunder.mixing.Band;
import java.util.Arrays;

/**
 * The E-step in one bin: the Gaussian posterior of the sources' coefficients, given their variances and the CTF.
 *
 * <p>Ordered by frame, the posterior precision is banded, since coefficients more than the CTF's length apart reach no
 * common frame of the mixture. A coefficient of variance zero is certainly zero and is left out, which narrows the band.
 * The cost is linear in the number of frames.
 */
final class Posterior {
    private final BandedLdl precision;
    private final Band mixture;
    private final double noise;
    private final int sources;
    private final int taps;

    // The unknowns, ordered by frame.
    private final int count;
    private final int[] frame;
    private final int[] source;
    private final int[] ends;
    private final double[] variance;
    private final double[] meanRe;
    private final double[] meanIm;
    private final double[] drivenRe;
    private final double[] drivenIm;
    /** Lets {@link #pair} split into a part for each unknown. */
    private final int[] key;

    /**
     * For each tap q of an earlier unknown, its source, and the lag and source of a later one: in turn the sum of the
     * taps' products before q, and the second moments' change at q. See {@link #pair}.
     */
    private final double[] tableRe, tableIm;

    private final int slab;
    private final BandedLdl.Column precisionColumn = this::writePrecision;
    private final BandedLdl.Column covarianceColumn = this::readCovariance;

    /**
     * Starts from the variances that are the squares of {@code start}, [source][frame].
     *
     * @param noise the variance of the white noise at each microphone
     */
    Posterior(BandedLdl precision, Band mixture, Band start, double noise) {
        this.precision = precision;
        this.mixture = mixture;
        this.noise = noise;
        sources = start.channels();
        taps = start.frames() - mixture.frames() + 1;
        int most = sources * start.frames();
        frame = new int[most];
        source = new int[most];
        key = new int[most];
        variance = new double[most];
        int found = 0;
        for (int i = 0; i < most; i++) {
            if (start.power(i % sources, i / sources) > 0) {
                key[found] = i;
                frame[found] = i / sources;
                source[found] = i % sources;
                variance[found++] = start.power(i % sources, i / sources);
            }
        }
        count = found;
        ends = new int[count];
        for (int j = 0, end = 0; j < count; j++) {
            while (end < count && frame[end] < frame[j] + taps) {
                end++;
            }
            ends[j] = end;
        }
        meanRe = new double[count];
        meanIm = new double[count];
        drivenRe = new double[count];
        drivenIm = new double[count];
        slab = sources * taps * sources;
        tableRe = new double[(taps + 1) * slab];
        tableIm = new double[(taps + 1) * slab];
    }

    /** Returns the bytes that one bin needs at most. */
    static long bytes(long sources, long taps, long frames) {
        long band = sources * taps;
        return BandedLdl.bytes(sources * (frames + taps), band) + BandedLdl.bytes(band, band) + 32 * band * band;
    }

    /** The place in a slab of an earlier unknown's source, with a later one's lag and source. */
    private int pair(int earlierSource, int lag, int laterSource) {
        return (earlierSource * taps + lag) * sources + laterSource;
    }

    /** Returns the first tap through which a source's frame reaches an observed frame. */
    private int firstTap(int sourceFrame) {
        return Math.max(0, taps - 1 - sourceFrame);
    }

    private int endTap(int sourceFrame) {
        return Math.min(taps, mixture.frames() + taps - 1 - sourceFrame);
    }

    /**
     * Finds the means for {@code filters}, [microphone * sources + source][tap].
     *
     * @return the mixture's log-likelihood
     */
    double infer(Band filters) {
        sumTapProducts(filters);
        correlateMixture(filters);
        if (!precision.factor(count, ends, precisionColumn)) {
            throw new IllegalStateException("The posterior precision is not positive definite.");
        }
        System.arraycopy(drivenRe, 0, meanRe, 0, count);
        System.arraycopy(drivenIm, 0, meanIm, 0, count);
        precision.solve(meanRe, meanIm);
        double unexplained = mixture.energy();
        double logDeterminant =
                precision.logDeterminant() + (double) mixture.channels() * mixture.frames() * Math.log(Math.PI * noise);
        for (int j = 0; j < count; j++) {
            unexplained -= drivenRe[j] * meanRe[j] + drivenIm[j] * meanIm[j];
            logDeterminant += Math.log(variance[j] / noise);
        }
        return -logDeterminant - unexplained / noise;
    }

    private void sumTapProducts(Band filters) {
        Arrays.fill(tableRe, 0, slab, 0);
        Arrays.fill(tableIm, 0, slab, 0);
        for (int q = 0; q < taps; q++) {
            System.arraycopy(tableRe, q * slab, tableRe, (q + 1) * slab, slab);
            System.arraycopy(tableIm, q * slab, tableIm, (q + 1) * slab, slab);
            for (int path = 0; path < filters.channels(); path++) {
                int earlier = path % sources;
                double aRe = filters.re()[path][q], aIm = filters.im()[path][q];
                for (int later = 0; later < sources; later++) {
                    double[] bRe = filters.re()[path - earlier + later], bIm = filters.im()[path - earlier + later];
                    for (int r = q, at = (q + 1) * slab + pair(earlier, 0, later); r >= 0; r--, at += sources) {
                        tableRe[at] += bRe[r] * aRe + bIm[r] * aIm;
                        tableIm[at] += bRe[r] * aIm - bIm[r] * aRe;
                    }
                }
            }
        }
    }

    private void correlateMixture(Band filters) {
        for (int j = 0; j < count; j++) {
            double re = 0, im = 0;
            int shift = frame[j] - (taps - 1), end = endTap(frame[j]);
            for (int m = 0; m < mixture.channels(); m++) {
                double[] aRe = filters.re()[m * sources + source[j]], aIm = filters.im()[m * sources + source[j]];
                double[] xRe = mixture.re()[m], xIm = mixture.im()[m];
                for (int q = firstTap(frame[j]); q < end; q++) {
                    re += aRe[q] * xRe[shift + q] + aIm[q] * xIm[shift + q];
                    im += aRe[q] * xIm[shift + q] - aIm[q] * xRe[shift + q];
                }
            }
            drivenRe[j] = re;
            drivenIm[j] = im;
        }
    }

    /** Writes a column of A^H A + noise / variance. */
    private void writePrecision(int j, double[] re, double[] im, int at) {
        int base = pair(source[j], -frame[j], 0);
        int from = firstTap(frame[j]) * slab + base, to = endTap(frame[j]) * slab + base;
        for (int i = j; i < ends[j]; i++) {
            re[at + i - j] = tableRe[to + key[i]] - tableRe[from + key[i]];
            im[at + i - j] = tableIm[to + key[i]] - tableIm[from + key[i]];
        }
        re[at] += noise / variance[j];
    }

    /** After {@link #infer}: finds the second moments, and takes those of single coefficients as the new variances. */
    void findMoments() {
        Arrays.fill(tableRe, 0);
        Arrays.fill(tableIm, 0);
        precision.invert(covarianceColumn);
        for (int at = slab; at < taps * slab; at++) {
            tableRe[at] += tableRe[at - slab];
            tableIm[at] += tableIm[at - slab];
        }
    }

    private void readCovariance(int j, double[] re, double[] im, int at) {
        int base = pair(source[j], -frame[j], 0);
        addMoments(j, re, im, at, firstTap(frame[j]) * slab + base, 1);
        if (endTap(frame[j]) < taps) {
            addMoments(j, re, im, at, endTap(frame[j]) * slab + base, -1);
        }
        variance[j] = noise * re[at] + meanRe[j] * meanRe[j] + meanIm[j] * meanIm[j];
    }

    private void addMoments(int j, double[] re, double[] im, int at, int place, double sign) {
        double scale = sign * noise, ownRe = sign * meanRe[j], ownIm = sign * meanIm[j];
        for (int i = j; i < ends[j]; i++) {
            tableRe[place + key[i]] += scale * re[at + i - j] + meanRe[i] * ownRe + meanIm[i] * ownIm;
            tableIm[place + key[i]] += scale * im[at + i - j] + meanIm[i] * ownRe - meanRe[i] * ownIm;
        }
    }

    /**
     * After {@link #findMoments}: writes the sum over the mixture's frames of E[s s^H], where s stacks the coefficients
     * that reach a frame by [tap * sources + source].
     */
    void stackedMoments(Band moments) {
        for (int column = 0; column < taps * sources; column++) {
            int q = column / sources, earlier = column % sources;
            for (int r = 0; r <= q; r++) {
                for (int later = r == q ? earlier : 0; later < sources; later++) {
                    int at = q * slab + pair(earlier, q - r, later), row = r * sources + later;
                    moments.re()[row][column] = moments.re()[column][row] = tableRe[at];
                    moments.im()[column][row] = -tableIm[at];
                    moments.im()[row][column] = tableIm[at];
                }
            }
        }
    }

    /** Writes the sum over frames of E[s] times the conjugate of one microphone, with s stacked as above. */
    void crossMoments(int microphone, double[] re, double[] im) {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        double[] xRe = mixture.re()[microphone], xIm = mixture.im()[microphone];
        for (int j = 0; j < count; j++) {
            int shift = frame[j] - (taps - 1), end = endTap(frame[j]);
            for (int q = firstTap(frame[j]); q < end; q++) {
                re[q * sources + source[j]] += meanRe[j] * xRe[shift + q] + meanIm[j] * xIm[shift + q];
                im[q * sources + source[j]] += meanIm[j] * xRe[shift + q] - meanRe[j] * xIm[shift + q];
            }
        }
    }

    /** Writes the means into [source][frame], leaving the coefficients that are certainly zero. */
    void means(Band out) {
        for (int j = 0; j < count; j++) {
            out.re()[source[j]][frame[j]] = meanRe[j];
            out.im()[source[j]][frame[j]] = meanIm[j];
        }
    }
}
