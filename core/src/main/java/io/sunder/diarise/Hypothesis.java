package io.sunder.diarise;

import io.sunder.diarise.Evidence.Terms;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One account of who spoke each run so far. It also stands for less likely ones that lead to the same state: its score is
 * the logarithm of their probability together, up to a constant.
 */
public final class Hypothesis {
    /** The talker of a run that is noise, or several at once. */
    public static final int NOBODY = -1;

    final List<Person> people;
    final @Nullable Step last;
    private double score;

    /** The mean of their {@link Evidence}, which is the gradient of the score. */
    private final double[] features;

    /** The account of one run, and whether its talker jumped to a free place. It holds no place, so that a long recording takes little memory. */
    record Step(@Nullable Step before, Timeline when, int talker, boolean jumped) {}

    /** Returns the account of no runs. */
    Hypothesis() {
        people = List.of();
        last = null;
        features = new double[Evidence.Feature.values().length];
    }

    /** Returns an earlier account with one more run. */
    Hypothesis(Hypothesis before, List<Person> people, Step last, List<Terms> evidence) {
        this.people = people;
        this.last = last;
        score = before.score;
        features = before.features.clone();
        for (Terms terms : evidence) {
            score += terms.score();
            terms.addTo(features);
        }
    }

    void absorb(Hypothesis other) {
        double odds = Math.exp(other.score - score);
        Vectors.addScaled(features, odds, other.features);
        Vectors.scale(features, 1 / (1 + odds));
        score += Math.log1p(odds);
    }

    public double score() {
        return score;
    }

    public int talkers() {
        return people.size();
    }

    /** Returns the talker of each run. */
    public int[] owners() {
        return steps().stream().mapToInt(Step::talker).toArray();
    }

    public double[] features() {
        return features.clone();
    }

    List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        for (Step step = last; step != null; step = step.before) {
            steps.add(step);
        }
        Collections.reverse(steps);
        return steps;
    }

    /** Returns the step that lies so many runs back, if there is one. */
    @Nullable
    Step ago(int runs) {
        Step step = last;
        for (int i = 0; i < runs && step != null; i++) {
            step = step.before;
        }
        return step;
    }

    /** Returns when a talker dominates. */
    Timeline runsOf(int talker) {
        return Timeline.union(steps().stream()
                .filter(step -> step.talker == talker)
                .map(Step::when)
                .toList());
    }

    long state() {
        long hash = 0;
        for (Person person : people) {
            hash = (hash + person.state()) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }
}
