package io.sunder.method.auto;

import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.dsp.Bands;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Settings;
import io.sunder.method.narrowband.FullRankScm;
import io.sunder.mixing.BandProjection;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Wideband;
import io.sunder.prior.learnt.Network;
import io.sunder.wideband.Denoiser;
import io.sunder.wideband.FilterCorrection;
import io.sunder.wideband.Iterate;
import io.sunder.wideband.LearntDenoiser;
import io.sunder.wideband.ModalStep;
import io.sunder.wideband.Pauses;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Separates a block by the default method: measures it, chooses the settings, anneals, and says what it chose. */
final class AutoSolver implements FilterMethod.BlockSolver {
    /** Iterations in the usual window, after which the sources are clear enough to choose their own. */
    private static final int TRIAL = 2;
    /** Sources that the network leaves this much more spread out than it found them hold each other, or worse. */
    private static final double RUNAWAY = 1.3;
    /** The garrote's part of the time, where the network follows it. */
    private static final double GARROTE_SHARE = 0.2;

    private final Filters filters;
    private final Settings settings;
    private final Excerpt excerpt;
    private final BandProjection projection;
    private final Pauses pauses;
    private final Windows windows;
    private final Iterate iterate;
    private final Workers workers;
    private final EffortPlan plan;
    private final FilterMethod.@Nullable BlockSolver dryStart;
    private final PriorChoice prior;
    private final @Nullable LearntDenoiser learnt;
    private final boolean corrects;
    /** Whether the projection holds other filters than the given ones. */
    private boolean corrected;

    AutoSolver(Filters filters, int length, Settings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
        plan = EffortPlan.of(settings);
        int rate = filters.sampleRate();
        this.filters = filters;
        excerpt = Auto.layout(filters, length);
        Bands bands = new Bands(rate, excerpt.lanes().length());
        corrects = plan.correctionRounds() > 0
                && FilterCorrection.isPossible(filters, length)
                && !settings.get(Auto.KEEP_FILTERS, false);
        dryStart = DryStart.suits(filters) ? new FullRankScm().prepare(filters, length, Settings.NONE, workers) : null;
        projection = new BandProjection(new Wideband(filters, excerpt, workers), bands, workers);
        pauses = new Pauses(excerpt, bands, rate);
        windows = new Windows(excerpt.lanes(), rate);
        prior = PriorChoice.of(settings);
        Network network = prior.network();
        learnt = network == null
                ? null
                : new LearntDenoiser(network, windows.frame(Windows.USUAL_MS), filters.sourceCount(), workers.count());
        double longest = settings.get(Settings.WINDOW, Windows.LONGEST_MS) * EffortPlan.LONGEST_STRETCH;
        iterate = Iterate.of(excerpt.lanes(), filters.sourceCount(), Windows.size(longest, rate) * 3 / 2);
    }

    @Override
    public Estimate solve(float[][] mixture, Job job) {
        Listener listener = job.listener();
        Auto.removeHum(mixture, filters.sampleRate(), settings, listener);
        ModalStep step = measure(mixture);
        if (step.filtersAreForeign()) {
            listener.warn("The filters do not seem to belong to this recording; check that they were measured in the"
                    + " same room and places, and that their channels are in the recording's order.");
        }
        Estimate guess = dryStart == null ? null : dryStart.solve(mixture, job.stage(0, 0));
        double[] lengths = new double[filters.sourceCount()];
        float[][] sources = new float[lengths.length][excerpt.past() + excerpt.length()];
        double split = learnt == null ? 1 : GARROTE_SHARE,
                first = split / plan.stretches().size();
        int iterations = learnt == null ? plan.tonalIterations() : plan.iterations();
        Annealing annealing = firstRun(step, guess, lengths, iterations, job.stage(0, first));
        double[] shares = shares(lengths);
        if (isTonal(shares) && annealing.iterations() < plan.tonalIterations()) {
            // Begun afresh, the garrote's part is exactly what it would give alone.
            step = measure(mixture);
            annealing = firstRun(step, guess, lengths, plan.tonalIterations(), job.stage(first, first));
            shares = shares(lengths);
        }
        reportChoices(step, lengths, listener);
        boolean speech = Arrays.stream(shares).anyMatch(share -> share > 0.5);
        // The network ends alike from any window's start.
        int runs = isTonal(shares) ? plan.stretches().size() : 1;
        for (int run = 0; run < runs; run++) {
            Job stage = job.stage((double) run / runs, (run + 1.0) / runs);
            if (run > 0) {
                annealing = start(step, guess, lengths, plan.stretches().get(run), plan.tonalIterations());
                annealing.finish(stage.stage(0, split));
            }
            // On sound unlike its training the network gains early, and then drifts.
            int refinements = speech ? plan.learntIterations() : (plan.learntIterations() + 1) / 2;
            addResult(annealing, step, shares, refinements, runs, sources, stage.stage(split, 1));
        }
        prior.report(shares, filters.names(), listener);
        listener.history("misfit", step.misfits());
        return new Estimate(sources, excerpt.past());
    }

    /** Measures the mixture under the filters as they were given. */
    private ModalStep measure(float[][] mixture) {
        if (corrected) {
            projection.setFilters(filters);
            corrected = false;
        }
        OptionalDouble noise = settings.find(Auto.SNR).stream()
                .mapToDouble(decibels -> Math.pow(10, -decibels / 10))
                .findAny();
        ModalStep step = new ModalStep(
                projection, mixture, pauses.measure(mixture), noise, (plan.iterations() + 1) / 2, workers);
        step.assumeMismatch(settings.get(Auto.MISMATCH, 0.0));
        return step;
    }

    private static boolean isTonal(double[] shares) {
        return Arrays.stream(shares).anyMatch(share -> share < 1);
    }

    /** Anneals, with a stop to put each source's window in {@code lengths} and one to check the filters. */
    private Annealing firstRun(ModalStep step, @Nullable Estimate guess, double[] lengths, int iterations, Job job) {
        Arrays.fill(lengths, settings.get(Settings.WINDOW, Windows.USUAL_MS));
        Annealing annealing = start(step, guess, lengths, 1, iterations);
        if (choosesWindows()) {
            annealing.runUntil(TRIAL, job);
            workers.forEach(lengths.length, (n, worker) -> lengths[n] = windows.choose(annealing.nextInput(n)));
            setWindows(annealing, lengths, 1);
        }
        long longer = Arrays.stream(lengths).filter(ms -> ms > Windows.USUAL_MS).count();
        boolean tonal = 2 * longer >= lengths.length;
        if (tonal && !prior.named() && iterations < plan.tonalIterations()) {
            return firstRun(step, guess, lengths, plan.tonalIterations(), job);
        }
        // Sweeps resolve late, and until then look like each other's echoes.
        if (settings.find(Settings.WINDOW).isPresent()
                || Arrays.stream(lengths).anyMatch(ms -> ms >= Windows.USUAL_MS)) {
            correctFilters(annealing, step, lengths, tonal, job);
        }
        annealing.finish(job);
        return annealing;
    }

    private double[] shares(double[] lengths) {
        return prior.shares(iterate.fitted(), lengths, filters.microphoneCount(), windows, workers);
    }

    /** Lets the network refine a finished run, and adds that run's part of the result to {@code sum}. */
    private void addResult(
            Annealing annealing, ModalStep step, double[] shares, int iterations, int runs, float[][] sum, Job job) {
        float[][] garroted = fitted(), refined = garroted;
        if (learnt != null && Arrays.stream(shares).anyMatch(share -> share > 0)) {
            double before = spread();
            float[][] mean = refine(annealing, learnt.with(step), iterations, job);
            if (spread() <= RUNAWAY * before) {
                refined = mean;
            } else {
                Arrays.fill(shares, 0);
                prior.reportRunaway(job.listener());
            }
        }
        for (int n = 0; n < sum.length; n++) {
            Rows.addScaled(sum[n], (float) (1 - shares[n]) / runs, garroted[n]);
            Rows.addScaled(sum[n], (float) shares[n] / runs, refined[n]);
        }
    }

    private float[][] refine(Annealing annealing, Denoiser network, int iterations, Job job) {
        double halves = 2 + plan.restarts();
        annealing.refine(network, iterations, job.stage(0, 2 / halves));
        float[][] mean = fitted();
        for (int done = 1; done <= plan.restarts(); done++) {
            annealing.refine(network, (iterations + 1) / 2, job.stage((done + 1) / halves, (done + 2) / halves));
            float[][] next = fitted();
            for (int n = 0; n < mean.length; n++) {
                Rows.combine(mean[n], done / (done + 1f), mean[n], 1 / (done + 1f), next[n]);
            }
        }
        return mean;
    }

    private double spread() {
        double[] spreads = new double[filters.sourceCount()];
        workers.forEach(
                spreads.length, (n, worker) -> spreads[n] = windows.spread(iterate.fitted()[n], Windows.USUAL_MS));
        return Arrays.stream(spreads).sum();
    }

    private Annealing start(
            ModalStep step, @Nullable Estimate guess, double[] lengths, double stretch, int iterations) {
        propose(guess);
        Annealing annealing = new Annealing(iterate, step, filters, iterations, guess != null);
        setWindows(annealing, lengths, stretch);
        return annealing;
    }

    private void propose(@Nullable Estimate guess) {
        for (int n = 0; n < filters.sourceCount(); n++) {
            float[] source = guess == null ? new float[0] : guess.sources()[n];
            int had = guess == null ? 0 : guess.past(), past = Math.min(had, excerpt.past());
            float[] kept = Arrays.copyOfRange(source, had - past, source.length);
            excerpt.lanes().set(iterate.proposed()[n], excerpt.past() - past, kept);
        }
    }

    private boolean choosesWindows() {
        return settings.find(Settings.WINDOW).isEmpty() && plan.iterations() > TRIAL;
    }

    private void reportChoices(ModalStep step, double[] lengths, Listener listener) {
        if (choosesWindows()) {
            List<String> each =
                    Arrays.stream(lengths).mapToObj(this::milliseconds).toList();
            listener.chose(
                    "window",
                    PriorChoice.describe(each, filters.names()),
                    "by where each source's energy is most concentrated");
        }
        if (corrected) {
            listener.note("The filters do not quite fit the recording, so they were corrected from it;"
                    + " the setting keep-filters takes them as they are.");
        }
        if (settings.find(Auto.SNR).isEmpty()) {
            long decibels = Math.min(60, 5 * Math.round(step.signalToNoise() / 5));
            listener.chose("snr", "about " + decibels + " dB", "what the filters do not explain, set for each band");
        }
    }

    private void setWindows(Annealing annealing, double[] lengths, double stretch) {
        for (int n = 0; n < lengths.length; n++) {
            annealing.setFrame(n, windows.frame(lengths[n] * stretch));
        }
    }

    private void correctFilters(Annealing annealing, ModalStep step, double[] lengths, boolean tonal, Job job) {
        if (corrects && !step.filtersAreForeign()) {
            // Set first, so that the given filters come back even if this is cancelled.
            corrected = true;
            corrected = annealing.correctFilters(
                    plan.correctionRounds(), tonal, n -> windows.isSteady(iterate.estimates()[n], lengths[n]), job);
        }
    }

    /** Returns the fitted sources as [source][past + sample]. */
    private float[][] fitted() {
        float[][] sources = new float[filters.sourceCount()][];
        workers.forEach(
                sources.length,
                (n, worker) ->
                        sources[n] = excerpt.lanes().get(iterate.fitted()[n], 0, excerpt.past() + excerpt.length()));
        return sources;
    }

    private String milliseconds(double length) {
        return Math.round(1000.0 * windows.frame(length).size() / filters.sampleRate()) + " ms";
    }
}
