package io.sunder.estimate.sparse;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * An estimate of one source's two filters.
 *
 * @param cancellation the decibels by which they cancel it where it was taken to be alone; NaN if no relation was fitted
 * @param coverage the share of the frequencies at which it was; likewise
 */
@SuppressWarnings("ArrayRecordComponent")
public record Pair(double[] taps, double cancellation, double coverage) {
    Pair(double[] taps) {
        this(taps, Double.NaN, Double.NaN);
    }

    /** Returns the two channels of {@code response} as one pair, each padded to {@code length} taps. */
    public static double[] taps(Audio response, int length) {
        double[] pair = new double[2 * length];
        for (int t = 0; t < response.length(); t++) {
            pair[t] = response.channel(0)[t];
            pair[length + t] = response.channel(1)[t];
        }
        return pair;
    }

    /** Settles the shift and scale that no recording reveals: each pair's strongest tap becomes a 1 at time zero. */
    public static Filters filters(List<String> names, List<Pair> pairs, int rate) {
        int length = pairs.get(0).taps.length / 2;
        int lead =
                pairs.stream().mapToInt(pair -> pair.strongest() % length).max().orElseThrow();
        List<Audio> responses = new ArrayList<>();
        for (Pair pair : pairs) {
            int strongest = pair.strongest();
            int shift = lead - strongest % length;
            float[][] taps = new float[2][length + shift];
            for (int i = 0; i < 2 * length; i++) {
                taps[i / length][shift + i % length] = (float) (pair.taps[i] / pair.taps[strongest]);
            }
            responses.add(Audio.of(rate, taps));
        }
        return Filters.of(names, responses).withLead(lead);
    }

    /** Returns the first filter's largest tap, unless that microphone hardly hears the source. */
    private int strongest() {
        int first = Vectors.peak(taps, taps.length / 2);
        int either = Vectors.peak(taps, taps.length);
        return Math.abs(taps[first]) < 0.1 * Math.abs(taps[either]) ? either : first;
    }

    /** Returns the number of taps that are not zero, over both filters. */
    public int nonZero() {
        return Vectors.byMagnitude(taps).length;
    }
}
