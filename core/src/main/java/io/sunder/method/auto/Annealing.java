package io.sunder.method.auto;

import io.sunder.audio.Filters;
import io.sunder.dsp.Energy;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.method.Estimate;
import io.sunder.mixing.DataStep;
import io.sunder.mixing.Wideband;
import io.sunder.prior.Activity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Douglas-Rachford between the mixture and the denoiser, while the threshold falls: the loudest sounds are given to their
 * sources first, which makes the next ones plain. The denoiser is no proximity operator, so there is no objective, and
 * the number of iterations is fixed. One costs two long FFTs and a Gabor analysis and synthesis per source.
 */
final class Annealing {
    private static final int ITERATIONS_PER_NOISE = 3;
    /** The first threshold, relative to a typical coefficient. */
    private static final double FIRST = 4.5;
    /** Low enough to keep what a good guess has found. */
    private static final double FIRST_AFTER_GUESS = 0.8;
    /** A reflection a little short of whole lets the denoiser's early errors fade. */
    private static final double KEEP = 0.9;

    private static final double REPAIR_THRESHOLD = 0.75;
    /** While filters are in doubt, this share of the mixture counts as noise. */
    private static final double REPAIR_DISTRUST = 0.003;

    private final Wideband model;
    private final DataStep reflection;
    private final Windows windows;
    private final Workers workers;
    private final int sampleRate;
    private final float[][] noisy;
    private final float[][] clean;
    private final Source[] sources;
    private final Workers.Task denoise = this::denoise;
    private final double lastThreshold;
    private final double relaxation;
    private final boolean panned;
    private double firstThreshold;
    private double threshold;
    private double trust;

    @SuppressWarnings("ArrayRecordComponent")
    private record Source(GaborFrame frame, float[] levels, Activity activity) {}

    /** @param margin rows enough for the longest window */
    Annealing(Wideband model, DataStep reflection, Windows windows, int margin, Filters filters, Workers workers) {
        this.model = model;
        this.reflection = reflection;
        this.windows = windows;
        this.workers = workers;
        sampleRate = filters.sampleRate();
        panned = differOnlyInLevel(filters);
        noisy = new float[workers.count()][model.excerpt().lanes().newSignal(margin).length];
        clean = new float[workers.count()][noisy[0].length];
        sources = new Source[model.transfer().sourceCount()];
        // It ends near the error that is left, which grows with the share of the sources that no microphone sees.
        double unseen = 1 - model.transfer().seenShare();
        lastThreshold = 0.03 + 1.05 * unseen * unseen;
        // Long strides cross what is unseen quickly, but ring in what is seen.
        relaxation = Math.min(1.8, 1.4 + 0.8 * unseen);
    }

    /** Panned sources are mistaken alike in every band, so one band's activity is no check on another's. */
    private static boolean differOnlyInLevel(Filters filters) {
        for (int n = 0; n < filters.sourceCount(); n++) {
            for (int m = 1; m < filters.microphoneCount(); m++) {
                float[] a = filters.taps(m - 1, n), b = filters.taps(m, n);
                if (Math.pow(Rows.dot(a, b), 2) < 0.999 * Energy.of(a) * Energy.of(b)) {
                    return false;
                }
            }
        }
        return filters.microphoneCount() > 1;
    }

    /** Loads the sources that explain the mixture and are nearest to a guess, or to silence if there is none. */
    void start(@Nullable Estimate guess, Levels levels, Noise noise) {
        firstThreshold = guess == null ? FIRST : Math.max(FIRST_AFTER_GUESS, 2 * lastThreshold);
        reflection.clear();
        if (guess != null) {
            workers.forEach(sources.length, (n, worker) -> {
                float[] source = guess.sources()[n];
                int past = Math.min(guess.past(), model.excerpt().past());
                float[] kept = Arrays.copyOfRange(source, guess.past() - past, source.length);
                model.excerpt().lanes().set(clean[worker], model.excerpt().past() - past, kept);
                model.load(n, clean[worker]);
            });
        }
        reflection.shapeSlack(levels.logSlacks(noise));
        reflection.step(0, 1, 1);
    }

    /** Gives a source its window, in milliseconds. */
    void setWindow(int source, double milliseconds, Levels levels) {
        GaborFrame frame = windows.frame(milliseconds);
        sources[source] = new Source(frame, levels.inRows(frame), new Activity(frame, sampleRate));
    }

    /** Returns the window that suits each source as it now stands, in milliseconds. */
    double[] chooseWindows() {
        double[] chosen = new double[sources.length];
        workers.forEach(sources.length, (n, worker) -> {
            reflection.peek(n, noisy[worker]);
            chosen[n] = windows.choose(noisy[worker]);
        });
        return chosen;
    }

    /** Runs iterations {@code from} up to {@code to} of {@code misfits.length}, notes their misfits, and returns {@code to}. */
    int run(int from, int to, Levels levels, Noise noise, double[] misfits, Job job) {
        int last = misfits.length - 1;
        for (int i = from; i < to; i++) {
            double progress = last == 0 ? 1 : (double) i / last;
            threshold = firstThreshold * Math.pow(lastThreshold / firstThreshold, progress);
            // Activity settles whose sound is whose; kept up to the end, it would cut away each source's quiet parts.
            trust = panned ? 0 : 1 - progress * progress / 2;
            double slack = 1 / (threshold * threshold);
            workers.forEach(sources.length, denoise);
            if (i == last) {
                reflection.finish(KEEP, slack);
            } else if (i % ITERATIONS_PER_NOISE == ITERATIONS_PER_NOISE - 1) {
                noise.update(reflection.reflect(KEEP));
                reflection.shapeSlack(levels.logSlacks(noise));
                reflection.correct(slack, relaxation);
            } else {
                reflection.step(KEEP, slack, relaxation);
            }
            misfits[i] = reflection.misfitPower();
            job.reached((i + 1.0) / misfits.length);
        }
        return to;
    }

    /**
     * Holds the threshold where it is and corrects the model's filters, if they need it.
     *
     * @return whether they did
     */
    boolean repair(Repair repair, int rounds, Levels levels, Noise noise, Job job) {
        double slack = 1 / (threshold * threshold);
        Filters filters = repair.given();
        reflection.shapeSlack(levels.logSlacks(noise, REPAIR_DISTRUST));
        for (int round = 0; round < rounds; round++) {
            workers.forEach(sources.length, denoise);
            float[][][] changes = reflection.filterChanges(KEEP, slack, repair.lags());
            if (round == 0 && !repair.isNeeded(changes, (double) model.excerpt().length() / sampleRate)) {
                reflection.shapeSlack(levels.logSlacks(noise));
                reflection.step(KEEP, slack, relaxation);
                return false;
            }
            filters = repair.apply(filters, changes);
            reflection.setFilters(filters);
            reflection.step(KEEP, slack, relaxation);
            job.reached(0);
        }
        return true;
    }

    /** Returns the iteration, of so many, by which the sources are clear enough to show errors in the filters. */
    int repairTime(int iterations) {
        return (int) Math.ceil(
                iterations * Math.log(REPAIR_THRESHOLD / firstThreshold) / Math.log(lastThreshold / firstThreshold));
    }

    private void denoise(int n, int worker) {
        Source source = sources[n];
        model.unload(n, noisy[worker]);
        windows.garrote(source.frame(), worker)
                .denoise(noisy[worker], source.levels(), threshold, source.activity(), trust, clean[worker]);
        model.load(n, clean[worker]);
    }

    /** Adds {@code shares[n]} times each finished source to {@code sum}, [source][past + sample]. */
    void addSources(float[] shares, float[][] sum) {
        workers.forEach(sum.length, (n, worker) -> {
            model.unload(n, noisy[worker]);
            float[] source = model.excerpt().lanes().get(noisy[worker], 0, sum[n].length), into = sum[n];
            float share = shares[n];
            for (int i = 0; i < into.length; i++) {
                into[i] += share * source[i];
            }
        });
    }
}
