package io.sunder.conversation;

import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.method.Settings.Effort;
import io.sunder.mixing.Excerpt;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Separates one stretch of a conversation. Who is active is decided twice: generously from the clustering's masks, since a
 * softer talker hides under a louder one at the ends of a turn, and then tightly from the first separated images. A talker
 * who is not active takes no part in the model, so its track is digital silence.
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

    /** How much of each stage an effort buys. */
    private record Work(int clusteringSteps, int rounds, int powerSteps, boolean filtersAllBands) {
        static Work of(Effort effort) {
            return switch (effort) {
                case FAST -> new Work(1, 1, 1, false);
                case NORMAL -> new Work(3, 2, 2, true);
                case BEST -> new Work(5, 4, 2, true);
            };
        }
    }

    private final Resolutions resolutions;
    private final Work work;
    private final Job job;
    private final Workers workers;
    private final int length;
    private final List<Excerpt.Span> silences;
    private final int talkers;
    private final Complexes[][] whole;
    private final Observation speech;
    private final GuidedCacgmm clustering;
    private final LowBand lowBand;
    private final float[] usual;
    /** [talker][frame]. */
    private final boolean[][] labelled;

    /** When each talker speaks, and when its sound is in the room. */
    private final boolean[][] turns;

    private final boolean[][] active;
    /** [talker][frame][channel], in the low band. */
    private final Complexes[][][] low;

    /**
     * Separates the low band of {@code samples}, [channel][sample], whose level is near 1.
     *
     * @param clock turns a time in the samples into that of the guide
     */
    BlockAnalysis(
            float[][] samples,
            Resolutions resolutions,
            Guide guide,
            DoubleUnaryOperator clock,
            Voices prior,
            Effort effort,
            Job job) {
        this.resolutions = resolutions;
        work = Work.of(effort);
        this.job = job;
        workers = job.workers();
        length = samples[0].length;
        silences = Excerpt.silences(samples);
        talkers = guide.talkers();
        usual = prior.usual().clone();
        whole = resolutions.whole().analyse(samples, workers);
        speech = Observation.of(
                resolutions.speech(),
                BandStft.lowest(whole, resolutions.speech().bins()));
        labelled = frames(guide.labels(), clock);
        Arrays.setAll(labelled, n -> withEchoes(labelled[n]));
        clustering = new GuidedCacgmm(speech, frames(guide.seeds(), clock), prior.shapes(), workers);
        lowBand = new LowBand(resolutions, speech, workers);
        active = new boolean[talkers][speech.count()];
        turns = new boolean[talkers][];
        low = new Complexes[talkers][][];
        cluster();
        job.reached(0.4);
        workers.forEach(talkers, (n, worker) -> low[n] = clustering.image(n, lowBand.bins()));
        for (int round = 0; round < work.rounds; round++) {
            lowBand.improve(low, active, prior.covariances(), work.powerSteps, workers);
            if (round == 0) {
                tighten();
            }
            job.reached(0.7 - 0.2 / (round + 1));
        }
    }

    private boolean[][] frames(List<Timeline> timelines, DoubleUnaryOperator clock) {
        return timelines.stream()
                .map(own -> own.frames(speech.framing(), speech.count(), clock))
                .toArray(boolean[][]::new);
    }

    private int frames(double seconds) {
        return speech.framing().frames(seconds);
    }

    private boolean[] withEchoes(boolean[] turns) {
        return VoiceActivity.widened(turns, frames(ATTACK_SECONDS), frames(DECAY_SECONDS));
    }

    /** Where labels name anyone, another talker is believed only if it is plain to hear. */
    private void cluster() {
        boolean[] named = new boolean[speech.count()];
        for (int n = 0; n < talkers; n++) {
            for (int t = 0; t < named.length; t++) {
                named[t] |= labelled[n][t];
            }
        }
        for (int n = 0; n < talkers; n++) {
            for (int t = 0; t < named.length; t++) {
                active[n][t] = labelled[n][t] || !named[t];
            }
        }
        for (int step = 0; step < work.clusteringSteps; step++) {
            clustering.step(active, workers);
            job.reached(0.3 * step / work.clusteringSteps);
        }
        Arrays.stream(active).forEach(own -> Arrays.fill(own, true));
        clustering.expect(active, workers);
        float[][] shares = VoiceActivity.shares(speech, clustering, talkers);
        for (int n = 0; n < talkers; n++) {
            boolean[] heard = VoiceActivity.runs(shares[n], SOME_SHARE, SURE, frames(PAUSE_SECONDS));
            boolean[] near = VoiceActivity.widened(heard, frames(HIDDEN_SECONDS), frames(HIDDEN_SECONDS));
            boolean[] plain = withEchoes(heard);
            for (int t = 0; t < named.length; t++) {
                active[n][t] = labelled[n][t] || (named[t] ? plain[t] : near[t]);
            }
        }
        clustering.expect(active, workers);
    }

    private void tighten() {
        float[][][] powers = new float[talkers][][];
        workers.forEach(talkers, (n, worker) -> powers[n] = NoiseFloor.powers(low[n], lowBand.bins()));
        float[][] presence =
                VoiceActivity.presence(powers, Arrays.copyOf(speech.floor(), lowBand.bins()), speech.framing(), usual);
        for (int n = 0; n < talkers; n++) {
            turns[n] = VoiceActivity.runs(presence[n], SOME_PRESENCE, SURE, frames(PAUSE_SECONDS));
            boolean[] heard = withEchoes(turns[n]);
            for (int t = 0; t < heard.length; t++) {
                active[n][t] &= heard[t] || labelled[n][t];
                low[n][t] = active[n][t] ? low[n][t] : BandStft.SILENT;
            }
        }
    }

    /** Returns the share of the unlabelled time with any talker in which there are several; 0 if there is little. */
    double overlap() {
        int any = 0, several = 0;
        for (int t = 0; t < speech.count(); t++) {
            int count = 0;
            boolean named = false;
            for (int n = 0; n < talkers; n++) {
                count += turns[n][t] ? 1 : 0;
                named |= labelled[n][t];
            }
            count = named ? 0 : count;
            any += count > 0 ? 1 : 0;
            several += count > 1 ? 1 : 0;
        }
        return any < frames(Survey.UNLABELLED_SECONDS) ? 0 : (double) several / any;
    }

    /** Returns what this stretch has shown of the talkers. */
    Voices voices() {
        return new Voices(clustering.sums(), lowBand.sums(), usual);
    }

    /** Adds the higher bands, and returns the images as [talker][channel][sample]. */
    float[][][] images() {
        clustering.expect(active, workers);
        Complexes[][][] spectra = new Complexes[talkers][][];
        workers.forEach(talkers, (n, worker) -> spectra[n] = clustering.image(n, speech.bins()));
        if (work.filtersAllBands) {
            new FullRankWiener(speech, spectra, Voices.NO_PRIOR, workers).filter(0, workers);
        }
        job.reached(0.85);
        HighBand highBand = new HighBand(whole, speech.bins(), workers);
        float[][][] images = new float[talkers][][];
        for (int n = 0; n < talkers; n++) {
            lowBand.splice(low[n], spectra[n]);
            highBand.extend(spectra[n]);
            images[n] = resolutions.whole().synthesise(spectra[n], speech.channels(), length, workers);
            spectra[n] = new Complexes[0][];
            for (float[] channel : images[n]) {
                silences.forEach(silence -> Arrays.fill(channel, silence.start(), silence.end(), 0));
            }
        }
        return images;
    }
}
