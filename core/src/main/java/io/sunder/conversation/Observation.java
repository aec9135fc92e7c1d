package io.sunder.conversation;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;

/**
 * A mixture's spectra in one framing, and its steady noise.
 *
 * @param frames [frame][channel]
 * @param powers [frame][bin], over all channels
 * @param floor the noise's power in each bin
 */
@SuppressWarnings("ArrayRecordComponent")
record Observation(BandStft framing, Complexes[][] frames, float[][] powers, HermitianRows noise, float[] floor) {
    static Observation of(BandStft framing, float[][] samples, Workers workers) {
        return of(framing, framing.analyse(samples, workers));
    }

    static Observation of(BandStft framing, Complexes[][] frames) {
        float[][] powers = NoiseFloor.powers(frames, framing.bins());
        HermitianRows noise = NoiseFloor.covariance(framing, frames, powers);
        float[] floor = new float[framing.bins()];
        noise.trace(floor);
        return new Observation(framing, frames, powers, noise, floor);
    }

    int channels() {
        return noise.size();
    }

    int bins() {
        return framing.bins();
    }

    int count() {
        return frames.length;
    }

    HermitianRows newMatrices() {
        return new HermitianRows(channels(), bins());
    }
}
