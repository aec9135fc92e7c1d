package io.sunder.conversation;

import io.sunder.exec.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;

/** Cuts sound into segments of a syllable's length, and takes the signature of each. */
final class Segmenter {
    static final double SECONDS = 0.128;

    /** A segment with fewer onsets than this tells nothing. */
    private static final double LEAST_MASS = 6;

    private static final double SOON_SECONDS = 0.7;
    private static final double LATER_SECONDS = 2;
    /** One pair in this many is enough for a mean. */
    private static final int SAMPLED = 7;

    /** Starts at {@code start} seconds, and has a histogram of {@link Pitches}. */
    @SuppressWarnings("ArrayRecordComponent")
    record Segment(double start, Signature signature, float[] pitches) {
        /** Segments that are close in time share echoes and harmonics whoever speaks, so their likeness tells nothing. */
        boolean isApartFrom(Segment later) {
            return later.start - start > 1.5 * SECONDS;
        }
    }

    private final int rate;
    private final int sampleSegments;
    private final OnsetAnalysis onsets;

    /** Learns the diffuse sound from a {@code sample} of the recording, [channel][sample]. */
    Segmenter(float[][] sample, int rate, Workers workers) {
        this.rate = rate;
        sampleSegments = count(sample);
        onsets = new OnsetAnalysis(sample, rate, workers);
    }

    private int count(float[][] channels) {
        return (int) (channels[0].length / (SECONDS * rate));
    }

    /** Returns the segments of the sample itself. */
    List<Segment> ofSample(Workers workers) {
        return telling(onsets.ofSample(sampleSegments, workers));
    }

    /** Returns the segments of sound that starts at {@code start} seconds. */
    List<Segment> of(float[][] channels, double start, Workers workers) {
        return telling(onsets.of(channels, start, count(channels), workers));
    }

    /**
     * Returns the mean likeness of segments that are a fraction of a second apart: about 0.6 where talkers take turns, and
     * 0.2 where all speak at once.
     */
    static double steadiness(List<Segment> segments) {
        return likeness(
                segments,
                1,
                (earlier, later) -> earlier.isApartFrom(later) && later.start < earlier.start + SOON_SECONDS);
    }

    /** Returns the same for segments that are seconds apart. Only where talkers take turns is that much less. */
    static double chance(List<Segment> segments) {
        return likeness(segments, SAMPLED, (earlier, later) -> later.start > earlier.start + LATER_SECONDS);
    }

    private static double likeness(List<Segment> segments, int stride, BiPredicate<Segment, Segment> compared) {
        double products = 0, pairs = 1;
        for (int i = 0; i < segments.size(); i++) {
            Segment earlier = segments.get(i);
            float[] row = new float[earlier.signature.bins()];
            for (int j = i + 1; j < segments.size(); j += stride) {
                if (compared.test(earlier, segments.get(j))) {
                    products += earlier.signature.product(segments.get(j).signature, row);
                    pairs += earlier.signature.pairs(segments.get(j).signature, row);
                }
            }
        }
        return products / pairs;
    }

    private static List<Segment> telling(Segment[] segments) {
        return Arrays.stream(segments)
                .filter(segment -> segment.signature.mass() >= LEAST_MASS)
                .toList();
    }
}
