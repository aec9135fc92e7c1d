package io.sunder.testing;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Voice-like sources in a room of random echoes, at 8 kHz. The mixture is cut where the sources end. */
@SuppressWarnings("ArrayRecordComponent")
public record SyntheticScene(float[][] sources, Filters filters, Audio mixture) {
    public static final int RATE = 8000;

    public static SyntheticScene of(int microphones, int count, double seconds, int taps, long seed) {
        Random random = new Random(seed * 104_729 + 7);
        float[][] sources = new float[count][];
        List<String> names = new ArrayList<>();
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            sources[n] = voice((int) (seconds * RATE), random);
            float[][] response = new float[microphones][];
            for (int m = 0; m < microphones; m++) {
                response[m] = echoes(taps, random);
            }
            names.add("s" + n);
            responses.add(Audio.of(RATE, response));
        }
        return of(sources, Filters.of(names, responses));
    }

    public static SyntheticScene of(float[][] sources, Filters filters) {
        float[][] mixture = new float[filters.microphoneCount()][sources[0].length];
        for (int n = 0; n < sources.length; n++) {
            float[][] image = Convolution.full(sources[n], filters.response(n).channels());
            for (int m = 0; m < mixture.length; m++) {
                for (int i = 0; i < mixture[m].length; i++) {
                    mixture[m][i] += image[m][i];
                }
            }
        }
        return new SyntheticScene(sources, filters, Audio.of(filters.sampleRate(), mixture));
    }

    /** Returns this scene with each sample of its mixture changed. */
    public SyntheticScene changed(Change change) {
        float[][] channels = mixture.read(0, mixture.length()).channels();
        for (int m = 0; m < channels.length; m++) {
            for (int i = 0; i < channels[m].length; i++) {
                channels[m][i] = (float) change.of(m, i, channels[m][i]);
            }
        }
        return new SyntheticScene(sources, filters, Audio.of(RATE, channels));
    }

    /** Returns this scene with each tap of the filters that it hands over changed, and the mixture as it is. */
    public SyntheticScene withTaps(Change change) {
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < sources.length; n++) {
            responses.add(new SyntheticScene(sources, filters, filters.response(n))
                    .changed(change)
                    .mixture());
        }
        return new SyntheticScene(sources, Filters.of(filters.names(), responses), mixture);
    }

    public interface Change {
        double of(int microphone, int index, double value);
    }

    /** Returns what is heard from sample {@code from} on. */
    public SyntheticScene from(int from) {
        float[][] rest = new float[sources.length][];
        Arrays.setAll(rest, n -> Arrays.copyOfRange(sources[n], from, sources[n].length));
        return new SyntheticScene(rest, filters, mixture.read(from, mixture.length() - from));
    }

    public double level() {
        return Math.sqrt(Energy.of(mixture) / mixture.length() / mixture.channelCount());
    }

    public double snr(Separator separator) {
        return snr(separator.separate(mixture, filters));
    }

    /** Syllables of gliding harmonics with a little breath, and pauses between them. */
    private static float[] voice(int length, Random random) {
        float[] samples = new float[length];
        for (int start = -random.nextInt(800); start < length; ) {
            int duration = 900 + random.nextInt(1500);
            double pitch = 100 + 140 * random.nextDouble(), glide = 0.3 * (random.nextDouble() - 0.5);
            double formant = 400 + 1500 * random.nextDouble(), loudness = 0.03 + 0.07 * random.nextDouble();
            double[] levels = new double[12];
            Arrays.setAll(levels, h -> 0.5 / (h + 1) + 1 / (1 + Math.pow(((h + 1) * pitch - formant) / 200, 2)));
            for (int i = Math.max(0, -start); i < duration && start + i < length; i++) {
                double phase = 2 * Math.PI * pitch * i * (1 + glide * i / duration / 2) / RATE;
                double sum = 0.03 * random.nextGaussian();
                double twice = 2 * Math.cos(phase), last = 0, sine = Math.sin(phase);
                for (double level : levels) {
                    sum += level * sine;
                    double next = twice * sine - last;
                    last = sine;
                    sine = next;
                }
                samples[start + i] = (float) (loudness * sum * Math.sin(Math.PI * i / duration));
            }
            start += duration + random.nextInt(900);
        }
        return samples;
    }

    private static float[] echoes(int taps, Random random) {
        float[] response = new float[taps];
        int direct = random.nextInt(Math.min(taps, 20));
        response[direct] = 1;
        for (int i = direct + 1; i < taps; i++) {
            response[i] = (float) (random.nextGaussian() * Math.sqrt(14.0 / taps) * Math.pow(1e-3, (double) i / taps));
        }
        return response;
    }

    /** Returns the mean SNR of the dry tracks, in dB, which forgives no gain and no delay. */
    public double snr(Separation result) {
        return snr(result, 0, sources[0].length);
    }

    public double snr(Separation result, int from, int to) {
        double sum = 0;
        for (int n = 0; n < sources.length; n++) {
            float[] track = result.tracks().get(n).channel(0);
            sum += Signals.snr(Arrays.copyOfRange(sources[n], from, to), Arrays.copyOfRange(track, from, to));
        }
        return sum / sources.length;
    }
}
