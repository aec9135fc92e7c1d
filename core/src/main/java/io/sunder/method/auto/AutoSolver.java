package io.sunder.method.auto;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.dsp.Bands;
import io.sunder.dsp.Energy;
import io.sunder.kernel.Job;
import io.sunder.kernel.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Settings;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.Misfit;
import io.sunder.mixing.Reflection;
import io.sunder.mixing.Wideband;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Separates a block by the default method: measures it, chooses the settings, anneals, and says what it chose. */
final class AutoSolver implements FilterMethod.BlockSolver {
    /** Iterations in the usual window, after which the sources are clear enough to choose their own. */
    private static final int TRIAL = 2;
    /** Samples after the block for its edge to die away in, and the least hop that divides the lanes. */
    private static final int ROOM = 1024;

    private static final int HOP = 32;

    private final Filters filters;
    private final Settings settings;
    private final Excerpt excerpt;
    private final Bands bands;
    private final Wideband model;
    private final Reflection reflection;
    private final Pauses pauses;
    private final Windows windows;
    private final Annealing annealing;
    /** The root mean energy of each source's filters, which is taken out of them: it says nothing of the source. */
    private final double[] gains;

    private final int iterations;
    /** A run is made for each of these factors on the windows, and their results are averaged. */
    private final double[] stretches;

    AutoSolver(Filters filters, int length, Settings settings, Workers workers) {
        this.filters = filters;
        this.settings = settings;
        Settings.Effort effort = settings.get(Settings.EFFORT, Settings.Effort.NORMAL);
        iterations = settings.get(
                Settings.ITERATIONS,
                switch (effort) {
                    case FAST -> 12;
                    case NORMAL -> 24;
                    case BEST -> 64;
                });
        stretches = effort == Settings.Effort.BEST ? new double[] {1, 0.72, 1.45} : new double[] {1};
        int rate = filters.sampleRate();
        gains = new double[filters.sourceCount()];
        excerpt = Excerpt.of(length, filters.length(), ROOM, HOP);
        bands = new Bands(rate, excerpt.lanes().length());
        model = new Wideband(normalised(), excerpt, workers);
        reflection = new Reflection(model, bands, workers);
        pauses = new Pauses(excerpt, bands, rate);
        windows = new Windows(excerpt.lanes(), rate, workers.count());
        double longest = settings.get(Settings.WINDOW, Windows.LONGEST_MS) * stretches[stretches.length - 1];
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
            listener.note("Mains hum at " + mains + " Hz was removed; keep-hum leaves it in.");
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
        if (Belonging.isDoubtful(silence, bands, noise)) {
            listener.warn("The filters do not seem to belong to this recording; check that they were measured in the"
                    + " same room and places, and that their channels are in the recording's order.");
        }
        levels.fillGaps(reflection, noise, (iterations + 1) / 2);

        double[] lengths = new double[gains.length];
        Arrays.fill(lengths, settings.get(Settings.WINDOW, Windows.USUAL_MS));
        boolean choosing = settings.find(Settings.WINDOW).isEmpty() && iterations > TRIAL;
        float[][] sources = new float[gains.length][excerpt.past() + excerpt.length()];
        float[] shares = new float[gains.length];
        double[] misfits = new double[iterations];
        for (int run = 0; run < stretches.length; run++) {
            Job stage = job.stage((double) run / stretches.length, (run + 1.0) / stretches.length);
            annealing.start(levels, noise);
            int done = 0;
            if (choosing && run == 0) {
                setWindows(lengths, 1, levels);
                annealing.run(0, TRIAL, levels, noise, misfits, stage);
                lengths = annealing.chooseWindows();
                done = TRIAL;
            }
            setWindows(lengths, stretches[run], levels);
            annealing.run(done, iterations, levels, noise, misfits, stage);
            for (int n = 0; n < shares.length; n++) {
                shares[n] = (float) (1 / (gains[n] * stretches.length));
            }
            annealing.addSources(shares, sources);
        }

        listener.history("misfit", misfits);
        if (choosing) {
            reportWindows(lengths, listener);
        }
        if (snr.isEmpty()) {
            long decibels = Math.min(60, 5 * Math.round(levels.decibelsAbove(noise) / 5));
            listener.chose("snr", "about " + decibels + " dB", "what the filters do not explain, set for each band");
        }
        return new Estimate(sources, excerpt.past());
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
        listener.chose("window", value, "the sources are sparsest so");
    }

    private String milliseconds(double length) {
        return Math.round(1000.0 * windows.frame(length).size() / filters.sampleRate()) + " ms";
    }
}
