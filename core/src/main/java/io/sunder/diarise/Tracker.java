package io.sunder.diarise;

import io.sunder.diarise.Evidence.Match;
import io.sunder.diarise.Evidence.Terms;
import io.sunder.diarise.Hypothesis.Step;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives each {@link Run} to a person, by multiple hypothesis tracking (Reid, 1979). A run is of someone who has spoken, of a
 * newcomer, or of nobody. The {@link Evidence} of place, pause and voice weighs each choice, and a beam search keeps the
 * likeliest accounts, so that later runs can still settle an earlier one. Its cost is linear in the runs.
 */
public final class Tracker {
    public static final int MOST_TALKERS = 16;

    /** The label of a run about which labels say nothing. */
    public static final int UNLABELLED = -1;

    /** Hypotheses for each count of talkers: for those within reach of the best, and for the others. */
    private static final int WIDE_BEAM = 60;

    private static final int NARROW_BEAM = 4;
    private static final double REACH = 25;

    /** Accounts of runs this far back are settled, or their variants would fill the beam. */
    private static final int UNSETTLED_RUNS = 60;

    /** Someone who has been silent for this long no longer makes the others' turns less likely. */
    private static final double GONE_SECONDS = 40;

    /** Whoever comes this near to a seat takes it from its owner. */
    private static final double TAKEN = 0.6;

    private final double[] weights;
    private final int most;
    private final int expected;
    private List<Hypothesis> beam = List.of(new Hypothesis());
    private float[] allVoices = {};
    private int runs;

    /** A hypothesis with one more run, before it is worth building. The talker is new if it has no such one yet. */
    private record Choice(Hypothesis from, int talker, List<Terms> terms, double score) {
        Choice(Hypothesis from, int talker, Terms... terms) {
            this(
                    from,
                    talker,
                    List.of(terms),
                    from.score() + terms[0].score() + (terms.length > 1 ? terms[1].score() : 0));
        }

        int talkers() {
            return Math.max(from.talkers(), talker + 1);
        }
    }

    /** Follows up to {@code most} talkers, with a weight for each {@link Evidence.Feature}. An {@code expected} count gets a wide beam however unlikely it is. */
    public Tracker(double[] weights, int most, int expected) {
        this.expected = expected;
        this.weights = weights.clone();
        this.most = most;
    }

    /** Takes the next run, and the talker whom labels name for it. */
    public void add(Run run, int label) {
        allVoices = runs == 0 ? new float[run.voice().length] : allVoices;
        Evidence evidence = new Evidence(run, allVoices, weights);
        Rows.addScaled(allVoices, 1, run.voice());
        List<Choice> choices = new ArrayList<>();
        beam.forEach(from -> offer(from, evidence, label, run.when().start(), choices));
        choices.sort(Comparator.comparingDouble(choice -> -choice.score));
        beam = likeliest(choices, choice -> extended(choice, run, label, evidence));
        runs++;
    }

    private void offer(Hypothesis from, Evidence evidence, int label, double now, List<Choice> out) {
        List<Person> people = from.people;
        boolean named = label != UNLABELLED && people.stream().anyMatch(person -> person.label() == label);
        double taken = taken(people, evidence);
        double spoken = people.stream()
                .filter(person -> person.lastHeard() > now - GONE_SECONDS)
                .mapToInt(person -> person.runs() + 1)
                .sum();
        boolean calm = people.stream().allMatch(person -> person.lastJump() < 0);
        double walkers = people.stream().mapToDouble(Person::restlessness).sum();
        for (int n = 0; n < people.size(); n++) {
            Person person = people.get(n);
            if (label == UNLABELLED || person.label() == (named ? label : UNLABELLED)) {
                double jumped = 0;
                for (Person other : people) {
                    jumped += other.lastJump() > person.lastHeard() ? 1.0 / (people.size() - 1) : 0;
                }
                Match match = evidence.match(person);
                out.add(new Choice(
                        from,
                        n,
                        match.terms(),
                        evidence.among(
                                match,
                                taken,
                                jumped,
                                walkers - person.restlessness(),
                                calm,
                                (person.runs() + 1)
                                        / (spoken
                                                + (person.lastHeard() > now - GONE_SECONDS ? 0 : person.runs() + 1)))));
            }
        }
        if (!named && people.size() < most) {
            out.add(new Choice(from, people.size(), evidence.newcomer(taken, runs)));
        }
        if (label == UNLABELLED) {
            out.add(new Choice(from, Hypothesis.NOBODY, evidence.nobody()));
        }
    }

    private static double taken(List<Person> people, Evidence evidence) {
        double taken = 0;
        for (Person person : people) {
            taken = Math.max(taken, evidence.match(person).nearness());
        }
        return taken;
    }

    private Hypothesis extended(Choice choice, Run run, int label, Evidence evidence) {
        List<Person> before = choice.from.people, people = new ArrayList<>(before);
        int talker = choice.talker;
        boolean jumped = false;
        if (talker != Hypothesis.NOBODY) {
            double cosine =
                    talker < before.size() ? evidence.match(before.get(talker)).cosine() : 0;
            if (cosine <= Evidence.NEAR) {
                people.replaceAll(other -> evidence.match(other).nearness() > TAKEN ? other.unseated() : other);
            }
            if (talker < before.size()) {
                jumped = before.get(talker).jumps(cosine) && taken(before, evidence) <= TAKEN;
                people.set(talker, before.get(talker).after(run, runs, label, cosine));
            } else {
                people.add(Person.first(run, runs, label));
            }
        }
        return new Hypothesis(
                choice.from, people, new Step(choice.from.last, run.when(), talker, jumped), choice.terms);
    }

    /** Keeps some for each count, so that a count that is given can be met, and one that is found can be doubted. */
    private List<Hypothesis> likeliest(List<Choice> choices, Function<Choice, Hypothesis> build) {
        List<Hypothesis> kept = new ArrayList<>();
        Map<Long, Hypothesis> states = new HashMap<>();
        int[] counts = new int[most + 1];
        @Nullable Step[] settled = new Step[most + 1];
        for (Choice choice : choices) {
            int talkers = choice.talkers();
            boolean likely = talkers == expected || choice.score > choices.get(0).score - REACH;
            if (counts[talkers] < (likely ? WIDE_BEAM : NARROW_BEAM)) {
                Step old = choice.from.ago(UNSETTLED_RUNS);
                settled[talkers] = counts[talkers] == 0 ? old : settled[talkers];
                if (isSame(old, settled[talkers])) {
                    Hypothesis next = build.apply(choice);
                    Hypothesis same = states.putIfAbsent(next.state(), next);
                    if (same == null) {
                        kept.add(next);
                        counts[talkers]++;
                    } else {
                        same.absorb(next);
                    }
                }
            }
        }
        kept.sort(Comparator.comparingDouble(one -> -one.score()));
        return kept;
    }

    @SuppressWarnings("ReferenceEquality") // Equal steps would be compared all the way back.
    private static boolean isSame(@Nullable Step a, @Nullable Step b) {
        return a == b;
    }

    /** Returns how likely each count up to {@code most} is. */
    Count count() {
        double[] chances = new double[most];
        Arrays.fill(chances, Double.MIN_NORMAL);
        beam.stream()
                .filter(one -> one.talkers() > 0)
                .forEach(one -> chances[one.talkers() - 1] +=
                        Math.exp(one.score() - beam.get(0).score()));
        return new Count(Arrays.stream(chances).map(Math::log).toArray());
    }

    /** Returns the accounts of all runs so far, the likeliest first. */
    public List<Hypothesis> hypotheses() {
        return beam;
    }
}
