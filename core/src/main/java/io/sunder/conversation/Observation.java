package io.sunder.conversation;

import io.sunder.dsp.Stft;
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

    /** Returns this with the noise that {@code shorter} windows found, where that is fainter: they fit into briefer pauses. */
    Observation withNoiseAtMost(Observation shorter) {
        Stft own = framing.stft(), other = shorter.framing.stft();
        // The windows' squares add up to the hop over the size, and so does white noise's power in a bin.
        float scale = (float) own.hop() / own.size() * other.size() / other.hop();
        float[] factors = new float[bins()], lower = new float[bins()];
        for (int bin = 0; bin < factors.length; bin++) {
            float found = scale * shorter.floor[shorter.framing.bin(bin * framing.rate() / own.size())];
            lower[bin] = Math.min(floor[bin], found);
            factors[bin] = lower[bin] / floor[bin];
        }
        HermitianRows fainter = noise.copy();
        fainter.scale(factors);
        return new Observation(framing, frames, powers, fainter, lower);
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
