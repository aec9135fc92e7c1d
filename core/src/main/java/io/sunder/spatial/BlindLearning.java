package io.sunder.spatial;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.exec.ThreadCap;
import io.sunder.exec.Workers;
import io.sunder.method.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Learns the sources' filters from a recording alone: finds their places, clusters the time-frequency points, sharpens
 * that by independent vector analysis where there are microphones enough, and refines it under exact convolution.
 */
public final class BlindLearning {
    public static final int MOST_SOURCES = 8;

    private static final double LEAST_SECONDS = 1;
    /** Independent vector analysis costs the square of this, and has too few frames for more. */
    private static final int DEMIXED_CHANNELS = 8;
    /** Clustering has too few points to fill larger covariances. */
    private static final int CLUSTERED_CHANNELS = 4;
    /** Windows this long still show who speaks when; those twice as long hold most of a room's response. */
    private static final double WINDOW_MS = 128;

    private static final int SHORT_STEPS = 10;
    private static final double SHORT_REACH_HZ = 1000;
    private static final int LONG_STEPS = 5;
    private static final double LONG_REACH_HZ = 500;
    /** Held notes tell nothing by their timing, so there the direct sound must keep the bins in order. */
    private static final double SUSTAINED_ANCHOR = 0.15;

    private final boolean whole;
    private final TrainingAudio digest;
    private final int microphones;
    private final int[] clustered;

    private final SourceLocator locator;
    private final boolean close;

    /** Reads the recording through and surveys it. */
    public BlindLearning(Recording mixture, Job job) {
        if (mixture.seconds() < LEAST_SECONDS) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "The mixture lasts %.2f s, too short to learn its sources from; give at least 1 s, and better 10.",
                    mixture.seconds()));
        }
        whole = ExcerptSelector.fits(mixture);
        digest = ExcerptSelector.of(mixture, job);
        microphones = mixture.channelCount();
        clustered = digest.spread(CLUSTERED_CHANNELS);
        locator = new SourceLocator(digest.at(clustered), mixture.sampleRate(), job.workers());
        close = microphones > 2
                && microphones <= DEMIXED_CHANNELS
                && CloseMicrophones.shownBy(Spectra.brief(digest.samples(), mixture.sampleRate(), job.workers()));
    }

    /**
     * Learns sources, named source-1 and so on from left to right.
     *
     * @param route null to choose one
     */
    public Filters learn(int sources, @Nullable BlindMethod route, Settings settings, Job job) {
        return ThreadCap.run(job, own -> fit(sources, route, settings, own));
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

    /** Counts the places that stand out, and tells the listener how sure that is. */
    public SourceCounter count(Listener listener) {
        int count = 1;
        double weakest = locator.layout(1).weakest(), next = locator.layout(2).weakest();
        while (next >= 1 && count < MOST_SOURCES) {
            count++;
            weakest = next;
            next = locator.layout(count + 1).weakest();
        }
        SourceCounter counted = close ? SourceCounter.plain(microphones) : new SourceCounter(count, weakest, next);
        counted.report(listener);
        return counted;
    }

    private Filters fit(int count, @Nullable BlindMethod route, Settings settings, Job job) {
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
                    Locale.ROOT, "The sources are learnt from the most telling %.0f s.", digest.seconds()));
        }
        boolean byLevel = close && count == microphones && !layout.exact() && !BlindMethod.CLUSTERING.equals(route);
        if (!byLevel) {
            QualityCheck.aboutCount(layout, locator.layout(count + 1), listener);
        }
        Plan plan = Plan.ofMixture(digest.seconds(), sustained, settings);
        InitialSource[] sketches;
        if (byLevel) {
            listener.chose("route", BlindMethod.IVA.name(), "each source has a microphone close by");
            Spectra longer = Spectra.of(digest.samples(), digest.sampleRate(), 2 * windowSize(), 4, job.workers());
            sketches = demixed(longer, CloseMicrophones.masks(longer), job.stage(0, 0.3));
        } else if (layout.exact() && clustered.length == digest.samples().length && route == null) {
            listener.chose("route", "panning", "the sources differ only in level, with no room around them");
            sketches = layout.places().stream().map(Place::gainsAlone).toArray(InitialSource[]::new);
            if (count <= clustered.length) {
                return LearntFilters.of(names, sketches, digest.sampleRate());
            }
            // Gains alone leave many points ambiguous, which the clustering's shared priors settle.
            InitialSource[] found = sketch(layout.places(), false, sustained, settings, job.stage(0, 0.3));
            for (int n = 0; n < count; n++) {
                sketches[n] = new InitialSource(sketches[n].taps(), 0, found[n].signal());
            }
            plan = plan.withOneTap(digest.sampleRate());
        } else {
            boolean demix = route == null ? choose(count, sustained, listener) : route.equals(BlindMethod.IVA);
            sketches = sketch(layout.places(), demix, sustained, settings, job.stage(0, 0.3));
        }
        Refinement model = Refinement.of(digest, sketches, plan, job.stage(0.3, 1));
        QualityCheck.aboutTracks(model.images(0), byLevel || layout.clear() == count, digest.sampleRate(), job);
        return LearntFilters.of(names, model.filters(), digest.sampleRate());
    }

    /** A short recording has too few long frames. */
    private int windowSize() {
        return GaborFrame.sizeNear(Math.min(WINDOW_MS, 32 * digest.seconds()), digest.sampleRate());
    }

    private static InitialSource[] demixed(Spectra spectra, float[][][] masks, Job job) {
        InitialSource[] sketches = new InitialSource[masks[0].length];
        AuxIva demixing = new AuxIva(spectra, sketches.length);
        demixing.run(masks, job);
        job.workers().forEach(sketches.length, (n, worker) -> sketches[n] = demixing.sketch(n));
        return sketches;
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

    private InitialSource[] sketch(List<Place> places, boolean demix, boolean sustained, Settings settings, Job job) {
        Workers workers = job.workers();
        int rate = digest.sampleRate();
        int size = windowSize();
        Spectra longer = Spectra.of(digest.samples(), rate, 2 * size, 4, workers);
        Spectra shorter = Spectra.of(digest.at(clustered), rate, size, 4, workers);
        float[][][] start = locator.masks(places, shorter, settings.get(BlindMethod.SEED, 0), workers);
        Cacgmm first = new Cacgmm(shorter, start);
        if (sustained) {
            first.anchor(places, SUSTAINED_ANCHOR);
        }
        first.run(SHORT_STEPS, SHORT_REACH_HZ, job.stage(0, 0.5));
        float[][][] masks = first.masksFor(longer);
        InitialSource[] sketches = new InitialSource[places.size()];
        if (demix) {
            return demixed(longer, masks, job.stage(0.5, 1));
        } else {
            // With more channels, long frames are too few for the covariances, and the sources merge.
            if (clustered.length == 2 || sustained) {
                Cacgmm second = new Cacgmm(longer.at(clustered), masks);
                if (sustained) {
                    second.anchor(places, SUSTAINED_ANCHOR);
                }
                second.run(LONG_STEPS, LONG_REACH_HZ, job.stage(0.5, 1));
            }
            workers.forEach(sketches.length, (n, worker) -> sketches[n] = InitialSource.of(longer, t -> masks[t][n]));
        }
        return sketches;
    }
}
