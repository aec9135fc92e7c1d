package io.sunder.conversation;

import io.sunder.conversation.OnsetAnalysis.View;
import io.sunder.exec.Workers;
import java.util.ArrayList;
import java.util.List;

/** Cuts sound into segments of a syllable's length, and takes two signatures of each. */
final class Segmenter {
    static final double SECONDS = 0.128;

    /** Long windows at low frequencies hold the room's echoes, which tell even close seats apart and survive sway. */
    private static final View ROOM = new View(128, 150, 1600);
    /** Short windows hold the direct sound, which stays the same when a talker leans or shifts in the seat. */
    private static final View DIRECT = new View(24, 500, 6000);
    /** A segment with fewer onsets than this tells nothing. */
    private static final double LEAST_MASS = 6;

    private static final double SOON_SECONDS = 0.7;

    /** Starts at {@code start} seconds. */
    record Segment(double start, Signature room, Signature direct) {
        /** Segments that are close in time share echoes and harmonics whoever speaks, so their likeness tells nothing. */
        boolean isApartFrom(Segment later) {
            return later.start - start > 1.5 * SECONDS;
        }
    }

    private final int rate;
    private final int sampleSegments;
    private final OnsetAnalysis room;
    private final OnsetAnalysis direct;

    /** Learns the diffuse sound from a {@code sample} of the recording, [channel][sample]. */
    Segmenter(float[][] sample, int rate, Workers workers) {
        this.rate = rate;
        sampleSegments = count(sample);
        room = new OnsetAnalysis(ROOM, sample, rate, workers);
        direct = new OnsetAnalysis(DIRECT, sample, rate, workers);
    }

    private int count(float[][] channels) {
        return (int) (channels[0].length / (SECONDS * rate));
    }

    /** Returns the segments of the sample itself. */
    List<Segment> ofSample(Workers workers) {
        return segments(
                0, room.ofSample(SECONDS, sampleSegments, workers), direct.ofSample(SECONDS, sampleSegments, workers));
    }

    /** Returns the segments of sound that starts at {@code start} seconds. */
    List<Segment> of(float[][] channels, double start, Workers workers) {
        int count = count(channels);
        return segments(
                start, room.of(channels, SECONDS, count, workers), direct.of(channels, SECONDS, count, workers));
    }

    /**
     * Returns the mean likeness of segments that are a fraction of a second apart: about 0.6 where talkers take turns, and
     * 0.3 where all speak at once.
     */
    static double steadiness(List<Segment> segments) {
        double products = 0, pairs = 1;
        for (int i = 0; i < segments.size(); i++) {
            Segment earlier = segments.get(i);
            float[] row = new float[earlier.room.bins()];
            for (int j = i + 1; j < segments.size() && segments.get(j).start < earlier.start + SOON_SECONDS; j++) {
                if (earlier.isApartFrom(segments.get(j))) {
                    products += earlier.room.product(segments.get(j).room, row);
                    pairs += earlier.room.pairs(segments.get(j).room, row);
                }
            }
        }
        return products / pairs;
    }

    private List<Segment> segments(double start, Signature[] rooms, Signature[] directs) {
        List<Segment> segments = new ArrayList<>();
        for (int s = 0; s < rooms.length; s++) {
            if (rooms[s].mass() >= LEAST_MASS) {
                segments.add(new Segment(start + s * SECONDS, rooms[s], directs[s]));
            }
        }
        return segments;
    }
}
