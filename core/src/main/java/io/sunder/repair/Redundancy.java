package io.sunder.repair;

import io.sunder.audio.InputException;
import io.sunder.linalg.Cholesky;
import io.sunder.linalg.Rows;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Tells which channels carry nothing of their own, from the products of all pairs. These are the only rules for it, for a
 * whole recording as for a block of one.
 */
public final class Redundancy {
    /** A channel 50 dB below the loudest is unplugged, and one that close to another a copy: no microphone is either. */
    static final double SILENT = 1e-5;
    /** The microphones of a small array predict each other well, so a mix of several must be this exact. */
    private static final double MIXED = 3e-7;

    private static final double CODED = 2e-3;

    private final double[][] products;

    public Redundancy(int channels) {
        products = new double[channels][channels];
    }

    /** Refuses a channel, counted from 0, whose energy shows a sample that is not finite. */
    public static void checkFinite(double energy, int channel) {
        if (!Double.isFinite(energy)) {
            throw new InputException(
                    "Channel " + (channel + 1) + " of the mixture holds samples that are not finite; export it again.");
        }
    }

    /** Takes more of the recording, as [channel][sample] without a constant offset. */
    public Redundancy add(float[][] samples) {
        for (int a = 0; a < samples.length; a++) {
            for (int b = 0; b <= a; b++) {
                products[a][b] += Rows.dot(samples[a], samples[b]);
                products[b][a] = products[a][b];
            }
        }
        return this;
    }

    public double energy(int channel) {
        return products[channel][channel];
    }

    public boolean isSilent(int channel) {
        return IntStream.range(0, products.length).anyMatch(other -> energy(channel) <= SILENT * energy(other));
    }

    /** Returns the channel among {@code others} of which this one is a copy, at any gain. */
    public OptionalInt original(int channel, List<Integer> others) {
        return others.stream()
                .mapToInt(other -> other)
                .filter(other -> Math.pow(products[channel][other], 2) > (1 - SILENT) * energy(channel) * energy(other))
                .findFirst();
    }

    /** Tells whether two channels differ, but for a gain, by less than a lossy codec may make them. */
    boolean areNearlyAlike(int a, int b) {
        return Math.pow(products[a][b], 2) > (1 - CODED) * energy(a) * energy(b);
    }

    /** Returns each channel's weight in this one, if it is a copy of one of {@code others} or their mix; else all zeros. */
    double[] weights(int channel, List<Integer> others) {
        double[] weights = new double[products.length];
        OptionalInt original = original(channel, others);
        if (original.isPresent()) {
            weights[original.getAsInt()] = products[channel][original.getAsInt()] / energy(original.getAsInt());
            return weights;
        }
        Cholesky factor = new Cholesky(products, 0, products.length);
        List<Integer> members = new ArrayList<>(others);
        members.removeIf(other -> !factor.add(other));
        double[] overlaps =
                members.stream().mapToDouble(other -> products[channel][other]).toArray();
        double[] fit = overlaps.clone();
        factor.solve(fit);
        for (int i = 0; i < fit.length && Vectors.dot(fit, overlaps) > (1 - MIXED) * energy(channel); i++) {
            weights[members.get(i)] = fit[i];
        }
        return weights;
    }

    /** Returns the warning about a silent channel, counted from 0. */
    public static String silence(int channel) {
        return "Channel " + (channel + 1) + " is silent, so it was left out; check that microphone.";
    }

    /** Returns the warning about a copy. */
    public static String copy(int channel, int original) {
        return "Channel " + (channel + 1) + " is a copy of channel " + (original + 1)
                + ", so it was left out; give the recording with a channel for each microphone.";
    }
}
