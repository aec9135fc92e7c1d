package io.sunder.calibrate;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Limits;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.SettingInfo;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.estimate.sparse.Pair;
import io.sunder.estimate.sparse.SparseRecipe;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Estimates filters that are a few distinct echoes, from a recording with two microphones (Sudhakar, Arberet, Gribonval
 * and Vandergheynst, 2012). Unlike other estimates they are the filters themselves, so separating with them gives dry
 * sources; each has its strongest arrival at the first microphone at time zero and with a gain of 1. Reverberant rooms
 * are not sparse, and the listener is warned of those. Instances are immutable, and threads may share them.
 *
 * <pre>{@code
 * Filters echoes = SparseEstimator.create().with("taps", 512).estimate(recording, solos);
 * }</pre>
 */
public final class SparseEstimator {
    /** More sound than this, for each source, adds little but memory. */
    private static final int MOST_SAMPLES = 1 << 20;

    private static final int MOST_BLIND_SOURCES = 8;
    private static final double GOOD_CANCELLATION_DB = 30;
    private static final double GOOD_COVERAGE = 0.75;

    private final Settings settings;
    private final Listener listener;

    private SparseEstimator(Settings settings, Listener listener) {
        this.settings = settings;
        this.listener = listener;
    }

    /** Returns the estimator for filters of 256 taps, which chooses from the data how many are not zero. */
    public static SparseEstimator create() {
        return new SparseEstimator(Settings.NONE, Listener.NONE);
    }

    /** Returns what {@link #with} can set. */
    public List<SettingInfo> settings() {
        return Setting.describe(SparseRecipe.SETTINGS);
    }

    /**
     * Sets one of the {@link #settings()}, as in {@code with("fit", "l1")}.
     *
     * @throws InputException if there is no such setting, or the value does not suit it
     */
    public SparseEstimator with(String setting, Object value) {
        Setting<?> known = Setting.among(SparseRecipe.SETTINGS, setting, "Sparse estimation");
        return new SparseEstimator(settings.with(known, value), listener);
    }

    /** Sets who hears of progress, choices and warnings, and may cancel. */
    public SparseEstimator withListener(Listener listener) {
        return new SparseEstimator(settings, listener);
    }

    /**
     * Estimates each source's filters from where it is heard alone.
     *
     * @throws InputException if a span lies outside the recording, or a source is not alone for long enough
     */
    public Filters estimate(Recording mixture, Solos solos) {
        SparseRecipe recipe = recipe(mixture);
        List<String> names = solos.names();
        List<List<float[][]>> passages = IntStream.range(0, names.size())
                .mapToObj(n -> passages(mixture, solos, n, recipe.leastSamples()))
                .toList();
        List<Pair> pairs = new ArrayList<>();
        for (int n = 0; n < names.size(); n++) {
            pairs.add(recipe.fromSolos(names.get(n), passages.get(n), job(n, names.size())));
        }
        return filters(names, pairs, recipe, mixture);
    }

    /**
     * Estimates blindly, if all sources but one reach the microphones with gains alone, as when panned on a mixing desk.
     * They are named source-1, source-2 and so on, and the one with echoes comes last.
     */
    public Filters estimate(Recording mixture, int sources) {
        if (sources < 1 || sources > MOST_BLIND_SOURCES) {
            throw new InputException("Sparse estimation cannot count the sources, nor find over " + MOST_BLIND_SOURCES
                    + " blindly; give their number, from 1 to " + MOST_BLIND_SOURCES + ".");
        }
        SparseRecipe recipe = recipe(mixture);
        List<String> names = Cue.ofSources(sources).names();
        return filters(names, recipe.blind(excerpt(mixture, recipe), sources, null, job(0, 1)), recipe, mixture);
    }

    /** Estimates with the paper's oracle, for research: the true filters serve only to tell where each source is alone. */
    public Filters estimateWithOracle(Recording mixture, Filters truth) {
        SparseRecipe recipe = recipe(mixture);
        if (truth.microphoneCount() != 2
                || truth.sampleRate() != mixture.sampleRate()
                || truth.length() > recipe.taps()) {
            throw new InputException("The true filters are " + truth.response(0) + "; give two channels at "
                    + mixture.sampleRate() + " Hz, and set taps to at least their length.");
        }
        float[][] samples = excerpt(mixture, recipe);
        List<Pair> pairs = new ArrayList<>();
        for (int n = 0; n < truth.sourceCount(); n++) {
            double[] pair = Pair.taps(truth.response(n), recipe.taps());
            pairs.add(recipe.fromOracle(truth.names().get(n), samples, pair, job(n, truth.sourceCount())));
        }
        return filters(truth.names(), pairs, recipe, mixture);
    }

    private SparseRecipe recipe(Recording mixture) {
        Limits.checkOneRecorder(mixture);
        if (mixture.channelCount() != 2) {
            throw new InputException("Sparse estimation relates two microphones and the recording has "
                    + mixture.channelCount() + "; give two channels.");
        }
        return new SparseRecipe(settings);
    }

    private Job job(int source, int count) {
        return new Job(Workers.SERIAL, listener, (double) source / count, (source + 1.0) / count);
    }

    private float[][] excerpt(Recording mixture, SparseRecipe recipe) {
        int count = (int) Math.min(mixture.frames(), MOST_SAMPLES);
        if (count < mixture.frames()) {
            listener.note("The filters are estimated from the middle " + count / mixture.sampleRate() + " s.");
        }
        Audio samples = mixture.read((mixture.frames() - count) / 2, count);
        if (count < recipe.leastSamples() || !sounds(samples)) {
            throw new InputException("The recording is too short, silent in a channel, or not finite; give at least "
                    + recipe.leastSamples() + " samples of sound in both channels.");
        }
        return samples.channels();
    }

    private static boolean sounds(Audio audio) {
        double product = Energy.of(audio.channel(0)) * Energy.of(audio.channel(1));
        return product > 0 && Double.isFinite(product);
    }

    private static List<float[][]> passages(Recording mixture, Solos solos, int source, int least) {
        String name = solos.names().get(source);
        for (Solos.Span span : solos.spans(source)) {
            if (span.start() >= mixture.seconds()) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "The span %s of '%s' lies outside the recording of %.2f s; correct its times.",
                        span,
                        name,
                        mixture.seconds()));
            }
        }
        List<float[][]> passages = new ArrayList<>();
        long room = MOST_SAMPLES;
        for (Solos.Span span : solos.alone(source)) {
            long start = Math.round(span.start() * mixture.sampleRate());
            long count =
                    Math.min(room, Math.min(mixture.frames(), Math.round(span.end() * mixture.sampleRate())) - start);
            Audio passage = count < least ? null : mixture.read(start, (int) count);
            if (passage != null && sounds(passage)) {
                passages.add(passage.channels());
                room -= count;
            }
        }
        if (passages.isEmpty()) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "'%s' never sounds alone in both channels for %.2f s; give it a longer solo.",
                    name,
                    (double) least / mixture.sampleRate()));
        }
        return passages;
    }

    private Filters filters(List<String> names, List<Pair> pairs, SparseRecipe recipe, Recording mixture) {
        listener.progress(1);
        for (int n = 0; n < pairs.size(); n++) {
            Pair pair = pairs.get(n);
            String cancels = String.format(Locale.ROOT, "cancel '%s' by %.0f dB", names.get(n), pair.cancellation());
            if (recipe.choosesSparsity() && !Double.isNaN(pair.cancellation())) {
                listener.chose("non-zero taps", Integer.toString(pair.nonZero()), "they " + cancels);
            }
            if (pair.cancellation() < GOOD_CANCELLATION_DB) {
                listener.warn(
                        "The filters only " + cancels + ", so they are probably wrong: the true ones may be longer"
                                + " or not sparse, or the source never alone. Give more taps, or estimate without sparsity.");
            } else if (pair.coverage() < GOOD_COVERAGE) {
                listener.warn("'" + names.get(n) + "' sounds alone at only " + Math.round(100 * pair.coverage())
                        + "% of the frequencies, so its filters may be wrong; give solo passages of it.");
            }
        }
        return Pair.filters(names, pairs, mixture.sampleRate());
    }
}
