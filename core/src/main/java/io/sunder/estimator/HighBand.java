package io.sunder.estimator;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Carries the talkers' images up beyond the band of the model. Waves there are too short for a talker to have one place, so
 * each talker takes the share of a frame that it has in the model's top octave, less the steady noise.
 */
final class HighBand {
    private static final double QUIET_QUANTILE = 0.1;
    /** Frames up to this many times as strong as the quiet ones hold only noise. */
    private static final float NOISY = 1.3f;

    private final Complexes[][] whole;
    private final int edge;
    /** The share of each frame, above the edge, that is not noise. */
    private final float[] sounding;

    /** Takes the mixture with all its bins, of which the model covers those below {@code edge}. */
    HighBand(Complexes[][] whole, int edge, Workers workers) {
        this.whole = whole;
        this.edge = edge;
        float[] energies = new float[whole.length];
        workers.forEach(whole.length, (t, worker) -> {
            for (Complexes channel : whole[t]) {
                energies[t] += inner(channel, channel, edge, channel.length());
            }
        });
        float[] sorted = energies.clone();
        Arrays.sort(sorted);
        float noise = NOISY * sorted[(int) (QUIET_QUANTILE * sorted.length)];
        sounding = new float[whole.length];
        for (int t = 0; t < sounding.length; t++) {
            sounding[t] = energies[t] > noise ? 1 - noise / energies[t] : 0;
        }
    }

    /** Lengthens the frames of one talker's image, [frame][channel], in which there is sound above the edge. */
    void extend(Complexes[][] image) {
        for (int t = 0; t < image.length; t++) {
            for (int m = 0; sounding[t] > 0 && m < image[t].length; m++) {
                Complexes mixture = whole[t][m], own = image[t][m], all = new Complexes(mixture.length());
                float share = inner(own, mixture, edge / 2, edge)
                        / (inner(mixture, mixture, edge / 2, edge) + Float.MIN_NORMAL);
                float gain = sounding[t] * Math.max(0, Math.min(1, share));
                Rows.scaled(all.re(), gain, mixture.re());
                Rows.scaled(all.im(), gain, mixture.im());
                all.copy(own, 0, edge);
                image[t][m] = all;
            }
        }
    }

    private static float inner(Complexes a, Complexes b, int from, int to) {
        float[] aRe = a.re(), aIm = a.im(), bRe = b.re(), bIm = b.im();
        float sum = 0;
        for (int bin = from; bin < to; bin++) {
            sum += aRe[bin] * bRe[bin] + aIm[bin] * bIm[bin];
        }
        return sum;
    }
}
