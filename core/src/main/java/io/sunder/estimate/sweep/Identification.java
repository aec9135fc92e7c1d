package io.sunder.estimate.sweep;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.dsp.Energy;
import io.sunder.exec.Job;
import io.sunder.linalg.Vectors;
import io.sunder.room.Reverberation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Fits the responses that turn a played signal into its recording. They start just before the first arrival, which
 * leaves out a loudspeaker's harmonics: an exponential sweep puts those earlier (Farina, 2000). They are lengthened
 * until they end in noise, and then {@link Denoised} and cut where a tap would add more noise than sound.
 */
public final class Identification {
    /** Room for the ringing before a band-limited arrival. */
    private static final double LEAD_SECONDS = 0.02;

    private static final double FIRST_SECONDS = 1;
    private static final double MOST_SECONDS = 16;
    /** The end that is cut off holds this share of the energy of the noise that stays. */
    private static final double NEGLIGIBLE = 0.1;
    /** A recording that holds all of the signal needs two passes, and an excerpt several. */
    private static final int MOST_PASSES = 16;
    /** A cut later than this share of the response means that its end was still decaying, and is no noise floor. */
    private static final double LATEST_CUT = 0.6;
    /** Noise is taken as no lower than this share of the sound, about the rounding of its samples. */
    private static final double LEAST_NOISE = 1e-10;
    /**
     * A reverberation time counts only if the response lasts long enough to fall this far at that rate. One that is cut
     * while it rings gives too short a time, and must last for all 60 dB.
     */
    private static final double LEAST_DECAY_DB = 30;

    /**
     * What was found.
     *
     * @param lead the taps before the first arrival
     * @param delay the samples from the start of the recording to that arrival
     * @param snr the recording over what the responses leave unexplained, as a ratio of energies
     * @param accuracy the responses over the noise in them, likewise
     *
     */
    public record Result(Audio response, int lead, int delay, double snr, double accuracy, OptionalDouble rt60) {}

    private final Job job;
    private final Deconvolution deconvolution;
    private final double playedEnergy;
    private final int playedLength;
    /** [microphone][sample], starting one lead before the arrival. */
    private final float[][] heard;
    /** The samples of {@link #heard} that were recorded. */
    private final int from;

    private final int to;
    /** [microphone][tap]. */
    private final double[][] responses;
    /** Each microphone's unexplained share of its energy. */
    private final double[] noise;

    private Identification(Audio recording, float[] played, boolean whole, int start, int mostTaps, Job job) {
        this.job = job;
        deconvolution = new Deconvolution(played, mostTaps);
        playedEnergy = Energy.of(played);
        playedLength = played.length;
        from = Math.max(0, -start);
        to = Math.min(recording.length() - start, played.length + (whole ? mostTaps : 0));
        heard = new float[recording.channelCount()][to];
        for (int m = 0; m < heard.length; m++) {
            float[] samples = recording.channel(m);
            // A converter's offset is no part of the room.
            double offset = IntStream.range(0, samples.length)
                            .mapToDouble(t -> samples[t])
                            .sum()
                    / samples.length;
            for (int t = from; t < to; t++) {
                heard[m][t] = (float) (samples[start + t] - offset);
            }
        }
        responses = new double[heard.length][0];
        noise = new double[heard.length];
        Arrays.fill(noise, 0.01);
    }

    /**
     * Measures the room between {@code played} and each channel of {@code recording}, which have one rate.
     *
     * @param whole whether silence followed {@code played}, rather than more sound that is not given
     */
    public static Result of(Audio recording, float[] played, boolean whole, Job job) {
        int rate = recording.sampleRate();
        int delay = firstArrival(recording, played, job);
        int lead = (int) Math.ceil(LEAD_SECONDS * rate);
        int shared = Math.min(played.length, recording.length() - delay) - Math.max(0, -delay);
        int mostTaps = (int) Math.min(MOST_SECONDS * rate, shared / 2.0);
        if (mostTaps < 4 * lead) {
            throw new InputException("The recording holds too little of the played signal; record all of it, and let"
                    + " it last a few seconds.");
        }
        warnOfMissingSound(played, Math.max(0, -delay), shared, job);
        Optional<DelayJump> jump = DelayJump.find(recording, played, delay);
        jump.ifPresent(found -> warnOfDropout(
                String.format(
                        Locale.ROOT,
                        "a dropout near %.1f s, after which it arrives about %.0f ms too %s",
                        found.time(),
                        1000 * Math.abs(found.size()),
                        found.size() < 0 ? "early" : "late"),
                job));
        // What was played long before the recording, or after it, would only slow the solver.
        int skipped = Math.max(0, -delay - rate / 2);
        float[] heard = Arrays.copyOfRange(played, skipped, Math.min(played.length, recording.length() - delay + lead));
        Identification fit = new Identification(recording, heard, whole, delay + skipped - lead, mostTaps, job);
        int taps = (int) Math.min(FIRST_SECONDS * rate, mostTaps);
        fit.solve(taps, 0.3);
        while (cut(fit.audio(rate)) > LATEST_CUT * taps && taps < mostTaps) {
            taps = Math.min(2 * taps, mostTaps);
            fit.solve(taps, 0.6);
        }
        boolean rings = cut(fit.audio(rate)) > LATEST_CUT * taps;
        if (rings) {
            job.listener()
                    .warn("The room still rings where the response ends; play a longer signal to catch all of it.");
        } else if (3 * cut(fit.audio(rate)) + 8 * lead < taps) {
            // Fewer unknowns take up less of the noise.
            fit.solve(3 * cut(fit.audio(rate)) + 8 * lead, 0.8);
        }
        OptionalInt click = jump.isPresent() ? OptionalInt.empty() : fit.glitch(heard, rate);
        click.ifPresent(sample -> warnOfDropout(
                String.format(Locale.ROOT, "a dropout or a click at %.2f s", (double) (skipped + sample) / rate), job));
        Audio raw = fit.audio(rate);
        List<Denoised> channels = Arrays.stream(raw.channels())
                .map(channel -> Denoised.of(channel, rate))
                .toList();
        double noise = channels.stream().mapToDouble(Denoised::noise).sum();
        Audio clean = Audio.of(rate, channels.stream().map(Denoised::taps).toArray(float[][]::new));
        Audio response = clean.read(0, Math.max(audibleLength(clean, NEGLIGIBLE * noise), 2 * lead));
        checkSharp(response, job);

        // Noise that comes and goes is missed by the floors, but not by the residual, which a fit gains on only so
        // much.
        double bound = 4 * fit.snr() * shared / response.length();
        double accuracy = Math.min(bound, Energy.of(response) / (noise + Double.MIN_NORMAL));
        // Distortion leaves a faint tail that is neither the room's nor a level floor, so the decay is read above it.
        Audio decay = fit.snr() > 1e4 ? raw : raw.read(0, audibleLength(raw, 1e-3 * Energy.of(raw)));
        double shown = (double) (response.length() - lead) / rate * (rings ? 1 : 60 / LEAST_DECAY_DB);
        OptionalDouble rt60 = Reverberation.rt60(decay).stream()
                .filter(seconds -> seconds <= shown && jump.isEmpty())
                .findAny();
        return new Result(response, lead, delay, fit.snr(), accuracy, rt60);
    }

    private static void warnOfDropout(String what, Job job) {
        job.listener()
                .warn("The played signal has " + what + "; the filter may be wrong. Measure again, with a larger"
                        + " buffer in the player and the recorder.");
    }

    private OptionalInt glitch(float[] played, int rate) {
        int taps = responses[0].length;
        int end = Math.min(to, playedLength + taps);
        Glitch glitch = new Glitch(playedLength + taps);
        for (int m = 0; m < heard.length; m++) {
            glitch.add(Arrays.copyOf(deconvolution.residual(heard[m], from, end, responses[m]), end), responses[m]);
        }
        return glitch.find(played, from, end, rate);
    }

    private static int firstArrival(Audio recording, float[] played, Job job) {
        Playback playback = new Playback(played, recording.length(), recording.sampleRate());
        OptionalInt[] onsets = new OptionalInt[recording.channelCount()];
        job.workers().forEach(onsets.length, (m, worker) -> onsets[m] = playback.onset(recording.channel(m)));
        int first = Arrays.stream(onsets)
                .flatMapToInt(OptionalInt::stream)
                .min()
                .orElseThrow(() -> new InputException("The recording does not hold the played signal, or is too noisy"
                        + " to show it; give the very file that was played, or play it louder."));
        for (int m = 0; m < onsets.length; m++) {
            if (onsets[m].isEmpty()) {
                job.listener().warn("Channel " + (m + 1) + " does not hold the played signal; check that microphone.");
            }
        }
        return first;
    }

    private static void warnOfMissingSound(float[] played, int from, int count, Job job) {
        if (Energy.of(Arrays.copyOfRange(played, from, from + count)) < 0.99 * Energy.of(played)) {
            job.listener()
                    .warn("The recording misses the start or the end of the played signal, and with a sweep the"
                            + " frequencies there; start recording earlier and stop later.");
        }
    }

    /** Against a sweep of another length or speed, the response is itself a sweep, whose bass comes late. */
    private static void checkSharp(Audio response, Job job) {
        double step = Math.min(1, 2 * Math.PI * 500 / response.sampleRate());
        double early = 0;
        double all = 0;
        for (float[] taps : response.channels()) {
            double once = 0;
            double bass = 0;
            for (int t = 0; t < taps.length; t++) {
                once += step * (taps[t] - once);
                bass += step * (once - bass);
                all += bass * bass;
                early += t < 0.1 * response.sampleRate() ? bass * bass : 0;
            }
        }
        String message =
                "The bass arrives long after the treble, so the recording probably does not hold the played signal but a"
                        + " like one; give the very file that was played, and play it at its own speed.";
        // Even a cathedral has a fifth of its energy in the first tenth of a second.
        if (early < 0.05 * all) {
            throw new InputException(message);
        }
        if (early < 0.2 * all) {
            job.listener().warn(message);
        }
    }

    private static int audibleLength(Audio response, double allowance) {
        float[][] channels = response.channels();
        double dropped = 0;
        int length = response.length();
        while (length > 0 && dropped <= allowance) {
            length--;
            for (float[] channel : channels) {
                dropped += (double) channel[length] * channel[length];
            }
        }
        return length + 1;
    }

    private void solve(int taps, double progress) {
        job.reached(progress);
        int end = Math.min(to, playedLength + taps);
        job.workers().forEach(heard.length, (m, worker) -> {
            responses[m] = Arrays.copyOf(responses[m], taps);
            double energy = Energy.of(heard[m]);
            double[] residual = deconvolution.residual(heard[m], from, end, responses[m]);
            double before = Double.POSITIVE_INFINITY;
            for (int pass = 0; pass < MOST_PASSES && energy > 0 && (pass < 2 || noise[m] < 0.97 * before); pass++) {
                before = noise[m];
                // Wiener's ridge for taps of equal variance: it silences the bands that were not played.
                deconvolution.improve(responses[m], residual, playedEnergy * noise[m] * taps / (end - from));
                residual = deconvolution.residual(heard[m], from, end, responses[m]);
                double unexplained = Vectors.dot(residual, residual) * (end - from) / (end - from - taps);
                noise[m] = Math.max(LEAST_NOISE, Math.min(1, unexplained / energy));
            }
        });
    }

    private double snr() {
        double energy = 0;
        double unexplained = 0;
        for (int m = 0; m < heard.length; m++) {
            energy += Energy.of(heard[m]);
            unexplained += noise[m] * Energy.of(heard[m]);
        }
        return Math.max(LEAST_NOISE, energy / unexplained - 1);
    }

    /**
     * Returns the length of least error, with the last quarter of the taps as the noise floor: a tap that is kept gains its
     * power less the floor, and costs the floor.
     */
    private static int cut(Audio response) {
        int taps = response.length();
        double floor =
                Math.max(4 * Energy.of(response.read(taps - taps / 4, taps / 4)), LEAST_NOISE * Energy.of(response))
                        / taps;
        double gain = 0;
        double best = 0;
        int cut = 0;
        float[][] channels = response.channels();
        for (int t = 0; t < taps; t++) {
            for (float[] channel : channels) {
                gain += (double) channel[t] * channel[t];
            }
            gain -= 2 * floor;
            if (gain > best) {
                best = gain;
                cut = t + 1;
            }
        }
        return cut;
    }

    private Audio audio(int rate) {
        float[][] taps = new float[responses.length][responses[0].length];
        for (int m = 0; m < taps.length; m++) {
            for (int t = 0; t < taps[m].length; t++) {
                taps[m][t] = (float) responses[m][t];
            }
        }
        return Audio.of(rate, taps);
    }
}
