package io.sunder.prior.learnt;

import io.sunder.dsp.GaborFrame;

/**
 * What the data step knows of one source, for each row of a frame.
 *
 * @param levels the energy of a typical coefficient
 * @param resolved from 0 to 1, the share of an error in the source that one step corrects
 * @param noise the energy of the noise that one step lets into a coefficient
 */
@SuppressWarnings("ArrayRecordComponent")
public record Evidence(float[] levels, float[] resolved, float[] noise) {
    public static Evidence of(GaborFrame frame) {
        return new Evidence(new float[frame.bins()], new float[frame.bins()], new float[frame.bins()]);
    }
}
