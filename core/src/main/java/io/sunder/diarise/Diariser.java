package io.sunder.diarise;

import io.sunder.audio.Cue;
import io.sunder.audio.Solos;
import io.sunder.diarise.Diarisation.Talker;
import io.sunder.diarise.Hypothesis.Step;
import io.sunder.exec.Job;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a recording's {@link Diarisation} in one pass. Labels and a count are a part of it that is given. */
public final class Diariser {
    /** A run is a labelled talker's if that one is alone for this share of it. */
    private static final double LABELLED = 0.7;

    /** Labels may leave people out, but it takes these log odds to show that for each. */
    private static final double STRANGER_ODDS = 5;

    private static final int MOST_STRANGERS = 3;

    private final List<Timeline> alone;
    private final List<Timeline> labelled;
    private final Timeline anyLabel;
    private final OptionalInt given;
    private final Tracker tracker;
    private final List<Region> regions = new ArrayList<>();

    private Diariser(Cue cue) {
        Solos solos = cue.solos().orElse(null);
        List<Integer> names = IntStream.range(0, solos == null ? 0 : cue.names().size())
                .boxed()
                .toList();
        alone = solos == null
                ? List.of()
                : names.stream().map(n -> Timeline.of(solos.alone(n))).toList();
        labelled = solos == null
                ? List.of()
                : names.stream().map(n -> Timeline.of(solos.spans(n))).toList();
        anyLabel = Timeline.union(labelled);
        given = cue.sourceCount();
        int most = solos == null ? Tracker.MOST_TALKERS : names.size() + MOST_STRANGERS;
        tracker = new Tracker(TrackerWeights.BUILT_IN, most, given.orElse(0));
    }

    /** Returns no talkers if the recording does not show as many as were given. Its regions leave out what is labelled. */
    public static Diarisation diarise(Survey survey, Cue cue, Job job) {
        Diariser diariser = new Diariser(cue);
        survey.forEachWindow(job, diariser::hear);
        return diariser.result();
    }

    private void hear(Survey.Window window) {
        List<Segment> open = window.segments().stream()
                .filter(segment -> !anyLabel.contains(segment.start() + Segment.SECONDS / 2))
                .toList();
        regions.add(Region.of(window.when(), open));
        for (Run run : window.runs()) {
            double least = LABELLED * run.when().seconds();
            OptionalInt label = IntStream.range(0, alone.size())
                    .filter(n -> run.when().secondsIn(alone.get(n)) > least)
                    .findFirst();
            // Where several are labelled, a run may hold them all.
            if (label.isPresent() || run.when().secondsIn(anyLabel) < least) {
                tracker.add(run, label.orElse(Tracker.UNLABELLED));
            }
        }
    }

    private Optional<Hypothesis> likeliest(int talkers) {
        return tracker.hypotheses().stream()
                .filter(one -> one.talkers() == talkers)
                .findFirst();
    }

    private Diarisation result() {
        Count count = tracker.count();
        Optional<Hypothesis> best = alone.isEmpty()
                ? likeliest(given.orElse(count.likeliest()))
                : tracker.hypotheses().stream()
                        .max(Comparator.comparingDouble(one ->
                                one.score() - STRANGER_ODDS * strangers(one).count()));
        List<Talker> talkers = best.map(this::talkers).orElse(List.of());
        List<Step> steps = best.map(Hypothesis::steps).orElse(List.of());
        List<Step> rival = given.isPresent() || count.isSure()
                ? List.of()
                : likeliest(count.rival()).map(Hypothesis::steps).orElse(List.of());
        boolean full = given.isEmpty() && talkers.size() == Tracker.MOST_TALKERS;
        return new Diarisation(talkers, List.copyOf(regions), count, new Remarks(steps, rival, full));
    }

    private List<Talker> talkers(Hypothesis best) {
        if (alone.isEmpty()) {
            return IntStream.range(0, best.talkers())
                    .mapToObj(n -> new Talker(best.runsOf(n), Timeline.EMPTY))
                    .toList();
        }
        List<Integer> labels = best.people.stream().map(Person::label).toList();
        Stream<Talker> named = IntStream.range(0, alone.size()).mapToObj(n -> {
            Timeline found = labels.contains(n) ? best.runsOf(labels.indexOf(n)) : Timeline.EMPTY;
            return new Talker(Timeline.union(List.of(alone.get(n), found.without(anyLabel))), labelled.get(n));
        });
        // A name that no run has shown may be any stranger's.
        boolean allShown = best.talkers() - strangers(best).count() == alone.size();
        Stream<Talker> others = strangers(best)
                .filter(n -> allShown)
                .mapToObj(n -> new Talker(best.runsOf(n).without(anyLabel), Timeline.EMPTY));
        return Stream.concat(named, others.filter(one -> one.alone().seconds() > 0))
                .toList();
    }

    private static IntStream strangers(Hypothesis account) {
        return IntStream.range(0, account.talkers())
                .filter(n -> account.people.get(n).label() == Tracker.UNLABELLED);
    }
}
