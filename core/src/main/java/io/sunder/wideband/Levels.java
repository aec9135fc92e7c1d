package io.sunder.wideband;

import io.sunder.dsp.Bands;
import io.sunder.dsp.GaborFrame;
import io.sunder.mixing.BandProjection;
import io.sunder.mixing.Misfit;

/**
 * The scale of the thresholds in each band. It follows the sources' mean spectrum, so that all bands are resolved in the
 * same iterations, and the slack follows from it: the noise over the squared threshold.
 */
public final class Levels {
    /** Filters of mean gain 1 say nothing of a band where theirs is below this. */
    static final double WEAK_GAIN = 0.03;

    /** The least noise, relative to the mixture in that band; single precision resolves no less. */
    private static final double ROUNDING = 1e-8;

    /** Thresholds follow the spectrum a little less than in full, as weak bands catch the strong ones' leakage. */
    private static final double FOLLOWING = 0.8;
    /** The denoiser's error is this many times smaller than its squared threshold. */
    private static final double CAUTION = 2.5;
    /** Faint noise is mostly the sources' own, which is wanted; the caution grows until noise is this share of all. */
    private static final double LOUD_NOISE = 0.03;

    private static final double LEAST_CAUTION = 0.8;
    /** Gaps are filled as if there were this much more noise, which takes far fewer iterations. */
    private static final double GAP_CAUTION = 10;

    private final Bands bands;
    private final double[] logarithms;
    private final double[] mixture;
    private final double[] logSlacks;
    private final double loudShare;

    /** @param seen the share of the sources' energy that the microphones can see at once: at most 1 */
    Levels(Bands bands, Misfit silence, Noise noise, Pauses.Findings pauses, double seen) {
        this.bands = bands;
        logarithms = new double[bands.count()];
        mixture = new double[bands.count()];
        logSlacks = new double[bands.count()];
        loudShare = pauses.loudShare();
        double sum = 0, weights = 0;
        for (int band = 0; band < mixture.length; band++) {
            mixture[band] = silence.power(band);
            // With a margin, so that an error in the noise is not taken for a source.
            double heard = Math.max(mixture[band] - 2 * noise.power(band), 0.15 * noise.power(band));
            logarithms[band] = Math.log(heard / (silence.gain(band) + WEAK_GAIN) / loudShare);
            double weight = heard * bands.share(band) * Math.pow(heard / (heard + noise.power(band)), 3);
            sum += weight * logarithms[band];
            weights += weight;
        }
        double typical = sum / weights;
        for (int band = 0; band < mixture.length; band++) {
            logarithms[band] = Math.log(seen) + typical + FOLLOWING * (logarithms[band] - typical);
        }
    }

    /** Returns the mixture's power in each band. */
    double[] mixture() {
        return mixture;
    }

    /** Returns the energy of a typical coefficient in each row of a frame. */
    public float[] inRows(GaborFrame frame) {
        return inRows(frame, new float[frame.bins()]);
    }

    float[] inRows(GaborFrame frame, float[] levels) {
        for (int row = 0; row < levels.length; row++) {
            double power = Math.exp(bands.interpolate(logarithms, frame.fft().frequency(row)));
            levels[row] = (float) (power * 2 * frame.hop() / frame.size());
        }
        return levels;
    }

    /** Returns the logarithm of each band's slack at a threshold of 1, with the share {@code doubted} of it as noise. */
    double[] logSlacks(Noise noise, double doubted) {
        double least = Math.max(ROUNDING, doubted);
        for (int band = 0; band < logSlacks.length; band++) {
            double audible =
                    Math.min(1, Math.sqrt(noise.power(band) / (LOUD_NOISE * mixture[band] + Double.MIN_NORMAL)));
            double distrust =
                    (LEAST_CAUTION + (CAUTION - LEAST_CAUTION) * audible) * noise.power(band) + least * mixture[band];
            logSlacks[band] = Math.log(distrust / loudShare) - logarithms[band];
        }
        return logSlacks;
    }

    double fillGaps(BandProjection projection, Noise noise, int mostIterations) {
        double[] cautious = logSlacks(noise, 0).clone();
        for (int band = 0; band < cautious.length; band++) {
            cautious[band] += Math.log(GAP_CAUTION);
        }
        return projection.fillGaps(logarithms, cautious, mostIterations);
    }

    /** Returns the mixture's power over the noise's, in dB. */
    double decibelsAbove(Noise noise) {
        double heard = 0, unexplained = 0;
        for (int band = 0; band < mixture.length; band++) {
            heard += bands.share(band) * mixture[band];
            unexplained += bands.share(band) * noise.power(band);
        }
        return 10 * Math.log10(heard / unexplained);
    }
}
