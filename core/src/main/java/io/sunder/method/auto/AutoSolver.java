package io.sunder.method.auto;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.dsp.Bands;
import io.sunder.dsp.Energy;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Settings;
import io.sunder.method.narrowband.FullRankScm;
import io.sunder.mixing.DataStep;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Misfit;
import io.sunder.mixing.Wideband;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Separates a block by the default method: measures it, chooses the settings, anneals, and says what it chose. */
final class AutoSolver implements FilterMethod.BlockSolver {
    /** Iterations in the usual window, after which the sources are clear enough to choose their own. */
    private static final int TRIAL = 2;

    private final Filters filters;
    private final Settings settings;
    private final Excerpt excerpt;
    private final Bands bands;
    private final Wideband model;
    private final DataStep reflection;
    private final Pauses pauses;
    private final Windows windows;
    private final Annealing annealing;
    /** The root mean energy of each source's filters, which is taken out of them: it says nothing of the source. */
    private final double[] gains;

    private final Schedule schedule;
    private final FilterMethod.@Nullable BlockSolver dryStart;
    private final Repair repair;
    private final int repairRounds;
    /** Whether the model holds other filters than the given ones. */
    private boolean repaired;

    AutoSolver(Filters filters, int length, Settings settings, Workers workers) {
        this.filters = filters;
        this.settings = settings;
        schedule = Schedule.of(settings);
        int rate = filters.sampleRate();
        gains = new double[filters.sourceCount()];
        excerpt = Auto.layout(filters, length);
        bands = new Bands(rate, excerpt.lanes().length());
        repair = new Repair(normalised());
        repairRounds = Repair.isPossible(filters, length) && !settings.get(Auto.KEEP_FILTERS, false)
                ? schedule.repairRounds()
                : 0;
        dryStart = DryStart.suits(repair.given())
                ? new FullRankScm().prepare(repair.given(), length, Settings.NONE, workers)
                : null;
        model = new Wideband(repair.given(), excerpt, workers);
        reflection = new DataStep(model, bands, workers);
        pauses = new Pauses(excerpt, bands, rate);
        windows = new Windows(excerpt.lanes(), rate, workers.count());
        double longest = settings.get(Settings.WINDOW, Windows.LONGEST_MS) * Schedule.LONGEST_STRETCH;
        annealing = new Annealing(model, reflection, windows, Windows.size(longest, rate) * 3 / 2, filters, workers);
    }

    private Filters normalised() {
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < gains.length; n++) {
            gains[n] = Math.sqrt(Energy.of(filters.response(n)) / filters.microphoneCount());
            Audio response = filters.response(n).read(0, filters.length());
            for (float[] taps : response.channels()) {
                for (int i = 0; i < taps.length; i++) {
                    taps[i] = (float) (taps[i] / gains[n]);
                }
            }
            responses.add(response);
        }
        return Filters.of(filters.names(), responses);
    }

    @Override
    public Estimate solve(float[][] mixture, Job job) {
        Listener listener = job.listener();
        int mains = settings.get(Auto.KEEP_HUM, false) ? 0 : Hum.remove(mixture, filters.sampleRate());
        if (mains > 0) {
            listener.note("Mains hum at " + mains + " Hz was removed; the setting keep-hum leaves it in.");
        }
        if (repaired) {
            reflection.setFilters(repair.given());
            repaired = false;
        }
        Pauses.Findings quiet = pauses.measure(mixture);
        model.observe(mixture);
        reflection.clear();
        Misfit silence = reflection.reflect(0);
        Optional<Double> snr = settings.find(Auto.SNR);
        Noise noise =
                snr.isPresent() ? Noise.known(Math.pow(10, -snr.get() / 10), quiet) : Noise.estimate(quiet, silence);
        Levels levels =
                new Levels(bands, silence, noise, quiet, model.transfer().seenShare());
        boolean foreign = FilterMismatch.isDoubtful(silence, bands, noise);
        if (foreign) {
            listener.warn("The filters do not seem to belong to this recording; check that they were measured in the"
                    + " same room and places, and that their channels are in the recording's order.");
        }
        levels.fillGaps(reflection, noise, (schedule.iterations() + 1) / 2);

        Estimate guess = dryStart == null ? null : dryStart.solve(mixture, job.stage(0, 0));
        float[][] sources = new float[gains.length][excerpt.past() + excerpt.length()];
        double[] stretches = schedule.stretches(), misfits = new double[schedule.iterations()];
        float[] shares = new float[gains.length];
        for (int n = 0; n < shares.length; n++) {
            shares[n] = (float) (1 / (gains[n] * stretches.length));
        }
        double[] lengths = firstRun(guess, levels, noise, !foreign, misfits, job.stage(0, 1.0 / stretches.length));
        annealing.addSources(shares, sources);
        for (int run = 1; run < stretches.length; run++) {
            annealing.start(guess, levels, noise);
            setWindows(lengths, stretches[run], levels);
            Job stage = job.stage((double) run / stretches.length, (run + 1.0) / stretches.length);
            annealing.run(0, misfits.length, levels, noise, misfits, stage);
            annealing.addSources(shares, sources);
        }
        listener.history("misfit", misfits);
        if (snr.isEmpty()) {
            long decibels = Math.min(60, 5 * Math.round(levels.decibelsAbove(noise) / 5));
            listener.chose("snr", "about " + decibels + " dB", "what the filters do not explain, set for each band");
        }
        return new Estimate(sources, excerpt.past());
    }

    /** Anneals, with a stop to choose the windows and one to check the filters; returns the windows in milliseconds. */
    private double[] firstRun(
            @Nullable Estimate guess, Levels levels, Noise noise, boolean repairable, double[] misfits, Job job) {
        double[] lengths = new double[gains.length];
        Arrays.fill(lengths, settings.get(Settings.WINDOW, Windows.USUAL_MS));
        annealing.start(guess, levels, noise);
        setWindows(lengths, 1, levels);
        int done = 0;
        if (settings.find(Settings.WINDOW).isEmpty() && misfits.length > TRIAL) {
            done = annealing.run(done, TRIAL, levels, noise, misfits, job);
            lengths = annealing.chooseWindows();
            setWindows(lengths, 1, levels);
            reportWindows(lengths, job.listener());
        }
        int check = annealing.repairTime(misfits.length);
        if (repairable && repairRounds > 0 && check > done && check < misfits.length) {
            done = annealing.run(done, check, levels, noise, misfits, job);
            // Set first, so that the given filters come back even if this is cancelled.
            repaired = true;
            repaired =
                    annealing.repair(repair, repairRounds, levels, noise, job.stage((double) done / misfits.length, 1));
            if (repaired) {
                job.listener()
                        .note("The filters do not quite fit the recording, so they were corrected from it;"
                                + " the setting keep-filters takes them as they are.");
            }
        }
        annealing.run(done, misfits.length, levels, noise, misfits, job);
        return lengths;
    }

    private void setWindows(double[] lengths, double stretch, Levels levels) {
        for (int n = 0; n < lengths.length; n++) {
            annealing.setWindow(n, lengths[n] * stretch, levels);
        }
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
