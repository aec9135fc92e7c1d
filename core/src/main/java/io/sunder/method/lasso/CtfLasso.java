package io.sunder.method.lasso;

import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.mixing.SubbandFilters;
import io.sunder.mixing.SubbandFilters.Smoothing;
import java.util.List;

/** The Lasso on the convolutive transfer function (Li, Girin and Horaud 2017). */
public final class CtfLasso implements FilterMethod {
    public static final Setting<Smoothing> CTF = Setting.choice(
            "ctf", Smoothing.class, "The convolutive transfer function as published, or a more exact one.");

    private static final int ITERATIONS = 50;

    @Override
    public String name() {
        return "ctf-lasso";
    }

    @Override
    public String summary() {
        return "The Lasso on a short filter in each frequency bin (Li 2017); copes with reverberation.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Framing.settingsAnd(Descent.settingsAfter(List.of(CTF), true));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        // The Lasso paper's frames: 512 samples at 16 kHz, half overlapping.
        Framing framing =
                Framing.of(settings, settings.get(Settings.WINDOW, 32.0), Window.HAMMING, 2, filters.sampleRate());
        SubbandFilters model = model(filters, framing, settings);
        SubbandSolver solver = new SubbandSolver(
                model, length, new Descent(settings, ITERATIONS), Penalty.NORM, settings.get(Descent.LAMBDA, 2e-3));
        return (mixture, job) -> estimate(model, solver.solve(model.analyse(mixture), job), filters, mixture, workers);
    }

    /** Returns the start of the EM methods, in the EM paper's frames. Their settings reach all but its solver. */
    public static SubbandSolver start(Filters filters, int length, Settings settings) {
        SubbandFilters model = model(filters, Framing.li(settings, filters.sampleRate()), settings);
        return new SubbandSolver(
                model,
                length,
                new Descent(Settings.NONE, ITERATIONS),
                Penalty.NORM,
                settings.get(Descent.LAMBDA, 1e-4));
    }

    private static SubbandFilters model(Filters filters, Framing framing, Settings settings) {
        return SubbandFilters.convolutive(filters, framing.stft(), settings.get(CTF, Smoothing.PUBLISHED));
    }

    /**
     * Returns the sources at the level at which their exact convolution best fits the mixture. Inverting the published
     * CTF also inverts its droop across each band, which makes them up to 5 dB too loud, depending on lambda.
     */
    public static Estimate estimate(
            SubbandFilters model, Spectrogram[] spectrograms, Filters filters, float[][] mixture, Workers workers) {
        int length = mixture[0].length;
        float[][] sources = model.synthesise(spectrograms, length);
        float[][][] images = new float[sources.length][][];
        workers.forEach(
                sources.length,
                (n, worker) -> images[n] =
                        Convolution.full(sources[n], filters.response(n).channels()));
        double overlap = 0, energy = Double.MIN_NORMAL;
        for (int m = 0; m < mixture.length; m++) {
            for (int i = 0; i < length; i++) {
                double heard = 0;
                for (float[][] image : images) {
                    heard += image[m][model.past() + i];
                }
                overlap += heard * mixture[m][i];
                energy += heard * heard;
            }
        }
        float gain = (float) (overlap / energy);
        for (float[] source : sources) {
            for (int i = 0; i < source.length; i++) {
                source[i] *= gain;
            }
        }
        return new Estimate(sources, model.past());
    }
}
