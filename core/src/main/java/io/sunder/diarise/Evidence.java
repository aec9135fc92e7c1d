package io.sunder.diarise;

import io.sunder.diarise.Segment.View;
import io.sunder.learnt.Voiceprints;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;

/** The features of each way to explain one run. A way's score is their sum under the {@link Tracker}'s weights. */
@SuppressWarnings("EnumOrdinal") // The weights are listed in the order of the features.
public final class Evidence {
    /** The cosines at which a place's evidence bends: another side of the room, the same seat, the same posture. */
    private static final double FAR = 0.2;

    static final double NEAR = 0.5;
    static final double SAME = 0.8;

    /** A pause longer than this many seconds leaves time for any move. */
    private static final double LONG_PAUSE = 20;

    /** After so many runs a newcomer grows no less likely. */
    private static final int LATE_RUNS = 20;

    /** A voiceprint of this many seconds is half as reliable as one can be. */
    private static final double HALF_RELIABLE_SECONDS = 2;

    /** What is weighed, in groups that go together. */
    public enum Feature {
        NOBODY,
        NOBODY_LENGTH,
        NOBODY_PURITY,
        NOBODY_MASS,
        NEW,
        NEW_LENGTH,
        NEW_LATE,
        NEW_IN_TAKEN_SEAT,
        PAST_FAR,
        PAST_NEAR,
        PAST_SAME,
        LOW_DIRECT,
        HIGH_DIRECT,
        GOES_ON,
        MOVED_AT_ONCE,
        MOVED_IN_PAUSE,
        MOVED_THOUGH_STILL,
        MOVED_PLAINLY,
        MOVED_THOUGH_SETTLED,
        UNSEATED,
        VOICE,
        VOICE_COSINE,
        VOICE_BESIDE_ALL,
        MOVED_TO_TAKEN_SEAT,
        MOVED_LIKE_OTHERS,
        MOVED_AMONG_WALKERS,
        MOVED_FIRST_OF_ALL
    }

    private final Run run;
    private final double likenessToAll;
    private final double[] weights;
    private final IdentityHashMap<Place, double[]> cosines = new IdentityHashMap<>();
    private final IdentityHashMap<Person, Match> matches = new IdentityHashMap<>();

    /** Some features' values, from one {@code first} on, and their score. */
    @SuppressWarnings("ArrayRecordComponent")
    record Terms(Feature first, double[] values, double score) {
        void addTo(double[] features) {
            for (int i = 0; i < values.length; i++) {
                features[first.ordinal() + i] += values[i];
            }
        }
    }

    /**
     * How the run suits a person, whatever the hypothesis.
     *
     * @param cosine to the nearest place of its seat; at most {@link #FAR} if another has taken that
     */
    record Match(Terms terms, double cosine) {
        /** Returns from 0 to 1 how surely the run comes from that seat. */
        double nearness() {
            return Math.max(0, cosine - NEAR) / (1 - NEAR);
        }

        /** Returns from 0 to 1 how far the person would have moved. */
        double distance() {
            return distanceAt(cosine);
        }
    }

    /** Takes the sum of the voiceprints of all earlier runs. */
    Evidence(Run run, float[] allVoices, double[] weights) {
        likenessToAll = Voiceprints.cosine(run.voice(), allVoices);
        this.run = run;
        this.weights = weights;
    }

    private Terms terms(Feature first, double... values) {
        double score = 0;
        for (int i = 0; i < values.length; i++) {
            score += weights[first.ordinal() + i] * values[i];
        }
        return new Terms(first, values, score);
    }

    Terms nobody() {
        Place place = run.place();
        return terms(
                Feature.NOBODY, 1, Math.log(run.when().seconds()), place.purity() - 0.5, Math.log(place.mass() / 500));
    }

    /** Takes the nearness of the nearest seat, and the number of runs so far. */
    Terms newcomer(double taken, int runs) {
        return terms(
                Feature.NEW,
                1,
                Math.log(Math.min(HALF_RELIABLE_SECONDS, run.when().seconds())),
                Math.log1p(Math.min(runs, LATE_RUNS) / 3.0),
                taken);
    }

    Match match(Person person) {
        return matches.computeIfAbsent(person, this::compare);
    }

    private Match compare(Person person) {
        double[] nearest = person.seat().stream()
                .map(this::cosines)
                .max(Comparator.comparingDouble(c -> c[0]))
                .orElseThrow();
        double cosine = person.seated() ? nearest[0] : Math.min(FAR, nearest[0]);
        double moved = distanceAt(cosine);
        double pause = Math.min(LONG_PAUSE, Math.max(0, run.when().start() - person.lastHeard())),
                goesOn = Math.exp(-2 * pause);
        double reliability = Math.sqrt(reliability(run.when().seconds()) * reliability(person.seconds()));
        // A brief run may show the place of noise, or of two at once.
        double plainly = person.seated() ? moved * 2 * reliability(run.when().seconds()) : 0;
        double voice = Voiceprints.cosine(run.voice(), person.voice());
        return new Match(
                terms(
                        Feature.PAST_FAR,
                        ramp(cosine, FAR, NEAR),
                        ramp(cosine, NEAR, SAME),
                        ramp(cosine, SAME, 1),
                        // What the direct sound shows beyond the echoes' cosine.
                        nearest[1] - Math.min(1, 1.4 * nearest[0]),
                        nearest[2] - nearest[0],
                        goesOn,
                        moved * goesOn,
                        moved * Math.log1p(pause) / 2,
                        moved * (person.stillness() - SAME) / (1 - SAME),
                        plainly,
                        plainly * Math.log1p(Math.min(LONG_PAUSE, person.settled()) / 3),
                        person.seated() ? 0 : 1,
                        reliability * reliability,
                        reliability * voice,
                        // One room, microphone and language make all voices alike.
                        reliability * (voice - likenessToAll)),
                cosine);
    }

    /**
     * Returns what the others add to a person's match.
     *
     * @param taken the nearness of the nearest seat, which may be its own
     * @param jumped the share of the others who have jumped since it last spoke, as all do when the rig moves
     * @param walkers how many of the others keep moving; two such are more often one
     * @param calm whether nobody has jumped yet, as in many recordings nobody will
     * @param share its share of all runs so far
     */
    Terms among(Match match, double taken, double jumped, double walkers, boolean calm, double share) {
        Terms terms = terms(
                Feature.MOVED_TO_TAKEN_SEAT,
                taken - match.nearness(),
                match.distance() * jumped,
                match.distance() * walkers,
                calm && match.cosine < NEAR ? 1 : 0);
        // This term is not fitted: with any less weight, two who cannot be told apart would be likelier than one.
        return new Terms(terms.first, terms.values, terms.score + Math.log(share));
    }

    private static double distanceAt(double cosine) {
        return Math.min(1, (1 - cosine) / (1 - FAR));
    }

    private static double ramp(double value, double from, double to) {
        return Math.max(0, Math.min(1, (value - from) / (to - from)));
    }

    private static double reliability(double seconds) {
        return seconds / (seconds + HALF_RELIABLE_SECONDS);
    }

    /** In the order of the views. */
    private double[] cosines(Place other) {
        return cosines.computeIfAbsent(
                other,
                place -> Arrays.stream(View.values())
                        .mapToDouble(view ->
                                Math.max(-1, Math.min(1, run.place().cosine(place, view))))
                        .toArray());
    }
}
