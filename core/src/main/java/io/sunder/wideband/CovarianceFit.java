package io.sunder.wideband;

import io.sunder.audio.Filters;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.LongFft;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * How well filters explain a mixture in one band, without separating it. Each bin of a long FFT is taken as Gaussian with
 * the covariance sum v a a* + d I: a power v for each source's filters a, and a diffuse rest d of noise and of whatever
 * the filters get wrong (Ozerov and Fevotte 2010, with one power for the whole band). Filters vary from bin to bin and
 * long-term spectra do not, so the likelihood is sharp in the filters' time scale and in each channel's gain.
 */
final class CovarianceFit {
    private static final float FIRST_DIFFUSE = 0.1f;
    /** Single precision inverts nothing finer. */
    private static final float LEAST_DIFFUSE = 3e-4f;

    private static final double FEW_BINS = 12;

    private final LongFft fft;
    private final Complexes[] mixture;
    private final double lowest;
    private final int bins;
    /** The band's power in the mixture; all else is relative to it. */
    private final double level;

    private final boolean lines;
    /** [source][microphone], each source at a mean gain of 1. */
    private final Complexes[][] filters;

    private final float[] powers;
    private final Complexes[] heard;
    private final HermitianRows precision;
    private final HermitianRows outer;
    private final float[] row;
    private float diffuse = FIRST_DIFFUSE;
    private double stride = -0.8;

    /**
     * Takes this many bins from the frequency {@code lowest}, in cycles per sample.
     *
     * @param responses [source][microphone], as {@code mixture} is [microphone]
     */
    CovarianceFit(LongFft fft, Complexes[] mixture, Complexes[][] responses, double lowest, int bins) {
        this.fft = fft;
        this.mixture = mixture;
        this.lowest = lowest;
        this.bins = bins;
        row = new float[bins];
        precision = new HermitianRows(mixture.length, bins);
        outer = new HermitianRows(mixture.length, bins);
        heard = Complexes.several(mixture.length, bins);
        level = gather(mixture, 1, heard);
        Rows.scale(row, 1 / level);
        lines = Math.pow(Rows.sum(row), 2) < FEW_BINS * Rows.dot(row, row);
        filters = new Complexes[responses.length][];
        for (int n = 0; n < filters.length; n++) {
            filters[n] = Complexes.several(mixture.length, bins);
            double gain = gather(responses[n], 1, filters[n]);
            Arrays.stream(filters[n]).forEach(filter -> scale(filter, 1 / Math.sqrt(gain)));
        }
        powers = new float[filters.length];
        Arrays.fill(powers, 1f / powers.length);
        invert();
    }

    /** Returns the spectra of filters, as the constructor takes them. */
    static Complexes[][] responses(LongFft fft, Filters filters) {
        Complexes[][] responses = new Complexes[filters.sourceCount()][filters.microphoneCount()];
        for (int n = 0; n < responses.length; n++) {
            for (int m = 0; m < responses[n].length; m++) {
                responses[n][m] = fft.response(filters.taps(m, n));
            }
        }
        return responses;
    }

    /** Copies the band's bins, their frequencies times {@code factor}, and returns their mean power. */
    private double gather(Complexes[] spectra, double factor, Complexes[] into) {
        for (int i = 0; i < bins; i++) {
            int bin = fft.bin(factor * (lowest + (i + 0.5) / fft.bins()));
            for (int m = 0; m < into.length; m++) {
                into[m].re()[i] = spectra[m].re()[bin];
                into[m].im()[i] = spectra[m].im()[bin];
            }
        }
        Rows.power(row, into);
        return Rows.sum(row) / bins / into.length + Float.MIN_NORMAL;
    }

    private static void scale(Complexes values, double factor) {
        Rows.scale(values.re(), factor);
        Rows.scale(values.im(), factor);
    }

    private void invert() {
        precision.clear();
        for (int n = 0; n < filters.length; n++) {
            outer.setOuter(filters[n]);
            precision.addScaled(powers[n], outer);
        }
        precision.addToDiagonal(diffuse);
        precision.invert(row, HermitianRows.scratch(heard.length, bins));
    }

    /** Takes the mixture as heard in a room whose sound is {@code speed} times as fast, each channel over its gain. */
    void assume(double speed, double[] gains) {
        double power = gather(mixture, speed, heard);
        for (int m = 0; m < heard.length; m++) {
            scale(heard[m], 1 / (gains[m] * Math.sqrt(power)));
        }
    }

    /** Assumes these, and returns the negative log-likelihood's part that depends on the mixture, with outliers tamed. */
    double cost(double speed, double[] gains) {
        assume(speed, gains);
        outer.setOuter(heard);
        precision.traceOfProduct(outer, row);
        Rows.add(row, heard.length);
        double sum = 0;
        // A logarithm for every four bins.
        for (int i = 0; i + 4 <= bins; i += 4) {
            sum += Math.log(Math.abs((double) row[i] * row[i + 1] * row[i + 2] * row[i + 3]));
        }
        return 2 * heard.length * sum;
    }

    /** Takes one multiplicative step of the powers towards their maximum likelihood. */
    void improve() {
        Complexes[] whitened = Complexes.several(heard.length, bins);
        precision.addApplied(whitened, heard);
        Complexes along = new Complexes(bins);
        for (int n = 0; n < filters.length; n++) {
            Rows.inner(along, filters[n], whitened);
            outer.setOuter(filters[n]);
            precision.traceOfProduct(outer, row);
            double expected = Rows.sum(row) + Float.MIN_NORMAL;
            Rows.power(row, along);
            powers[n] *= (float) (Rows.sum(row) / expected);
        }
        precision.trace(row);
        double expected = Rows.sum(row);
        Rows.power(row, whitened);
        // Where sources outnumber microphones the likelihood is nearly flat in this, so only its slope's sign counts.
        stride *= (Rows.sum(row) > expected) == (stride > 0) ? 1 : -0.6;
        diffuse = (float) Math.max(LEAST_DIFFUSE, diffuse * Math.exp(stride));
        invert();
    }

    /** Adds the matrix Q for which u' Q u is the mean of x* C^-1 x, with each channel of x times its u. */
    void addGainForm(double[][] form) {
        outer.setOuter(heard);
        for (int i = 0; i < form.length; i++) {
            for (int j = 0; j < form.length; j++) {
                double sum = Rows.dot(precision.re(i, j), outer.re(i, j));
                form[i][j] += (i == j ? sum : sum + Rows.dot(precision.im(i, j), outer.im(i, j))) / bins;
            }
        }
    }

    /** Returns the band's power in the mixture. */
    double level() {
        return level;
    }

    /** Tells whether that power lies in a few bins, as that of steady tones does. */
    boolean isLines() {
        return lines;
    }

    /** Returns the share of the power that the filters do not explain. */
    double unexplained() {
        return diffuse / (diffuse + Rows.sum(powers));
    }
}
