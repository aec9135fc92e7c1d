package io.sunder.exact;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.diarise.PlaceSearch;
import io.sunder.diarise.Survey;
import io.sunder.exec.Job;
import io.sunder.exec.ThreadCap;
import io.sunder.method.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns the sources' filters from a recording alone: finds their places, clusters the time-frequency points, sharpens
 * that by independent vector analysis where there are microphones enough, and refines it under exact convolution.
 */
public final class BlindLearning {
    public static final int MOST_SOURCES = 8;

    private static final double LEAST_SECONDS = 1;
    /** Independent vector analysis costs the square of this, and has too few frames for more. */
    static final int DEMIXED_CHANNELS = 8;
    /** Clustering has too few points to fill larger covariances. */
    private static final int CLUSTERED_CHANNELS = 4;

    private final boolean whole;
    private final TrainingAudio trainingAudio;
    private final int microphones;
    private final int[] clustered;

    private final SourceLocator locator;
    private final boolean close;
    /** Of the training audio, once it is {@link #surveyed}. */
    private Optional<Survey> survey;

    private boolean surveyed;

    /** Reads the recording through and locates its sources. A recording that is learnt whole keeps its {@code survey}. */
    public BlindLearning(Recording mixture, Optional<Survey> survey, Job job) {
        if (mixture.seconds() < LEAST_SECONDS) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "The mixture lasts %.2f s, too short to learn its sources from; give at least 1 s, and better 10.",
                    mixture.seconds()));
        }
        whole = ExcerptSelector.fits(mixture);
        trainingAudio = ExcerptSelector.of(mixture, job);
        microphones = mixture.channelCount();
        clustered = trainingAudio.spread(CLUSTERED_CHANNELS);
        this.survey = survey;
        surveyed = whole;
        locator = new SourceLocator(trainingAudio.at(clustered), mixture.sampleRate(), job.workers());
        close = microphones > 2
                && microphones <= DEMIXED_CHANNELS
                && CloseMicrophones.shownBy(
                        Spectra.brief(trainingAudio.samples(), mixture.sampleRate(), job.workers()));
    }

    /**
     * Learns sources, named source-1 and so on from left to right.
     *
     * @param route null to choose one
     * @param check gets what the learnt sources show of their errors; null if tracks will follow, and show it better
     */
    public Filters learn(
            int sources,
            @Nullable BlindMethod route,
            Settings settings,
            @Nullable Consumer<List<Crosstalk>> check,
            Job job) {
        return ThreadCap.run(job, own -> fit(sources, route, settings, check, own));
    }

    /** Refuses a number of sources that cannot be found. */
    public static void check(int sources) {
        if (sources < 1 || sources > MOST_SOURCES) {
            throw new InputException("Cannot find " + sources + " sources blindly; give from 1 to " + MOST_SOURCES
                    + ", or give solo passages or filters.");
        }
    }

    /** Tells whether the middle of a recording is held notes rather than speech. */
    public static boolean isSustained(Recording mixture, Job job) {
        int length = (int) Math.min(mixture.frames(), 20L * mixture.sampleRate());
        float[][] middle = mixture.read((mixture.frames() - length) / 2, length).channels();
        TrainingAudio sound = TrainingAudio.of(List.<float[][]>of(Arrays.copyOf(middle, 2)), mixture.sampleRate());
        return Spectra.brief(sound.samples(), sound.sampleRate(), job.workers()).sustained();
    }

    /** Counts the places that stand out. */
    public SourceCounter count() {
        int count = 1;
        double weakest = locator.layout(1).weakest(), next = locator.layout(2).weakest();
        while (next >= 1 && count < MOST_SOURCES) {
            count++;
            weakest = next;
            next = locator.layout(count + 1).weakest();
        }
        return close ? SourceCounter.plain(microphones) : new SourceCounter(count, weakest, next);
    }

    /**
     * Tells whether {@link #count} needs no second opinion: for close microphones, panned sources, held notes, and places of
     * like strength that stand far above the rest.
     */
    public boolean countsAlone() {
        SourceCounter counted = count();
        // In a long recording a source may sound so seldom that only the gap after it tells.
        double rival = whole
                ? Math.max(
                        3, Math.max(8 * counted.next(), 0.15 * locator.layout(1).weakest()))
                : 5 * counted.next();
        return close
                // Loud steady noise passes for held notes too, and then the places are in doubt.
                || (locator.sustained() && counted.confidence() > 0.5)
                || locator.layout(counted.count()).exact()
                || (counted.count() > 1 && counted.weakest() > rival);
    }

    /** Returns the evidence for the faintest of 1 place, of 2 and so on; or nothing, for microphones at one point. */
    public Optional<double[]> evidence(int most) {
        return locator.isSpaced()
                ? Optional.of(IntStream.rangeClosed(1, most)
                        .mapToDouble(count -> locator.layout(count).weakest())
                        .toArray())
                : Optional.empty();
    }

    private Filters fit(
            int count,
            @Nullable BlindMethod route,
            Settings settings,
            @Nullable Consumer<List<Crosstalk>> check,
            Job job) {
        if (BlindMethod.IVA.equals(route) && !demixable(count)) {
            throw new InputException("Method iva needs a microphone for each source and takes up to " + DEMIXED_CHANNELS
                    + ", but the mixture has " + microphones + " for " + count + "; use clustering or auto.");
        }
        List<String> names = Cue.ofSources(count).names();
        SourceLocator.Layout layout = locator.layout(count);
        boolean sustained = locator.sustained();
        Listener listener = job.listener();
        if (!whole) {
            listener.note(String.format(
                    Locale.ROOT, "The sources are learnt from the most telling %.0f s.", trainingAudio.seconds()));
        }
        boolean byLevel = close && count == microphones && !layout.exact() && !BlindMethod.CLUSTERING.equals(route);
        int seed = settings.get(BlindMethod.SEED, 0);
        Plan plan = Plan.ofMixture(trainingAudio.seconds(), sustained, settings);
        InitialSource[] initialSources;
        if (byLevel) {
            listener.chose("route", BlindMethod.IVA.name(), "each source has a microphone close by");
            initialSources = InitialSeparation.byLevel(trainingAudio, job.stage(0, 0.3));
        } else if (layout.exact() && clustered.length == trainingAudio.samples().length && route == null) {
            QualityCheck.aboutCount(layout, locator.layout(count + 1), listener);
            listener.chose("route", "panning", "the sources differ only in level, with no room around them");
            initialSources = layout.places().stream().map(Bearing::gainsAlone).toArray(InitialSource[]::new);
            if (count <= clustered.length) {
                return LearntFilters.of(names, initialSources, trainingAudio.sampleRate());
            }
            // Gains alone leave many points ambiguous, which the clustering's shared priors settle.
            InitialSource[] found = new InitialSeparation(
                            trainingAudio, clustered, locator, layout, places(job), seed, job.stage(0, 0.15))
                    .masked(job.stage(0.15, 0.3));
            for (int n = 0; n < count; n++) {
                initialSources[n] = new InitialSource(initialSources[n].taps(), 0, found[n].signal());
            }
            plan = plan.withOneTap(trainingAudio.sampleRate());
        } else {
            boolean demix = route == null ? choose(count, sustained, listener) : route.equals(BlindMethod.IVA);
            InitialSeparation initial = new InitialSeparation(
                    trainingAudio, clustered, locator, layout, places(job), seed, job.stage(0, 0.15));
            if (!initial.isBySignatures()) {
                QualityCheck.aboutCount(layout, locator.layout(count + 1), listener);
            }
            initialSources = demix ? initial.demixed(job.stage(0.15, 0.3)) : initial.masked(job.stage(0.15, 0.3));
        }
        Refinement model = Refinement.of(trainingAudio, initialSources, plan, job.stage(0.3, 1));
        if (check != null) {
            float[][] tracks = Arrays.copyOf(model.images(0), count + 1);
            tracks[count] = new float[tracks[0].length];
            check.accept(Crosstalk.of(tracks, trainingAudio.sampleRate(), job.workers()));
        }
        return LearntFilters.of(names, model.filters(), trainingAudio.sampleRate());
    }

    /** Returns the places that the signatures of the training audio show. */
    public Optional<PlaceSearch> places(Job job) {
        if (!surveyed) {
            survey = Survey.of(Audio.of(trainingAudio.sampleRate(), trainingAudio.at(clustered)), job.stage(0, 0));
            surveyed = true;
        }
        return survey.map(found -> found.places(job.workers()));
    }

    private boolean demixable(int count) {
        return count <= microphones && microphones <= DEMIXED_CHANNELS;
    }

    private boolean choose(int count, boolean sustained, Listener listener) {
        boolean demix = demixable(count) && !sustained;
        String reason = (count <= microphones ? "the microphones are enough" : "sources outnumber microphones")
                + (sustained ? ", and the sound is held notes" : "")
                + (microphones > DEMIXED_CHANNELS ? ", but too many for iva" : "");
        listener.chose("route", (demix ? BlindMethod.IVA : BlindMethod.CLUSTERING).name(), reason);
        return demix;
    }
}
