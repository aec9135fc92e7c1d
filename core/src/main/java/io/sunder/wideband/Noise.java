package io.sunder.wideband;

import io.sunder.dsp.Bands;
import io.sunder.mixing.Misfit;
import java.util.Arrays;

/**
 * The power in each band that no source explains: noise, and the effect of errors in the filters. It starts from the
 * floor of the pauses, which holds the sources' own tails too, and is then fitted by maximum likelihood to the model
 * misfit = gain x the sources' error + noise. Only modes of low gain inform that fit, so it sharpens as the sources do.
 * Powers are means over the whole circle.
 */
final class Noise {
    /** How far above the pauses noise that comes and goes, such as babble, may be. */
    private static final double ABOVE_PAUSES = 3;
    /** The last estimate counts as this many bins, so it stays where the misfit says little. */
    private static final double INERTIA = 20;
    /** Rounding error in single precision, relative to a mixture of mean square 1. */
    private static final double LEAST = 1e-12;

    private static final double IMPLAUSIBLE = 30;
    /** Filters of mean gain 1 are weak in a band where theirs is below this. */
    private static final double WEAK = 0.2;
    /** Sources seldom have more than this share of their sound as a steady part of the lowest band. */
    private static final double OWN_RUMBLE = 5e-3;
    /** A smaller share is the room's too, if the fit finds this many times the usual noise beside it. */
    private static final double FAINT_RUMBLE = 1e-3;

    private static final double NOISY = 10;
    private static final int FEWEST_BINS = 16;
    private static final int ROUNDS = 5;

    private final double[] powers;
    private final double[] ceilings;
    private final double[] floors;
    private final double[] errors;
    private final boolean fixed;

    private Noise(double[] powers, boolean fixed) {
        this.powers = powers;
        this.fixed = fixed;
        ceilings = new double[powers.length];
        floors = new double[powers.length];
        errors = new double[powers.length];
        for (int band = 0; band < powers.length; band++) {
            ceilings[band] = ABOVE_PAUSES * powers[band];
        }
    }

    /** Returns white noise of a power that the user knows. */
    static Noise known(double power, Pauses.Findings pauses) {
        double[] powers = new double[pauses.floor().length];
        Arrays.fill(powers, power * pauses.observedShare());
        return new Noise(powers, true);
    }

    /** Estimates the noise from the pauses, and from the misfit of silent sources. */
    static Noise estimate(Pauses.Findings pauses, Misfit mixture, Bands bands) {
        double[] powers = new double[pauses.floor().length];
        for (int band = 0; band < powers.length; band++) {
            powers[band] = Math.max(LEAST, pauses.floor()[band] * pauses.observedShare());
        }
        Noise noise = new Noise(powers, false);
        double steady = powers[0] * bands.share(0);
        for (int band = 0; band < powers.length; band++) {
            double level = LEAST + mixture.power(band) / (mixture.gain(band) + Levels.WEAK_GAIN);
            double beyond = beyondSources(mixture, band, level);
            noise.errors[band] = level;
            noise.powers[band] = Math.max(powers[band], beyond);
            noise.ceilings[band] = ABOVE_PAUSES * powers[band];
        }
        noise.update(mixture);
        noise.update(mixture);
        if (noise.isRumble(steady, mixture.gain(0))) {
            noise.floors[0] = mixture.power(0);
        }
        return noise;
    }

    /**
     * Tells whether steady sound in the lowest band is the room's. Ventilation reaches all microphones alike, as a source
     * does, so the fit does not find it; and filters measured through a loudspeaker with no bass would amplify it.
     */
    private boolean isRumble(double share, double gain) {
        double usual = Arrays.stream(powers).sorted().toArray()[powers.length / 2];
        return gain < WEAK && share > (powers[0] > NOISY * usual ? FAINT_RUMBLE : OWN_RUMBLE) * gain;
    }

    /**
     * Returns the power in modes that are too weak for sources of this level to have put it there. Pauses do not show
     * it if it comes and goes with the sources, as where filters are wrong, or dead in a band that the room was not.
     */
    private static double beyondSources(Misfit mixture, int band, double level) {
        double sum = 0, count = 0;
        for (int c = 0; c < Misfit.CLASSES; c++) {
            double bins = mixture.count(band, c);
            if (bins > 0 && IMPLAUSIBLE * level * mixture.gain(band, c) < mixture.power(band, c)) {
                sum += bins * mixture.power(band, c);
                count += bins;
            }
        }
        return count < FEWEST_BINS ? 0 : sum / count;
    }

    double power(int band) {
        return Math.max(floors[band], powers[band]);
    }

    void keepAbove(double[] mixture, double share) {
        Arrays.setAll(floors, band -> Math.max(floors[band], share * mixture[band]));
    }

    void update(Misfit misfit) {
        for (int band = 0; !fixed && band < powers.length; band++) {
            for (int round = 0; round < ROUNDS; round++) {
                improve(misfit, band);
            }
        }
    }

    /** One multiplicative step, as in Itakura-Saito factorisation. */
    private void improve(Misfit misfit, int band) {
        double inertia = INERTIA / powers[band];
        double noiseSeen = inertia, noiseExpected = inertia, errorSeen = 0, errorExpected = Double.MIN_NORMAL;
        for (int c = 0; c < Misfit.CLASSES; c++) {
            if (misfit.count(band, c) > 0) {
                double gain = misfit.gain(band, c), expected = gain * errors[band] + powers[band];
                double weight = misfit.count(band, c) / expected, surprise = misfit.power(band, c) / expected;
                noiseSeen += weight * surprise;
                noiseExpected += weight;
                errorSeen += weight * gain * surprise;
                errorExpected += weight * gain;
            }
        }
        powers[band] = Math.max(LEAST, Math.min(ceilings[band], powers[band] * noiseSeen / noiseExpected));
        errors[band] = Math.max(LEAST, errors[band] * errorSeen / errorExpected);
    }
}
