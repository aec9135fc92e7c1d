package io.sunder.diarise;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Groups segments by place, by kernel k-means that leaves out the segments which fit no group well. It starts with too
 * many groups, and its caller takes away the least distinct, one by one.
 */
final class Grouping {
    private static final int MOST_GROUPS = 14;
    private static final int NEIGHBOURS = 5;
    private static final int STEPS = 3;
    /** A member has at least this share of its group's likeness to itself. */
    private static final double MEMBER = 0.6;
    /** Draws the likeness of segments with few onsets in common towards zero. */
    private static final float FEW_PAIRS = 20;

    /** No group starts with a cosine this high to an earlier one. */
    private static final double SAME = 0.8;

    private final List<Segment> segments;
    private final Affinities affinities;
    private List<Group> groups = new ArrayList<>();

    /** Some segments, and the sums of their affinities with every segment. */
    private final class Group {
        final int[] members;
        private final float[] products = new float[affinities.count()];
        private final float[] pairs = new float[affinities.count()];
        private final double self;

        Group(int[] members) {
            this.members = members;
            for (int i : members) {
                Rows.addScaled(products, 1, affinities.products()[i]);
                Rows.addScaled(pairs, 1, affinities.pairs()[i]);
            }
            self = likeness(this);
        }

        double likeness(int segment) {
            return products[segment] / (pairs[segment] + FEW_PAIRS);
        }

        double likeness(Group other) {
            double product = 0, weight = FEW_PAIRS;
            for (int i : other.members) {
                product += products[i];
                weight += pairs[i];
            }
            return product / weight;
        }
    }

    Grouping(List<Segment> segments, Workers workers) {
        this.segments = segments;
        affinities = Affinities.of(segments, workers);
        seed();
        settle();
    }

    /** Starts a group at the densest neighbourhood that no group explains yet, again and again. */
    private void seed() {
        int count = affinities.count();
        List<Group> candidates = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            candidates.add(new Group(neighbourhood(i)));
        }
        candidates.sort(Comparator.comparingDouble(group -> -group.self));
        for (Group candidate : candidates) {
            if (groups.size() < MOST_GROUPS
                    && candidate.self > 0
                    && groups.stream()
                            .allMatch(old -> old.likeness(candidate) < SAME * Math.sqrt(old.self * candidate.self))) {
                groups.add(candidate);
            }
        }
    }

    private int[] neighbourhood(int segment) {
        float[] likeness = new float[affinities.count()];
        Rows.reciprocal(likeness, affinities.pairs()[segment], FEW_PAIRS);
        Rows.product(likeness, likeness, affinities.products()[segment]);
        likeness[segment] = Float.POSITIVE_INFINITY;
        int[] nearest = new int[Math.min(NEIGHBOURS, likeness.length)];
        for (int k = 0; k < nearest.length; k++) {
            for (int i = 0; i < likeness.length; i++) {
                nearest[k] = likeness[i] > likeness[nearest[k]] ? i : nearest[k];
            }
            likeness[nearest[k]] = Float.NEGATIVE_INFINITY;
        }
        return nearest;
    }

    private void settle() {
        for (int step = 0; step < STEPS; step++) {
            int[] owners = new int[affinities.count()];
            Arrays.setAll(owners, this::owner);
            List<Group> next = new ArrayList<>();
            for (int k = 0; k < groups.size(); k++) {
                int own = k;
                Group group = new Group(IntStream.range(0, owners.length)
                        .filter(i -> owners[i] == own)
                        .toArray());
                if (group.self > 0) {
                    next.add(group);
                }
            }
            groups = next;
        }
    }

    /** Returns the group that a segment belongs to, or -1. */
    private int owner(int segment) {
        int best = -1;
        double most = 0;
        for (int k = 0; k < groups.size(); k++) {
            double score = groups.get(k).likeness(segment) / Math.sqrt(groups.get(k).self);
            if (score > most) {
                most = score;
                best = k;
            }
        }
        return best >= 0 && groups.get(best).likeness(segment) > MEMBER * groups.get(best).self ? best : -1;
    }

    List<Segment> members(int group) {
        return Arrays.stream(groups.get(group).members).mapToObj(segments::get).toList();
    }

    List<Place> places() {
        return IntStream.range(0, groups.size())
                .mapToObj(k -> new Place(members(k)))
                .toList();
    }

    void remove(int group) {
        groups.remove(group);
        settle();
    }
}
