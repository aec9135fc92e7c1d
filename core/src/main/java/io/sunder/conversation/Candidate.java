package io.sunder.conversation;

import io.sunder.conversation.Segmenter.Segment;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A place that may be a talker's: the segments in which it dominates, and their signatures. */
final class Candidate {
    /** Segments go to the two halves in runs of this many, so that few neighbours are parted. */
    private static final int RUN = 2;

    private static final int SWEEPS = 30;
    /** Segments within the first time are of one syllable, and within the second mostly of one turn. */
    private static final double NEIGHBOUR_SECONDS = 0.3;

    private static final double TURN_SECONDS = 1;

    /** A signature's product with itself would count its own noise. */
    private final Signature[] halves = new Signature[2];

    private final List<Double> starts = new ArrayList<>();
    private final float[] pitches = new float[Pitches.CLASSES];

    /** Takes at least one segment. */
    Candidate(List<Segment> segments) {
        Arrays.setAll(halves, half -> segments.get(0).signature().blank());
        for (int i = 0; i < segments.size(); i++) {
            halves[(i + 1) / RUN % 2].add(segments.get(i).signature());
            Rows.addScaled(pitches, 1, segments.get(i).pitches());
            starts.add(segments.get(i).start());
        }
    }

    private Candidate(Candidate other) {
        Arrays.setAll(halves, half -> other.halves[half].blank());
        absorb(other);
    }

    /** Returns a new candidate of this one's segments and the other's. */
    Candidate with(Candidate other) {
        Candidate both = new Candidate(this);
        both.absorb(other);
        return both;
    }

    void absorb(Candidate other) {
        halves[0].add(other.halves[0]);
        halves[1].add(other.halves[1]);
        Rows.addScaled(pitches, 1, other.pitches);
        starts.addAll(other.starts);
    }

    /** Returns when its segments start, in seconds. */
    List<Double> starts() {
        return starts;
    }

    private double mass() {
        return halves[0].mass() + halves[1].mass();
    }

    /**
     * Returns the log odds that each candidate is a talker of its own, rather than another who has moved, several at once
     * or chance. The coefficients are fitted to the counts of 382 of the lab's random scenes.
     */
    static double[] evidence(List<Candidate> candidates) {
        double[][] likeness = likenesses(candidates);
        double[] odds = new double[likeness.length];
        for (int k = 0; k < odds.length; k++) {
            odds[k] = 8.5
                    + 8.7 * Math.log(novelty(likeness, k) + 0.03)
                    + 2.5 * Math.log(likeness[k][k] + 0.02)
                    - 85 / Math.sqrt(candidates.get(k).mass());
        }
        return odds;
    }

    /**
     * Returns the log odds of this candidate where talkers take turns, from its {@code evidence}. A talker's segments then
     * keep together, while a talker who has moved leaves some among its own, and keeps its voice. The coefficients are
     * fitted to the counts of 325 of the lab's random scenes.
     */
    double inTurns(double evidence, List<Candidate> all) {
        Candidate nearest = all.stream()
                .filter(other -> !other.equals(this))
                .max(Comparator.comparingDouble(this::cosine))
                .orElse(this);
        return 1.1
                + 0.89 * evidence
                - 4 * Pitches.likeness(pitches, nearest.pitches)
                - 2.6 * shareBeside(nearest, 0)
                + 3.6 * shareBeside(this, NEIGHBOUR_SECONDS);
    }

    /** Returns the share of the segments that have one of the other's in the same turn, but more than {@code least} away. */
    private double shareBeside(Candidate other, double least) {
        NavigableSet<Double> times = new TreeSet<>(other.starts);
        return starts.stream()
                        .filter(start -> !times.subSet(start - TURN_SECONDS, start - least)
                                        .isEmpty()
                                || !times.subSet(start + least, start + TURN_SECONDS)
                                        .isEmpty())
                        .count()
                / (double) starts.size();
    }

    /** Returns the cosine between this one's signature and the other's. */
    double cosine(Candidate other) {
        double[][] likeness = likenesses(List.of(this, other));
        return likeness[0][1] / Math.sqrt(likeness[0][0] * likeness[1][1]);
    }

    /** Returns the share of a signature that no sum of the others explains, by non-negative least squares. */
    static double novelty(double[][] likeness, int own) {
        double[] shares = new double[likeness.length], left = likeness[own].clone();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int k = 0; k < shares.length; k++) {
                double change = k == own ? 0 : Math.max(-shares[k], left[k] / likeness[k][k]);
                shares[k] += change;
                for (int l = 0; l < left.length; l++) {
                    left[l] -= change * likeness[k][l];
                }
            }
        }
        return Math.max(0, left[own] / likeness[own][own]);
    }

    /** Returns each candidate's likeness to each. */
    private static double[][] likenesses(List<Candidate> candidates) {
        int count = candidates.size();
        Signature[] wholes = new Signature[count];
        double[][] likeness = new double[count][count];
        for (int k = 0; k < count; k++) {
            Signature[] own = candidates.get(k).halves;
            Signature whole = own[0].blank();
            whole.add(own[0]);
            whole.add(own[1]);
            wholes[k] = whole.evened();
            likeness[k][k] = Math.max(0.01, own[0].evened().likeness(own[1].evened()));
            for (int l = 0; l < k; l++) {
                double bound = Math.sqrt(likeness[k][k] * likeness[l][l]);
                likeness[k][l] = likeness[l][k] = Math.max(-bound, Math.min(bound, wholes[k].likeness(wholes[l])));
            }
        }
        return likeness;
    }
}
