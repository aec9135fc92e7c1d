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
import io.sunder.wideband.FilterCorrection;
import io.sunder.wideband.Iterate;
import io.sunder.wideband.ModalStep;
import io.sunder.wideband.Pauses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Separates a block by the default method: measures it, chooses the settings, anneals, and says what it chose. */
final class AutoSolver implements FilterMethod.BlockSolver {
    /** Iterations in the usual window, after which the sources are clear enough to choose their own. */
    private static final int TRIAL = 2;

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
        double longest = settings.get(Settings.WINDOW, Windows.LONGEST_MS) * EffortPlan.LONGEST_STRETCH;
        iterate = Iterate.of(excerpt.lanes(), filters.sourceCount(), Windows.size(longest, rate) * 3 / 2);
    }

    @Override
    public Estimate solve(float[][] mixture, Job job) {
        Listener listener = job.listener();
        int mains = settings.get(Auto.KEEP_HUM, false) ? 0 : Hum.remove(mixture, filters.sampleRate());
        if (mains > 0) {
            listener.note("Mains hum at " + mains + " Hz was removed; the setting keep-hum leaves it in.");
        }
        if (corrected) {
            projection.setFilters(filters);
            corrected = false;
        }
        OptionalDouble noise = settings.find(Auto.SNR).stream()
                .mapToDouble(decibels -> Math.pow(10, -decibels / 10))
                .findAny();
        ModalStep step = new ModalStep(projection, mixture, pauses.measure(mixture), noise, plan.iterations(), workers);
        if (step.filtersAreForeign()) {
            listener.warn("The filters do not seem to belong to this recording; check that they were measured in the"
                    + " same room and places, and that their channels are in the recording's order.");
        }
        Estimate guess = dryStart == null ? null : dryStart.solve(mixture, job.stage(0, 0));
        float[][] sources = new float[filters.sourceCount()][excerpt.past() + excerpt.length()];
        double[] stretches = plan.stretches(), lengths = new double[filters.sourceCount()];
        Arrays.fill(lengths, settings.get(Settings.WINDOW, Windows.USUAL_MS));
        for (int run = 0; run < stretches.length; run++) {
            Job stage = job.stage((double) run / stretches.length, (run + 1.0) / stretches.length);
            propose(guess);
            Annealing annealing = new Annealing(iterate, step, filters, plan.iterations(), guess != null);
            setWindows(annealing, lengths, stretches[run]);
            if (run == 0) {
                chooseWindows(annealing, lengths, stage);
                correctFilters(annealing, step, stage);
            }
            annealing.runUntil(plan.iterations(), stage);
            addFitted(sources, 1.0 / stretches.length);
        }
        listener.history("misfit", step.misfits());
        if (noise.isEmpty()) {
            long decibels = Math.min(60, 5 * Math.round(step.signalToNoise() / 5));
            listener.chose("snr", "about " + decibels + " dB", "what the filters do not explain, set for each band");
        }
        return new Estimate(sources, excerpt.past());
    }

    private void propose(@Nullable Estimate guess) {
        for (int n = 0; n < filters.sourceCount(); n++) {
            float[] source = guess == null ? new float[0] : guess.sources()[n];
            int had = guess == null ? 0 : guess.past(), past = Math.min(had, excerpt.past());
            float[] kept = Arrays.copyOfRange(source, had - past, source.length);
            excerpt.lanes().set(iterate.proposed()[n], excerpt.past() - past, kept);
        }
    }

    private void chooseWindows(Annealing annealing, double[] lengths, Job job) {
        if (settings.find(Settings.WINDOW).isEmpty() && plan.iterations() > TRIAL) {
            annealing.runUntil(TRIAL, job);
            workers.forEach(lengths.length, (n, worker) -> lengths[n] = windows.choose(annealing.nextInput(n)));
            setWindows(annealing, lengths, 1);
            reportWindows(lengths, job.listener());
        }
    }

    private void setWindows(Annealing annealing, double[] lengths, double stretch) {
        for (int n = 0; n < lengths.length; n++) {
            annealing.setFrame(n, windows.frame(lengths[n] * stretch));
        }
    }

    private void correctFilters(Annealing annealing, ModalStep step, Job job) {
        if (corrects && !step.filtersAreForeign()) {
            // Set first, so that the given filters come back even if this is cancelled.
            corrected = true;
            corrected = annealing.correctFilters(plan.correctionRounds(), job);
        }
        if (corrected) {
            job.listener()
                    .note("The filters do not quite fit the recording, so they were corrected from it;"
                            + " the setting keep-filters takes them as they are.");
        }
    }

    /** Adds a share of each fitted source to {@code sum}, [source][past + sample]. */
    private void addFitted(float[][] sum, double share) {
        workers.forEach(sum.length, (n, worker) -> {
            float[] source = excerpt.lanes().get(iterate.fitted()[n], 0, sum[n].length);
            Rows.addScaled(sum[n], (float) share, source);
        });
    }

    private void reportWindows(double[] lengths, Listener listener) {
        List<String> each = new ArrayList<>();
        boolean alike = true;
        for (int n = 0; n < lengths.length; n++) {
            each.add(milliseconds(lengths[n]) + " for " + filters.names().get(n));
            alike &= lengths[n] == lengths[0];
        }
        String value = alike ? milliseconds(lengths[0]) : String.join(", ", each);
        listener.chose("window", value, "by where each source's energy is most concentrated");
    }

    private String milliseconds(double length) {
        return Math.round(1000.0 * windows.frame(length).size() / filters.sampleRate()) + " ms";
    }
}
