package io.sunder.score;

import java.util.Locale;

/**
 * How well one estimate matches one reference, in decibels. Every figure lies from -100 to 100: a perfect estimate
 * scores 100, as does the SIR of a single reference, and a silent estimate scores -100. None is NaN.
 */
public final class Score {
    /** Energies are differences of sums, so beyond this ratio rounding would show in the second decimal. */
    private static final double LIMIT = 100;

    /** Squared norms of the reference, the estimate, and its projections on that reference and on them all. */
    record Energies(double reference, double estimate, double product, double target, double explained) {}

    private final int estimate;
    private final boolean image;
    private final Energies energy;

    Score(int estimate, boolean image, Energies energy) {
        this.estimate = estimate;
        this.image = image;
        this.energy = energy;
    }

    /** Returns the index of the estimate that was scored: the reference's own unless they were permuted. */
    public int estimateIndex() {
        return estimate;
    }

    /** Returns whether the reference is all zeros. There is then nothing to score, and every figure is -100. */
    public boolean referenceIsSilent() {
        return energy.reference == 0;
    }

    /** Returns whether the estimate is all zeros. */
    public boolean estimateIsSilent() {
        return energy.estimate == 0;
    }

    /** Returns the signal-to-distortion ratio. For sources it forgives a filter of 512 taps; for images, nothing. */
    public double sdr() {
        return image ? snr() : decibels(energy.target, energy.estimate - energy.target);
    }

    /** Returns the signal-to-interference ratio: how little of the other references is left. */
    public double sir() {
        return decibels(energy.target, energy.explained - energy.target);
    }

    /** Returns the signal-to-artifacts ratio: how little there is that no reference explains. */
    public double sar() {
        return decibels(energy.explained, energy.estimate - energy.explained);
    }

    /** Returns the image-to-spatial-distortion ratio: how little the reference was filtered or moved. */
    public double isr() {
        return decibels(energy.reference, energy.reference - 2 * energy.product + energy.target);
    }

    /** Returns the scale-invariant SDR, which forgives one gain and nothing else. Means are not removed. */
    public double siSdr() {
        double scaled = energy.product * energy.product / energy.reference;
        return decibels(scaled, energy.estimate - scaled);
    }

    /** Returns the plain signal-to-noise ratio, which forgives neither gain nor delay. */
    public double snr() {
        return decibels(energy.reference, energy.reference - 2 * energy.product + energy.estimate);
    }

    private double decibels(double wanted, double unwanted) {
        if (referenceIsSilent() || estimateIsSilent() || wanted <= 0) {
            return -LIMIT;
        }
        return unwanted <= 0 ? LIMIT : Math.max(-LIMIT, Math.min(LIMIT, 10 * Math.log10(wanted / unwanted)));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "SDR %.2f, SIR %.2f, SAR %.2f dB", sdr(), sir(), sar());
    }
}
