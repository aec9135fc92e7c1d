package io.sunder.exact;

import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * A rig with a microphone close to each source. Its delays are long and faint, but levels say whose each point is: that of
 * the microphone at which it is loudest.
 */
final class CloseMicrophones {
    /** A coincident pair shows such differences in level too, whatever its distance. */
    private static final int FEWEST = 3;
    /** Levels are summed over this much to either side, which evens out the fading between distant microphones. */
    private static final double REACH_HZ = 80;
    /** A channel drowns the others where it has this share of the power. */
    private static final float DROWNS = 0.65f;
    /** A close microphone has more of its energy than this in such points, and one of an array less. */
    private static final double OWN = 0.3;

    private CloseMicrophones() {}

    /** Tells whether every channel drowns the others for much of its sound. */
    static boolean shownBy(Spectra spectra) {
        int channels = spectra.microphones(), bins = spectra.bins();
        if (channels < FEWEST) {
            return false;
        }
        float[][][] powers = powers(spectra);
        float[][] around = new float[channels][bins];
        float[] row = new float[bins];
        double[] own = new double[channels];
        for (float[][] frame : powers) {
            for (int m = 0; m < channels; m++) {
                Rows.boxSum(around[m], frame[m], spectra.bin(REACH_HZ));
            }
            Rows.normalise(around, row);
            for (int m = 0; m < channels; m++) {
                for (int bin = 0; bin < bins; bin++) {
                    own[m] += around[m][bin] > DROWNS ? frame[m][bin] : 0;
                }
            }
        }
        return Arrays.stream(own).allMatch(share -> share > OWN);
    }

    /** Returns each microphone's source's share of each point, as [frame][source][bin]. */
    static float[][][] masks(Spectra spectra) {
        float[][][] masks = powers(spectra);
        float[] row = new float[spectra.bins()];
        for (float[][] frame : masks) {
            Rows.normalise(frame, row);
            for (float[] share : frame) {
                Rows.product(share, share, share);
            }
            Rows.normalise(frame, row);
        }
        return masks;
    }

    /** Returns [frame][channel][bin], with each channel's adding up to 1, so that the preamplifiers' gains do not count. */
    private static float[][][] powers(Spectra spectra) {
        float[][][] powers = new float[spectra.frameCount()][spectra.microphones()][spectra.bins()];
        for (int m = 0; m < spectra.microphones(); m++) {
            double energy = Float.MIN_NORMAL;
            for (int t = 0; t < powers.length; t++) {
                Rows.power(powers[t][m], spectra.frames()[t][m]);
                energy += Rows.sum(powers[t][m]);
            }
            for (float[][] frame : powers) {
                Rows.scale(frame[m], 1 / energy);
            }
        }
        return powers;
    }
}
