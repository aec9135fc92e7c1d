package io.sunder.lab.papers;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrum;
import io.sunder.lab.papers.Condition.Trial;
import io.sunder.method.Settings;
import io.sunder.method.narrowband.Narrowband;
import io.sunder.mixing.SubbandFilters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/** The ways in which Kowalski et al. (2010) measure a wrong model of the filters, and make wrong filters. */
final class FilterErrors {
    /** What follows a response's peak by more than this is reverberation. */
    private static final double DIRECT_SECONDS = 0.002;

    private FilterErrors() {}

    /** Returns the norm of the narrowband mixture's error over that of the true mixture. */
    static double ofNarrowbandModel(Trial trial) {
        float[][] sources = trial.scene().sources().stream()
                .map(source -> source.channel(0))
                .toArray(float[][]::new);
        float[][] errors = Narrowband.model(trial.told(), Settings.NONE).predict(sources);
        double error = 0, energy = 0;
        for (int m = 0; m < errors.length; m++) {
            float[] truth = trial.scene().mixture().channel(m);
            for (int i = 0; i < truth.length; i++) {
                errors[m][i] -= truth[i];
            }
            error += Energy.of(errors[m]);
            energy += Energy.of(truth);
        }
        return Math.sqrt(error / energy);
    }

    /** Returns the largest derivative of any frequency response by angular frequency, timed from the first arrival. */
    static double largestSlope(Filters filters) {
        int arrival = SubbandFilters.arrival(filters);
        DoubleFft fft = DoubleFft.holding(4 * filters.length());
        double largest = 0;
        for (int n = 0; n < filters.sourceCount(); n++) {
            for (float[] taps : filters.response(n).channels()) {
                double[] ramped = new double[taps.length];
                Arrays.setAll(ramped, t -> taps[t] * 1000.0 * (t - arrival) / filters.sampleRate());
                Spectrum slopes = fft.forward(ramped);
                for (int bin = 0; bin < fft.bins(); bin++) {
                    largest = Math.max(largest, slopes.power(bin));
                }
            }
        }
        return Math.sqrt(largest);
    }

    static Filters cut(Filters filters, int milliseconds) {
        int end = SubbandFilters.arrival(filters) + milliseconds * filters.sampleRate() / 1000;
        return change(filters, taps -> Arrays.copyOf(taps, Math.min(end, taps.length)));
    }

    /** Adds Gaussian noise that decays as the room does, {@code snr} dB below each response's reverberation. */
    static Filters noisy(Filters filters, double snr, double rt60) {
        Random random = new Random(1);
        int rate = filters.sampleRate();
        return change(filters, taps -> {
            Filters alone = Filters.of(List.of("path"), List.of(Audio.of(rate, taps)));
            int from = SubbandFilters.arrival(alone) + (int) (DIRECT_SECONDS * rate);
            float[] noise = new float[taps.length];
            for (int t = from; t < taps.length; t++) {
                noise[t] = (float) (random.nextGaussian() * Math.pow(1e-3, t / (rt60 * rate)));
            }
            double gain = Math.sqrt(Energy.of(Arrays.copyOfRange(taps, from, taps.length)) / Energy.of(noise))
                    * Math.pow(10, -snr / 20);
            for (int t = 0; t < taps.length; t++) {
                noise[t] = (float) (taps[t] + gain * noise[t]);
            }
            return noise;
        });
    }

    private static Filters change(Filters filters, UnaryOperator<float[]> change) {
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < filters.sourceCount(); n++) {
            float[][] channels =
                    Arrays.stream(filters.response(n).channels()).map(change).toArray(float[][]::new);
            responses.add(Audio.of(filters.sampleRate(), channels));
        }
        return Filters.of(filters.names(), responses);
    }
}
