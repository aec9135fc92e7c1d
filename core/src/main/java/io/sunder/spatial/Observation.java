package io.sunder.spatial;

import io.sunder.dsp.Stft;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * A mixture's spectra in one framing, and its steady noise.
 *
 * @param frames [frame][channel]
 * @param powers [frame][bin], over all channels
 * @param floor the noise's power in each bin
 */
@SuppressWarnings("ArrayRecordComponent")
public record Observation(
        BandStft framing, Complexes[][] frames, float[][] powers, HermitianRows noise, float[] floor) {
    /** Points up to this many times the noise floor are taken for noise, other things equal. */
    private static final float NOISY = 2;

    public static Observation of(BandStft framing, float[][] samples, Workers workers) {
        return of(framing, framing.analyse(samples, workers));
    }

    public static Observation of(BandStft framing, Complexes[][] frames) {
        float[][] powers = NoiseFloor.powers(frames, framing.bins());
        HermitianRows noise = NoiseFloor.covariance(framing, frames, powers);
        float[] floor = new float[framing.bins()];
        noise.trace(floor);
        return new Observation(framing, frames, powers, noise, floor);
    }

    /** Returns this with the noise that {@code shorter} windows found, where that is fainter: they fit into briefer pauses. */
    public Observation withNoiseAtMost(Observation shorter) {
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

    /** Returns up to {@code channels} of the channels, up to a frequency. */
    public Observation part(int channels, double highest) {
        BandStft band = new BandStft(framing.stft(), framing.rate(), framing.bin(highest));
        Complexes[][] some = Arrays.stream(frames)
                .map(frame -> Excerpts.some(frame, channels))
                .toArray(Complexes[][]::new);
        return of(band, BandStft.lowest(some, band.bins()));
    }

    /** Sets {@code out} to how likely each point of a frame is steady noise, by its level alone. */
    public void noisiness(int frame, float[] out) {
        Rows.scaled(out, 1 / NOISY, powers[frame]);
        Rows.product(out, out, out);
        Rows.addProduct(out, floor, floor);
        Rows.reciprocal(out, out, Float.MIN_NORMAL);
        Rows.product(out, out, floor);
        Rows.product(out, out, floor);
    }

    /** Sets it to how likely each is not. */
    public void aboveNoise(int frame, float[] out) {
        noisiness(frame, out);
        Rows.scaled(out, -1, out);
        Rows.add(out, 1);
    }

    public int channels() {
        return noise.size();
    }

    public int bins() {
        return framing.bins();
    }

    public int count() {
        return frames.length;
    }

    public HermitianRows newMatrices() {
        return new HermitianRows(channels(), bins());
    }
}
