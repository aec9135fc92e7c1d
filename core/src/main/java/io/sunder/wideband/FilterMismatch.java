package io.sunder.wideband;

import io.sunder.dsp.Bands;
import io.sunder.mixing.Misfit;

/**
 * Whether filters belong to a recording. If they do, the mixture is weak wherever they are: within a band, the logarithm
 * of its power rises with that of the modes' gain, at a slope of 1 until noise takes over. If not, the slope is near 0.
 */
final class FilterMismatch {
    private static final double LEAST_SLOPE = 0.25;
    /** Filters that vary less than this within bands, as in a dry room, are no evidence. */
    private static final double LEAST_VARIANCE = 0.3;
    /** A class of fewer bins has no reliable mean. */
    private static final int FEWEST_BINS = 16;

    private FilterMismatch() {}

    static boolean isDoubtful(Misfit mixture, Bands bands, Noise noise) {
        double covariance = 0, variance = 0, weights = 0;
        for (int band = 0; band < bands.count(); band++) {
            double count = 0, x = 0, y = 0, xx = 0, xy = 0;
            for (int c = 0; c < Misfit.CLASSES; c++) {
                double bins = mixture.count(band, c);
                if (bins >= FEWEST_BINS) {
                    // Modes far below the band's mean hold only noise, however weak they are.
                    double gain = Math.log(mixture.gain(band, c) + 0.03 * mixture.gain(band) + Double.MIN_NORMAL);
                    double power = Math.log(mixture.power(band, c) + Double.MIN_NORMAL);
                    count += bins;
                    x += bins * gain;
                    y += bins * power;
                    xx += bins * gain * gain;
                    xy += bins * gain * power;
                }
            }
            if (count > 0) {
                double weight = bands.share(band) * Math.max(0, mixture.power(band) - 2 * noise.power(band));
                covariance += weight * (xy - x * y / count) / count;
                variance += weight * (xx - x * x / count) / count;
                weights += weight;
            }
        }
        return variance > LEAST_VARIANCE * weights && covariance < LEAST_SLOPE * variance;
    }
}
