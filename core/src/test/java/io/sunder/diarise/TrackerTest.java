package io.sunder.diarise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.diarise.Timeline.Span;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.Signature;
import io.sunder.testing.Signals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Places and voices are random vectors. A script has a letter for the voice of each run, and then one for its seat. */
class TrackerTest {
    private static final int BINS = 60;
    private static final int CHANNELS = 4;

    private static Place place(char seat) {
        Signature signature = new Signature(CHANNELS, BINS);
        float[] weights = new float[BINS];
        Arrays.fill(weights, 1);
        signature.add(
                Signals.noise(CHANNELS, BINS, 1000L * seat),
                weights,
                new HermitianRows(CHANNELS, BINS),
                new float[BINS]);
        return new Place(Collections.nCopies(12, new Segment(0, List.of(signature, signature, signature))));
    }

    /** Two runs of one voice have a cosine of about {@code alike}. */
    private static List<Run> runs(String script, double alike) {
        List<Run> runs = new ArrayList<>();
        Random chance = new Random(script.length());
        for (String turn : script.split(" ", -1)) {
            float[] voice = Signals.noise(128, 7919L * turn.charAt(0)), other = Signals.noise(128, chance.nextLong());
            Rows.combine(voice, (float) Math.sqrt(alike), voice, (float) Math.sqrt(1 - alike), other);
            double start = 3.5 * runs.size();
            runs.add(new Run(Timeline.covering(Stream.of(new Span(start, start + 3))), place(turn.charAt(1)), voice));
        }
        return runs;
    }

    private static Tracker track(List<Run> runs, double[] weights) {
        Tracker tracker = new Tracker(weights, Tracker.MOST_TALKERS, 0);
        runs.forEach(run -> tracker.add(run, Tracker.UNLABELLED));
        return tracker;
    }

    private static String heard(Tracker tracker) {
        return Arrays.stream(tracker.hypotheses().get(0).owners())
                .mapToObj(talker -> Character.toString('A' + talker))
                .collect(Collectors.joining());
    }

    private static void assertFollowed(String script, double alike) {
        assertThat(heard(track(runs(script, alike), TrackerWeights.BUILT_IN)))
                .isEqualTo(script.replaceAll("[^A-Z]", ""));
    }

    @Test
    void followsASwapAWalkAndALateArrival() {
        assertFollowed("Aa Bb Cc Aa Bb Cc Ab Ba Cc Ab Ba Ab Ba", 0.7);
        assertFollowed("Aa Bb Ad Bb Ae Af Bb Ag Bb Ah", 0.7);
        assertFollowed("Aa Bb Aa Bb Aa Bb Aa Bb Aa Bb Cc Aa Bb", 0.7);
    }

    @Test
    void doubtfulVoicesNeitherSplitNorSwapPeopleWhoSitStill() {
        assertFollowed("Aa Bb Cc Bb Aa Cc ".repeat(30).trim(), 0.25);
    }

    @Test
    void oneSentenceCostsNoMoreForAllThatFollowsIt() {
        assertFollowed("Aa Bb ".repeat(10) + "Cc" + " Aa Bb".repeat(200), 0.6);
    }

    @Test
    void countsSixteen() {
        String round = IntStream.range(0, 16)
                .mapToObj(n -> Character.toString('A' + n) + Character.toString('a' + n))
                .collect(Collectors.joining(" "));
        assertFollowed(round + " " + round, 0.6);
    }

    @Test
    void saysWhenAllPlacesChangeAtOnceButNotWhenOneDoes() {
        for (String later : List.of("Ad Be Cf Ad Be", "Ad Bb Cc Ad Bb")) {
            List<Run> runs = runs("Aa Bb Cc ".repeat(4) + later, 0.7);
            Journal said = new Journal(Listener.NONE);
            new Remarks(track(runs, TrackerWeights.BUILT_IN).hypotheses().get(0).steps(), List.of(), false)
                    .accept(said);
            assertThat(said.notes())
                    .isEqualTo(
                            later.contains("Be")
                                    ? List.of("The microphones seem to have moved by 42.0 s.")
                                    : List.of());
        }
    }

    @Test
    void labelsOverruleBothPlaceAndVoice() {
        Tracker tracker = new Tracker(TrackerWeights.BUILT_IN, 2, 2);
        List<Run> runs = runs("Aa Bb Cc Aa Bb Cc", 0.7);
        int[] labels = {0, 1, 0, Tracker.UNLABELLED, Tracker.UNLABELLED, 0};
        IntStream.range(0, labels.length).forEach(i -> tracker.add(runs.get(i), labels[i]));
        assertThat(heard(tracker)).isEqualTo("ABAABA");
    }

    /** The fit depends on it. The runs are so few that the beam drops nothing. */
    @Test
    void theMeanFeaturesAreTheGradientOfTheScore() {
        List<Run> runs = runs("Aa Bb Ac Bb", 0.4);
        Hypothesis best = track(runs, TrackerWeights.BUILT_IN).hypotheses().get(0);
        for (int i = 0; i < best.features().length; i++) {
            double[] weights = TrackerWeights.BUILT_IN.clone();
            weights[i] += 1e-6;
            double slope = (track(runs, weights).hypotheses().get(0).score() - best.score()) / 1e-6;
            assertThat(slope).isCloseTo(best.features()[i], within(1e-4));
        }
    }
}
