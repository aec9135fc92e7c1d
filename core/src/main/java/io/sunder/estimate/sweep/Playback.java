package io.sunder.estimate.sweep;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrum;
import java.util.OptionalInt;

/** Finds where in a recording a known signal first arrives, from a rough response that spans every delay. */
final class Playback {
    /** Bands of the played signal this far below its mean are not lifted further. */
    private static final double FLOOR = 1e-3;
    /** The peak over the level before it; the largest of millions of noise samples reaches 5.5. */
    private static final double LEAST_PROMINENCE = 8;
    /** The peak's share of the energy within half a second: another sweep than the one played gives a long chirp. */
    private static final double LEAST_SHARPNESS = 4e-4;
    /** The direct sound may be weaker than a reflection, by up to this factor and this many seconds before it. */
    private static final double ONSET_LEVEL = 0.15;

    private static final double ONSET_SECONDS = 0.05;

    private final DoubleFft fft;
    private final Spectrum inverse;
    private final int rate;
    private final int recorded;

    Playback(float[] played, int recorded, int rate) {
        this.rate = rate;
        this.recorded = recorded;
        fft = DoubleFft.holding(played.length + recorded + rate);
        inverse = fft.forward(played);
        double floor = FLOOR * Energy.of(played);
        for (int bin = 0; bin < fft.bins(); bin++) {
            inverse.scale(bin, 1 / (inverse.power(bin) + floor));
        }
    }

    /** Returns the sample at which the signal starts to arrive, below 0 if before the recording; empty if it never does. */
    OptionalInt onset(float[] channel) {
        double[] response = fft.inverse(new Spectrum(fft.bins()).addCorrelation(inverse, fft.forward(channel)));
        int peak = 0;
        for (int t = 1; t < response.length; t++) {
            peak = Math.abs(response[t]) > Math.abs(response[peak]) ? t : peak;
        }
        double height = Math.abs(response[peak]);
        int near = (int) (ONSET_SECONDS * rate);
        double before = Math.sqrt(energy(response, peak - 6 * near, peak - near) / (5 * near));
        if (!(height > LEAST_PROMINENCE * before)
                || height * height < LEAST_SHARPNESS * energy(response, peak - rate / 2, peak + rate / 2)) {
            return OptionalInt.empty();
        }
        int onset = peak - near;
        while (Math.abs(at(response, onset)) < Math.max(ONSET_LEVEL * height, 6 * before)) {
            onset++;
        }
        return OptionalInt.of(peak < recorded ? onset : onset - response.length);
    }

    private static double at(double[] circle, int t) {
        return circle[Math.floorMod(t, circle.length)];
    }

    private static double energy(double[] circle, int from, int to) {
        double energy = 0;
        for (int t = from; t < to; t++) {
            energy += at(circle, t) * at(circle, t);
        }
        return energy;
    }
}
