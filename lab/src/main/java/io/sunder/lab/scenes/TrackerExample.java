package io.sunder.lab.scenes;

import io.sunder.audio.Audio;
import io.sunder.diarise.Hypothesis;
import io.sunder.diarise.Place;
import io.sunder.diarise.Run;
import io.sunder.diarise.Survey;
import io.sunder.diarise.Timeline;
import io.sunder.diarise.Tracker;
import io.sunder.exec.Job;
import io.sunder.linalg.Assignment;
import io.sunder.linalg.Rows;
import io.sunder.linalg.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The runs of one scene, with whose they truly are.
 *
 * @param labels for each run; unlabelled if it is short, or nobody dominates it
 */
record TrackerExample(Setup setup, List<Run> runs, List<Integer> labels) {
    private static final double DOMINANT = 0.7;
    private static final double SURE_SECONDS = 1;
    private static final double LEAST_SECONDS = 0.5;

    static TrackerExample of(Setup setup, Path folder) {
        Audio mixture = RandomScene.mixture(folder);
        List<Audio> images = RandomScene.truth(setup, folder, false);
        List<Run> runs = new ArrayList<>();
        Survey.of(mixture, Job.QUIET)
                .ifPresent(survey -> survey.forEachWindow(Job.QUIET, one -> runs.addAll(one.runs())));
        return new TrackerExample(
                        setup,
                        runs,
                        runs.stream().map(run -> label(run, images, mixture)).toList())
                .withoutStrays();
    }

    /** A short run may show the place of a softer talker than the one who has its energy. */
    TrackerExample withoutStrays() {
        IdentityHashMap<Place, double[]> seconds = new IdentityHashMap<>();
        for (int i = 0; i < runs.size(); i++) {
            double[] own = seconds.computeIfAbsent(runs.get(i).place(), place -> new double[setup.talkers() + 1]);
            own[labels.get(i) + 1] += runs.get(i).when().seconds();
        }
        List<Integer> kept = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            boolean usual = Vectors.indexOfMost(
                            Objects.requireNonNull(seconds.get(runs.get(i).place())))
                    == labels.get(i) + 1;
            kept.add(usual || runs.get(i).when().seconds() > SURE_SECONDS ? labels.get(i) : Tracker.UNLABELLED);
        }
        return new TrackerExample(setup, runs, kept);
    }

    /** Returns this scene backwards, in which people no longer introduce themselves one by one. */
    TrackerExample reversed() {
        double end = setup.life().seconds() + 1;
        List<Integer> order = IntStream.range(0, runs.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -runs.get(i).when().end()))
                .toList();
        return new TrackerExample(
                setup,
                order.stream()
                        .map(runs::get)
                        .map(run -> new Run(
                                Timeline.covering(run.when()
                                        .spans()
                                        .map(span -> new Timeline.Span(end - span.end(), end - span.start()))),
                                run.place(),
                                run.voice()))
                        .toList(),
                order.stream().map(labels::get).toList());
    }

    /** Returns this scene with one talker who comes late, and may soon leave. */
    TrackerExample withLatecomer(Random random) {
        int talker = random.nextInt(setup.talkers()), first = random.nextInt(runs.size() + 1);
        int end = random.nextBoolean() ? runs.size() : first + runs.size() / 4;
        Set<Place> places = Collections.newSetFromMap(new IdentityHashMap<>());
        IntStream.range(0, runs.size())
                .filter(i -> labels.get(i) == talker)
                .forEach(i -> places.add(runs.get(i).place()));
        List<Integer> kept = IntStream.range(0, runs.size())
                .filter(i -> (i >= first && i < end)
                        || (labels.get(i) != talker
                                && (labels.get(i) != Tracker.UNLABELLED
                                        || !places.contains(runs.get(i).place()))))
                .boxed()
                .toList();
        List<Integer> left = kept.stream().map(labels::get).toList();
        return left.contains(talker)
                ? new TrackerExample(setup, kept.stream().map(runs::get).toList(), left)
                : this;
    }

    /**
     * Returns this scene with voices that tell less, as those of relatives or of people who shout and mumble by turns do.
     *
     * @param blur how much of another voiceprint is added to each: for some scenes always the same, or else any run's
     */
    TrackerExample withDoubtfulVoices(double blur, Random random) {
        List<Run> blurred = new ArrayList<>();
        int common = random.nextInt(3) == 0 && !runs.isEmpty() ? random.nextInt(runs.size()) : -1;
        for (Run run : runs) {
            float[] voice = run.voice().clone(),
                    other =
                            runs.get(common < 0 ? random.nextInt(runs.size()) : common)
                                    .voice();
            Rows.addScaled(
                    voice,
                    (float) ((common < 0 ? blur : 2 * blur)
                            * Math.sqrt(Rows.dot(voice, voice) / Rows.dot(other, other))),
                    other);
            blurred.add(new Run(run.when(), run.place(), voice));
        }
        return new TrackerExample(setup, blurred, labels);
    }

    private static int label(Run run, List<Audio> images, Audio mixture) {
        double[] energies =
                images.stream().mapToDouble(image -> energy(image, run)).toArray();
        int loudest = Vectors.indexOfMost(energies);
        boolean plain = energies[loudest] > DOMINANT * Arrays.stream(energies).sum()
                && energies[loudest] > DOMINANT / 2 * energy(mixture, run);
        return plain && run.when().seconds() > LEAST_SECONDS ? loudest : Tracker.UNLABELLED;
    }

    private static double energy(Audio sound, Run run) {
        return run.when()
                .spans()
                .mapToDouble(span -> {
                    int from = (int) (span.start() * sound.sampleRate());
                    int to = (int) Math.min(sound.length(), span.end() * sound.sampleRate());
                    return Arrays.stream(sound.channels())
                            .mapToDouble(own -> Rows.dot(own, own, from, to))
                            .sum();
                })
                .sum();
    }

    /** Returns the accounts that the tracker finds; if it is {@code told} the labels, those with the right count. */
    List<Hypothesis> track(double[] weights, boolean told) {
        Tracker tracker = new Tracker(weights, setup.talkers() + (told ? 0 : 3), 0);
        for (int i = 0; i < runs.size(); i++) {
            tracker.add(runs.get(i), told ? labels.get(i) : Tracker.UNLABELLED);
        }
        return tracker.hypotheses();
    }

    /** Returns the share of the labelled time that an account gives to the wrong talker. */
    double confusion(Hypothesis account) {
        int size = Math.max(setup.talkers(), account.talkers());
        double[][] shared = new double[size][size];
        double wrong = 0, all = Double.MIN_NORMAL;
        int[] owners = account.owners();
        for (int i = 0; i < owners.length; i++) {
            double seconds =
                    labels.get(i) == Tracker.UNLABELLED ? 0 : runs.get(i).when().seconds();
            all += seconds;
            if (seconds > 0 && owners[i] != Hypothesis.NOBODY) {
                shared[labels.get(i)][owners[i]] += seconds;
                wrong += seconds;
            }
        }
        int[] best = Assignment.best(shared);
        for (int n = 0; n < size; n++) {
            wrong -= shared[n][best[n]];
        }
        return wrong / all;
    }
}
