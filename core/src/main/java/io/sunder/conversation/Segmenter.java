package io.sunder.conversation;

import io.sunder.exec.Workers;
import java.util.ArrayList;
import java.util.List;

/** Cuts sound into segments of a syllable's length, and takes the signature of each. */
final class Segmenter {
    static final double SECONDS = 0.128;

    /** A segment with fewer onsets than this tells nothing. */
    private static final double LEAST_MASS = 6;

    private static final double SOON_SECONDS = 0.7;

    /** Starts at {@code start} seconds. */
    record Segment(double start, Signature signature) {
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
        return segments(0, onsets.ofSample(SECONDS, sampleSegments, workers));
    }

    /** Returns the segments of sound that starts at {@code start} seconds. */
    List<Segment> of(float[][] channels, double start, Workers workers) {
        return segments(start, onsets.of(channels, SECONDS, count(channels), workers));
    }

    /**
     * Returns the mean likeness of segments that are a fraction of a second apart: about 0.6 where talkers take turns, and
     * 0.2 where all speak at once.
     */
    static double steadiness(List<Segment> segments) {
        double products = 0, pairs = 1;
        for (int i = 0; i < segments.size(); i++) {
            Segment earlier = segments.get(i);
            float[] row = new float[earlier.signature.bins()];
            for (int j = i + 1; j < segments.size() && segments.get(j).start < earlier.start + SOON_SECONDS; j++) {
                if (earlier.isApartFrom(segments.get(j))) {
                    products += earlier.signature.product(segments.get(j).signature, row);
                    pairs += earlier.signature.pairs(segments.get(j).signature, row);
                }
            }
        }
        return products / pairs;
    }

    private List<Segment> segments(double start, Signature[] signatures) {
        List<Segment> segments = new ArrayList<>();
        for (int s = 0; s < signatures.length; s++) {
            if (signatures[s].mass() >= LEAST_MASS) {
                segments.add(new Segment(start + s * SECONDS, signatures[s]));
            }
        }
        return segments;
    }
}
