package io.sunder.exact;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Recording;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.exec.Job;
import io.sunder.exec.ThreadCap;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Learns stale filters again from the recording, by the {@link Refinement} that blind separation ends in. What still holds
 * of them, the direct sound and the low frequencies, keeps each source in its place; and they give back the colour, level
 * and delay that a mixture alone cannot tell.
 */
public final class Relearning {
    private static final double COLOUR_HERTZ = 250;

    private Relearning() {}

    public static Filters of(Recording mixture, Filters given, Settings settings, Job job) {
        return ThreadCap.run(job, own -> learn(mixture, given, settings, own));
    }

    private static Filters learn(Recording mixture, Filters given, Settings settings, Job job) {
        TrainingAudio audio = ExcerptSelector.of(mixture, job.stage(0, 0.1));
        int rate = audio.sampleRate(), direct = firstArrival(given);
        InitialSource[] sources = new InitialSource[given.sourceCount()];
        for (int n = 0; n < sources.length; n++) {
            float[][] taps = given.response(n).read(0, given.length()).channels();
            double gain = 1 / Math.sqrt(Rows.dot(taps, taps) + Float.MIN_NORMAL);
            Arrays.stream(taps).forEach(filter -> Rows.scale(filter, gain));
            sources[n] = new InitialSource(taps, direct, new float[0]);
        }
        boolean sustained =
                Spectra.brief(audio.at(audio.spread(2)), rate, job.workers()).sustained();
        Plan plan = Plan.ofMixture(audio.seconds(), sustained, settings);
        InitialSource[] learnt =
                Refinement.of(audio, sources, plan, job.stage(0.1, 1)).filters();
        int lead = learnt[0].lead() - direct + given.lead(), delay = Math.max(0, -lead);
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < learnt.length; n++) {
            responses.add(Audio.of(rate, recoloured(learnt[n].taps(), given.response(n), delay)));
        }
        return Filters.of(given.names(), responses).withLead(lead + delay);
    }

    /** Returns the earliest of the filters' strongest taps. */
    private static int firstArrival(Filters filters) {
        int first = filters.length();
        for (int n = 0; n < filters.sourceCount(); n++) {
            for (float[] taps : filters.response(n).channels()) {
                int strongest = 0;
                for (int lag = 1; lag < taps.length; lag++) {
                    strongest = Math.abs(taps[lag]) > Math.abs(taps[strongest]) ? lag : strongest;
                }
                first = Math.min(first, strongest);
            }
        }
        return first;
    }

    /** Returns {@code taps} with the smoothed spectrum of {@code like}, {@code delay} samples later. */
    private static float[][] recoloured(float[][] taps, Audio like, int delay) {
        DoubleFft fft = DoubleFft.holding(Math.max(taps[0].length, like.length()));
        int reach = (int) (COLOUR_HERTZ / 2 / like.sampleRate() * fft.size());
        float[] wanted = colour(like.channels(), fft, reach), had = colour(taps, fft, reach);
        double floor = 1e-4 * Rows.sum(had) / had.length + Float.MIN_NORMAL;
        float[][] coloured = new float[taps.length][delay + taps[0].length];
        for (int m = 0; m < taps.length; m++) {
            Spectrum spectrum = fft.forward(taps[m]);
            for (int bin = 0; bin < had.length; bin++) {
                spectrum.scale(bin, Math.sqrt(Math.abs(wanted[bin]) / (Math.abs(had[bin]) + floor)));
            }
            double[] filter = fft.inverse(spectrum);
            for (int i = 0; i < taps[m].length; i++) {
                coloured[m][delay + i] = (float) filter[i];
            }
        }
        return coloured;
    }

    private static float[] colour(float[][] taps, DoubleFft fft, int reach) {
        float[] power = new float[fft.bins()], smooth = new float[power.length];
        for (float[] filter : taps) {
            Spectrum spectrum = fft.forward(filter);
            for (int bin = 0; bin < power.length; bin++) {
                power[bin] += (float) spectrum.power(bin);
            }
        }
        Rows.boxSum(smooth, power, reach);
        Rows.boxSum(power, smooth, reach);
        return power;
    }
}
