package io.sunder.estimate.sweep;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Finds the click at the edge of a dropout. It passes through the room like the rest of the played signal, so undoing
 * the responses on what they leave unexplained gathers it into an instant, and spreads other sounds out.
 */
final class Glitch {
    private static final double FRAME_SECONDS = 0.001;

    // A frame is compared with those from this many frames away to that many.
    private static final int NEAREST = 3;
    private static final int FARTHEST = 100;

    /** A click's power over that of the frames around it, beyond what the played signal itself has there. */
    private static final double LEAST_PROMINENCE = 30;

    /** A click's energy over the played signal's mean power. */
    private static final double LEAST_SIZE = 1e-3;

    /** Bands of the responses this far below their mean are not lifted further. */
    private static final double FLOOR = 0.05;

    private final DoubleFft fft;
    private final Spectrum sum;
    private final double[] gain;

    /** Prepares for residuals and responses whose lengths add up to {@code length}. */
    Glitch(int length) {
        fft = DoubleFft.holding(length);
        sum = new Spectrum(fft.bins());
        gain = new double[fft.bins()];
    }

    /** Adds one microphone. */
    void add(double[] residual, double[] response) {
        Spectrum room = fft.forward(response);
        sum.addCorrelation(room, fft.forward(residual));
        Arrays.setAll(gain, bin -> gain[bin] + room.power(bin));
    }

    /** Returns the sample of {@code played}, between {@code from} and {@code to}, of the strongest click if any. */
    OptionalInt find(float[] played, int from, int to, int rate) {
        double floor = FLOOR * Arrays.stream(gain).sum() / gain.length + Double.MIN_NORMAL;
        for (int bin = 0; bin < gain.length; bin++) {
            sum.scale(bin, 1 / (gain[bin] + floor));
        }
        double[] signal = new double[played.length];
        Arrays.setAll(signal, t -> played[t]);
        int frame = (int) Math.ceil(FRAME_SECONDS * rate);
        double[] errors = steps(fft.inverse(sum), played.length, frame);
        double[] own = steps(signal, played.length, frame);
        double strongest = LEAST_SIZE * Arrays.stream(signal).map(x -> x * x).sum() / played.length;
        OptionalInt found = OptionalInt.empty();
        for (int n = from / frame + FARTHEST; n < Math.min(to, played.length) / frame - FARTHEST; n++) {
            double error = errors[n];
            if (error > strongest && error >= errors[n - 1] && error >= errors[n + 1] && own[n] > 0) {
                double burst = Math.max(1, Math.max(own[n], Math.max(own[n - 1], own[n + 1])) / around(own, n));
                if (error > LEAST_PROMINENCE * burst * around(errors, n)) {
                    strongest = error;
                    found = OptionalInt.of(n * frame);
                }
            }
        }
        return found;
    }

    /** Returns by frame the energy of the differences of samples, in which a break stands out from rumble. */
    private static double[] steps(double[] samples, int length, int frame) {
        double[] energies = new double[length / frame + 1];
        for (int t = 1; t < length; t++) {
            energies[t / frame] += Math.pow(samples[t] - samples[t - 1], 2);
        }
        return energies;
    }

    /** Returns the median of the louder side. */
    private static double around(double[] energies, int n) {
        double[] before = Arrays.copyOfRange(energies, n - FARTHEST, n - NEAREST + 1);
        double[] after = Arrays.copyOfRange(energies, n + NEAREST, n + FARTHEST + 1);
        Arrays.sort(before);
        Arrays.sort(after);
        return Math.max(before[before.length / 2], after[after.length / 2]) + Double.MIN_NORMAL;
    }
}
