package io.sunder.diarise;

import io.sunder.exec.Workers;
import io.sunder.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The places of sources that all sound at once, and so make no runs. It finds them by backward elimination: of too many
 * places, the least distinct goes, again and again.
 */
public final class PlaceSearch {
    public static final int MOST_PLACES = 8;

    /** The log odds of a source for which there is not even a place. */
    private static final double UNSEEN = -6;

    /** By the count: when each place dominates, and the log odds of the weakest. */
    private final Map<Integer, List<Timeline>> stages = new HashMap<>();

    private final Map<Integer, Double> odds = new HashMap<>();

    PlaceSearch(List<Segment> segments, Workers workers) {
        Grouping grouping = new Grouping(segments, workers);
        for (List<Place> left = grouping.places(); !left.isEmpty(); left = grouping.places()) {
            double[] evidence = evidence(left);
            int weakest = Vectors.indexOfLeast(evidence);
            odds.put(left.size(), evidence[weakest]);
            stages.put(
                    left.size(),
                    IntStream.range(0, left.size())
                            .mapToObj(k -> Segment.timeline(grouping.members(k)))
                            .toList());
            grouping.remove(weakest);
        }
    }

    /**
     * Returns the log odds that each place is a source's own, rather than several at once or chance. The coefficients are
     * fitted to the counts of 382 of the lab's random scenes.
     */
    private static double[] evidence(List<Place> places) {
        double[] odds = Place.novelties(places);
        Arrays.setAll(
                odds,
                k -> 8.5
                        + 8.7 * Math.log(odds[k] + 0.03)
                        + 2.5 * Math.log(places.get(k).purity() + 0.02)
                        - 85 / Math.sqrt(places.get(k).mass()));
        return odds;
    }

    /** Returns the log odds of {@code count} places against one fewer. */
    public double odds(int count) {
        return odds.getOrDefault(count, UNSEEN);
    }

    /** Returns when each of {@code count} places dominates, if so many were found. */
    public Optional<List<Timeline>> dominance(int count) {
        return Optional.ofNullable(stages.get(count));
    }
}
