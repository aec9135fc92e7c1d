package io.sunder.exact;

import io.sunder.diarise.PlaceSearch;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The narrowband estimates that a blind {@link Refinement} starts from: by clustering, and perhaps by demixing. */
final class InitialSeparation {
    /** Windows this long still show who speaks when; those twice as long hold most of a room's response. */
    private static final double WINDOW_MS = 128;

    private static final int SHORT_STEPS = 7;
    private static final int ALIGNED_STEPS = 3;
    private static final double SHORT_REACH_HZ = 1000;
    private static final int LONG_STEPS = 5;
    private static final double LONG_REACH_HZ = 500;
    /** Held notes tell nothing by their timing, so there the direct sound must keep the bins in order. */
    private static final double SUSTAINED_ANCHOR = 0.15;

    /** In nats for each point. */
    private static final double COINCIDENT_FAVOUR = 0.2;

    private final TrainingAudio audio;
    private final int[] clustered;
    private final Spectra shorter;
    private final List<Bearing> anchors;
    private Cacgmm clustering;
    private boolean bySignatures;

    /**
     * Clusters the points of some channels, from the sources' places and again from their signatures, and keeps the
     * likelier result.
     */
    InitialSeparation(
            TrainingAudio audio,
            int[] clustered,
            SourceLocator locator,
            SourceLocator.Layout layout,
            Optional<PlaceSearch> search,
            int seed,
            Job job) {
        this.audio = audio;
        this.clustered = clustered;
        Workers workers = job.workers();
        List<Bearing> places = layout.places();
        anchors = locator.sustained() ? places : List.of();
        shorter = Spectra.of(audio.at(clustered), audio.sampleRate(), windowSize(audio), 4, workers);
        clustering = cluster(
                shorter, locator.masks(places, shorter, seed, workers), SHORT_STEPS, SHORT_REACH_HZ, job.stage(0, 0.5));
        if (anchors.isEmpty() && !layout.exact() && places.size() > 1) {
            search.flatMap(found -> found.dominance(places.size()))
                    .map(times -> SignatureStart.masks(times, shorter))
                    .ifPresent(masks -> keepIfBetter(
                            cluster(shorter, masks, SHORT_STEPS, SHORT_REACH_HZ, job.stage(0.5, 0.8)), workers));
        }
        if (anchors.isEmpty() && PermutationAlignment.suits(shorter)) {
            PermutationAlignment.align(shorter, clustering.masks, workers);
        }
        clustering.run(ALIGNED_STEPS, SHORT_REACH_HZ, job.stage(0.8, 1));
    }

    /** A short recording has too few long frames. */
    private static int windowSize(TrainingAudio audio) {
        return GaborFrame.sizeNear(Math.min(WINDOW_MS, 32 * audio.seconds()), audio.sampleRate());
    }

    private static Spectra longer(TrainingAudio audio, Workers workers) {
        return Spectra.of(audio.samples(), audio.sampleRate(), 2 * windowSize(audio), 4, workers);
    }

    private Cacgmm cluster(Spectra spectra, float[][][] masks, int steps, double reach, Job job) {
        Cacgmm model = new Cacgmm(spectra, masks);
        if (!anchors.isEmpty()) {
            model.anchor(anchors, SUSTAINED_ANCHOR);
        }
        model.run(steps, reach, job);
        return model;
    }

    private void keepIfBetter(Cacgmm other, Workers workers) {
        List<Bearing> places = Arrays.stream(DirectSound.covariances(shorter, other.masks, workers))
                .map(covariances -> DirectSound.of(shorter, covariances))
                .toList();
        // Microphones at one point have no delays but those of echoes, which fit the points well and are no sources.
        // One that faces away from a source hears only an echo, so not all need agree.
        boolean coincident = places.stream()
                        .mapToDouble(place -> place.coincidence(audio.sampleRate()))
                        .sum()
                > 0.6 * places.size();
        double lead = other.likelihood(SHORT_REACH_HZ) - clustering.likelihood(SHORT_REACH_HZ);
        if (lead > (coincident ? -COINCIDENT_FAVOUR : 0)) {
            SignatureStart.sort(other.masks, places);
            clustering = other;
            bySignatures = true;
        }
    }

    /** Tells whether the places were set aside. */
    boolean isBySignatures() {
        return bySignatures;
    }

    /** Returns the sources under the clustering's masks. */
    InitialSource[] masked(Job job) {
        Workers workers = job.workers();
        Spectra longer = longer(audio, workers);
        float[][][] masks = clustering.masksFor(longer);
        // With more channels, long frames are too few for the covariances, and the sources merge.
        if (clustered.length == 2 || !anchors.isEmpty()) {
            cluster(longer.at(clustered), masks, LONG_STEPS, LONG_REACH_HZ, job);
        }
        InitialSource[] sources = new InitialSource[masks[0].length];
        workers.forEach(sources.length, (n, worker) -> sources[n] = InitialSource.of(longer, t -> masks[t][n]));
        return sources;
    }

    /** Returns the sources by independent vector analysis, which starts from the clustering's masks. */
    InitialSource[] demixed(Job job) {
        Spectra longer = longer(audio, job.workers());
        return demixed(longer, clustering.masksFor(longer), job);
    }

    /** Does the same for sources that each have a microphone close by, and so need no clustering. */
    static InitialSource[] byLevel(TrainingAudio audio, Job job) {
        Spectra longer = longer(audio, job.workers());
        return demixed(longer, CloseMicrophones.masks(longer), job);
    }

    /** Does the same from earlier estimates of the images, [source][channel][sample], at any one level. */
    static InitialSource[] fromImages(TrainingAudio audio, float[][][] images, Job job) {
        Spectra longer = longer(audio, job.workers());
        float[][][] masks = new float[longer.frameCount()][images.length][];
        for (int n = 0; n < images.length; n++) {
            float[][] image = Arrays.stream(images[n]).map(float[]::clone).toArray(float[][]::new);
            Arrays.stream(image).forEach(channel -> Rows.scale(channel, 1 / audio.level()));
            float[][] powers = Spectra.of(
                            image, audio.sampleRate(), longer.stft().size(), 4, job.workers())
                    .powers();
            for (int t = 0; t < masks.length; t++) {
                masks[t][n] = powers[t];
            }
        }
        Arrays.stream(masks).forEach(frame -> Rows.normalise(frame, new float[longer.bins()]));
        return demixed(longer, masks, job);
    }

    private static InitialSource[] demixed(Spectra spectra, float[][][] masks, Job job) {
        InitialSource[] sources = new InitialSource[masks[0].length];
        AuxIva demixing = new AuxIva(spectra, sources.length);
        demixing.run(masks, job);
        if (PermutationAlignment.suits(spectra)) {
            demixing.align(job.workers());
        }
        job.workers().forEach(sources.length, (n, worker) -> sources[n] = demixing.initialSource(n));
        return sources;
    }
}
