package io.sunder.conversation;

import io.sunder.conversation.Segmenter.Segment;
import io.sunder.exec.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds a recording's talkers by backward elimination: of too many candidates, the least distinct goes, again and again.
 * A long recording is searched stretch by stretch, so that one sentence has only its neighbours to stand out from, and the
 * stretches' talkers are then joined and eliminated in the same way.
 */
final class TalkerSearch {
    private static final int MOST_TALKERS = 8;

    /** Candidates of two stretches with a cosine above this are one talker. */
    private static final double SAME = 0.85;

    private static final int MOST_CANDIDATES = 24;
    /** The log odds of a talker for whom there is not even a candidate. */
    private static final double UNSEEN = -6;

    private final List<Candidate> candidates = new ArrayList<>();

    /** Searches one stretch. It has more to go on if the talkers take {@code turns}. */
    static Talkers within(List<Segment> segments, boolean turns, Workers workers) {
        Grouping grouping = new Grouping(Affinities.of(segments, workers));
        IntFunction<List<Candidate>> without = weakest -> {
            if (weakest >= 0) {
                grouping.remove(weakest);
            }
            return grouping.groups().stream()
                    .map(members -> new Candidate(
                            Arrays.stream(members).mapToObj(segments::get).toList()))
                    .toList();
        };
        return eliminate(without.apply(-1), without, turns);
    }

    /** Takes the talkers of one more stretch. */
    void add(List<Candidate> found) {
        for (Candidate candidate : found) {
            double[] cosines =
                    candidates.stream().mapToDouble(candidate::cosine).toArray();
            int nearest = indexOf(cosines, Comparator.naturalOrder());
            if (nearest >= 0 && cosines[nearest] > SAME) {
                candidates.get(nearest).absorb(candidate);
            } else {
                candidates.add(candidate);
            }
        }
        while (candidates.size() > MOST_CANDIDATES) {
            candidates.remove(indexOf(Candidate.evidence(candidates), Comparator.reverseOrder()));
        }
    }

    /** Returns the talkers of all the stretches. */
    Talkers overall(boolean turns) {
        List<Candidate> left = new ArrayList<>(candidates);
        return eliminate(
                List.copyOf(left),
                weakest -> {
                    Candidate gone = left.remove(weakest);
                    double[] cosines = left.stream().mapToDouble(gone::cosine).toArray();
                    int nearest = indexOf(cosines, Comparator.naturalOrder());
                    if (nearest >= 0 && cosines[nearest] > SAME * SAME) {
                        left.set(nearest, left.get(nearest).with(gone));
                    }
                    return List.copyOf(left);
                },
                turns);
    }

    private static Talkers eliminate(List<Candidate> start, IntFunction<List<Candidate>> without, boolean turns) {
        double[] odds = new double[MOST_TALKERS];
        Arrays.fill(odds, UNSEEN);
        List<List<Candidate>> stages = new ArrayList<>();
        for (List<Candidate> left = start; !left.isEmpty(); ) {
            double[] evidence = Candidate.evidence(left);
            int weakest = indexOf(evidence, Comparator.reverseOrder());
            if (left.size() <= MOST_TALKERS) {
                odds[left.size() - 1] = turns ? left.get(weakest).inTurns(evidence[weakest], left) : evidence[weakest];
                stages.add(left);
            }
            left = without.apply(weakest);
        }
        return new Talkers(stages, odds);
    }

    /** Returns the index of the last value in this order, or -1 if there is none. */
    static int indexOf(double[] values, Comparator<Double> order) {
        return IntStream.range(0, values.length)
                .boxed()
                .max(Comparator.comparing(i -> values[i], order))
                .orElse(-1);
    }
}
