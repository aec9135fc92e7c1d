package io.sunder.estimator;

import io.sunder.diarise.Diarisation.Talker;
import io.sunder.diarise.Hearing;
import io.sunder.diarise.Timeline;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings.Effort;
import io.sunder.mixing.Excerpt;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.Excerpts;
import io.sunder.spatial.NoiseFloor;
import io.sunder.spatial.Observation;
import io.sunder.spatial.Onsets;
import io.sunder.spatial.Whitening;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds who is active in one stretch of a conversation, and each one's share of its points. Activity is decided twice:
 * generously from the clustering's masks, since a softer talker hides under a louder one at the ends of a turn, and then
 * tightly from the first separated images. A talker who is not active takes no part in the model, so its track is digital
 * silence. The sources are the talkers, and last the {@link Background}.
 */
final class BlockAnalysis {
    private static final double PAUSE_SECONDS = 0.65;

    /** A talker may be hidden under another for this long beside a turn. */
    private static final double HIDDEN_SECONDS = 1.5;

    private static final double ATTACK_SECONDS = 0.19;
    private static final double DECAY_SECONDS = 0.38;

    /** A turn lasts while a talker's share or presence is above these, and somewhere passes {@link #SURE}. */
    private static final float SOME_SHARE = 0.04f;

    private static final float SOME_PRESENCE = 0.02f;
    private static final float SURE = 0.15f;

    /** Places are compared at so many channels, up to this frequency. */
    private static final int PLACE_CHANNELS = 4;

    private static final double PLACE_HZ = 2000;

    /** How much of each stage an effort buys. */
    private record Work(int clusteringSteps, int rounds, int powerSteps, boolean filtersAllBands) {
        static Work of(Effort effort) {
            return switch (effort) {
                case FAST -> new Work(1, 1, 1, false);
                case NORMAL -> new Work(2, 2, 2, true);
                case BEST -> new Work(4, 4, 2, true);
            };
        }
    }

    private final Resolutions resolutions;
    private final Work work;
    private final Job job;
    private final Workers workers;
    private final int talkers;
    private final Channels first;
    private final Onsets onsets;
    private final Background background;
    private final GuidedCacgmm clustering;
    private Pooling pooling;

    /** [talker][frame]: when it is known to sound. */
    private final boolean[][] known;

    /** When each talker speaks; and when each source's sound is in the room. */
    private final boolean[][] turns;

    private final boolean[][] active;

    /** Some of the channels, whose images are filtered together. */
    private final class Channels {
        final int length;
        final Complexes[][] whole;
        final Observation speech;
        final LowBand lowBand;

        /** [source][frame][channel], in the low band. */
        final Complexes[][][] low = new Complexes[talkers + 1][][];

        Channels(float[][] samples) {
            length = samples[0].length;
            whole = resolutions.whole().analyse(samples, workers);
            speech = Observation.of(
                    resolutions.speech(),
                    BandStft.lowest(whole, resolutions.speech().bins()));
            lowBand = new LowBand(resolutions, speech, workers);
        }

        void mask() {
            workers.forEach(low.length, (n, worker) -> low[n] = clustering.image(n, speech.frames(), lowBand.bins()));
        }

        void improve(int rounds) {
            for (int round = 0; round < rounds; round++) {
                lowBand.improve(low, active, pooling, work.powerSteps, workers);
            }
        }

        /** Adds the higher bands, and returns the talkers' images as [talker][channel][sample]. */
        float[][][] images(Excerpt.Span kept) {
            Complexes[][][] spectra = new Complexes[low.length][][];
            workers.forEach(
                    low.length, (n, worker) -> spectra[n] = clustering.image(n, speech.frames(), speech.bins()));
            if (work.filtersAllBands) {
                new FullRankWiener(speech, spectra, pooling, workers).filter(0, workers);
            }
            HighBand highBand = new HighBand(whole, speech.bins(), workers);
            int from =
                    resolutions.whole().frameAt(kept.start() / speech.framing().rate()) - 1;
            int to = resolutions.whole().frameAt(kept.end() / speech.framing().rate()) + 1;
            float[][][] images = new float[talkers][][];
            for (int n = 0; n < talkers; n++) {
                Complexes[][] own = spectra[n];
                lowBand.splice(low[n], own);
                Arrays.setAll(own, t -> t < from || t > to ? BandStft.SILENT : own[t]);
                highBand.extend(own);
                images[n] = Arrays.stream(resolutions.whole().synthesise(own, speech.channels(), length, workers))
                        .map(channel -> Arrays.copyOfRange(channel, kept.start(), kept.end()))
                        .toArray(float[][]::new);
                spectra[n] = new Complexes[0][];
            }
            return images;
        }
    }

    /**
     * Analyses {@code samples}, [channel][sample], which have had the hearing's gain.
     *
     * @param clock turns a time in the samples into that of the recording
     */
    BlockAnalysis(
            float[][] samples,
            Resolutions resolutions,
            List<Talker> people,
            Hearing hearing,
            DoubleUnaryOperator clock,
            Effort effort,
            Job job) {
        this.resolutions = resolutions;
        work = Work.of(effort);
        this.job = job;
        workers = job.workers();
        talkers = people.size();
        first = new Channels(samples);
        Observation speech = first.speech, places = speech.part(PLACE_CHANNELS, PLACE_HZ);
        onsets = new Onsets(places, new Whitening(places));
        int rate = (int) resolutions.whole().rate();

        boolean[][] labelled = frames(people, Talker::labelled, clock), alone = frames(people, Talker::alone, clock);
        background =
                new Background(speech, hearing.speechIn(Excerpts.some(samples, PLACE_CHANNELS), rate, workers), alone);
        Arrays.setAll(labelled, n -> withEchoes(labelled[n]));
        known = new boolean[talkers][];
        Arrays.setAll(known, n -> VoiceActivity.either(labelled[n], VoiceActivity.widened(alone[n], 1, 2)));
        turns = new boolean[talkers][];
        active = new boolean[talkers + 1][];
        Pooling.Shares seeds = (n, t) -> seed(n < talkers ? alone[n][t] : active[n][t], n, t);
        if (background.isDoubtful()) {
            active[talkers] = new boolean[speech.count()];
            Pooling undisturbed = new Pooling(onsets, talkers + 1, speech, seeds, workers);
            background.keepForeign(
                    new GuidedCacgmm(speech, background, undisturbed, seeds, workers).fits(background.active()));
        }
        active[talkers] = background.active();
        pooling = new Pooling(onsets, talkers + 1, speech, seeds, workers);
        clustering = new GuidedCacgmm(speech, background, pooling, seeds, workers);
        cluster(labelled);
        job.reached(0.4);

        first.mask();
        first.improve(1);
        tighten();
        job.reached(0.55);
        first.improve(work.rounds - 1);
        clustering.expect(active);
        job.reached(0.75);
    }

    private boolean[][] frames(List<Talker> people, Function<Talker, Timeline> which, DoubleUnaryOperator clock) {
        return people.stream()
                .map(talker -> which.apply(talker).frames(first.speech.framing(), first.speech.count(), clock))
                .toArray(boolean[][]::new);
    }

    private int frames(double seconds) {
        return first.speech.framing().frames(seconds);
    }

    private boolean[] withEchoes(boolean[] turns) {
        return VoiceActivity.widened(turns, frames(ATTACK_SECONDS), frames(DECAY_SECONDS));
    }

    private float[] seed(boolean sounds, int source, int frame) {
        if (!sounds || source == talkers) {
            return sounds ? background.shares(frame) : GuidedCacgmm.ABSENT;
        }
        float[] share = new float[first.speech.bins()];
        first.speech.aboveNoise(frame, share);
        Rows.product(share, share, background.speech(frame));
        return share;
    }

    /** Where labels name anyone, another talker is believed only if it is plain to hear. */
    private void cluster(boolean[][] labelled) {
        boolean[] named = Arrays.stream(labelled).reduce(VoiceActivity::either).orElseThrow();
        for (int n = 0; n < talkers; n++) {
            active[n] = labelled[n].clone();
            for (int t = 0; t < named.length; t++) {
                active[n][t] |= !named[t];
            }
        }
        for (int step = 0; step < work.clusteringSteps; step++) {
            clustering.step(active, pooling);
            job.reached(0.3 * step / work.clusteringSteps);
        }
        Arrays.stream(active, 0, talkers).forEach(own -> Arrays.fill(own, true));
        clustering.expect(active);
        float[][] shares = VoiceActivity.shares(first.speech, clustering, talkers);
        boolean[][] heard = new boolean[talkers + 1][];
        for (int n = 0; n < talkers; n++) {
            boolean[] found = VoiceActivity.runs(shares[n], SOME_SHARE, SURE, frames(PAUSE_SECONDS));
            heard[n] = VoiceActivity.either(known[n], found);
            boolean[] near = VoiceActivity.widened(heard[n], frames(HIDDEN_SECONDS), frames(HIDDEN_SECONDS));
            boolean[] plain = VoiceActivity.either(known[n], withEchoes(found));
            for (int t = 0; t < named.length; t++) {
                active[n][t] = named[t] ? plain[t] : near[t];
            }
        }
        heard[talkers] = active[talkers];
        pooling = new Pooling(
                onsets,
                talkers + 1,
                first.speech,
                (n, t) -> heard[n][t] ? clustering.mask(n, t) : GuidedCacgmm.ABSENT,
                workers);
        for (int step = 0; step < work.clusteringSteps; step++) {
            clustering.step(active, pooling);
        }
    }

    private void tighten() {
        int bins = first.lowBand.bins();
        float[][][] powers = new float[talkers + 1][][];
        workers.forEach(powers.length, (n, worker) -> powers[n] = NoiseFloor.powers(first.low[n], bins));
        float[][] presence =
                VoiceActivity.presence(powers, Arrays.copyOf(first.speech.floor(), bins), first.speech.framing());
        for (int n = 0; n < talkers; n++) {
            turns[n] = VoiceActivity.runs(presence[n], SOME_PRESENCE, SURE, frames(PAUSE_SECONDS));
            boolean[] heard = withEchoes(turns[n]);
            for (int t = 0; t < heard.length; t++) {
                active[n][t] &= heard[t] || known[n][t];
                first.low[n][t] = active[n][t] ? first.low[n][t] : BandStft.SILENT;
            }
        }
    }

    /** Returns when a talker speaks, in the time of the samples. */
    Timeline turns(int talker) {
        BandStft framing = first.speech.framing();
        double half = framing.step() / 2;
        return Timeline.covering(IntStream.range(0, turns[talker].length)
                .filter(t -> turns[talker][t] && active[talker][t])
                .mapToObj(t -> new Timeline.Span(framing.time(t) - half, framing.time(t) + half)));
    }

    /** Returns a part of the images at the channels that were analysed, as [talker][channel][sample]. */
    float[][][] images(Excerpt.Span kept) {
        return first.images(kept);
    }

    /** Does the same for other channels of the same sound. */
    float[][][] images(float[][] samples, Excerpt.Span kept) {
        Channels others = new Channels(samples);
        others.mask();
        others.improve(work.rounds);
        return others.images(kept);
    }
}
