package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A block made fit for a method: the faults of real recordings are taken out, or named.
 *
 * @param microphones the channels that carry something of their own; none if the block is silent
 * @param samples those channels without a DC offset, over {@code level}
 * @param level their root mean square
 */
@SuppressWarnings("ArrayRecordComponent")
record Screening(List<Integer> microphones, float[][] samples, double level) {
    /** A channel 50 dB below the loudest is unplugged: no microphone in the same room is that quiet. */
    private static final double DEAD = 1e-5;
    /** A mean that holds more of the power than this is an offset, not the lowest notes. */
    private static final double OFFSET = 1e-3;
    /** Of an unclipped recording, hardly two samples share the peak value. */
    private static final double CLIPPED = 5e-4;

    /** Screens a block of a recording that was made through {@code filters}. */
    static Screening of(Audio block, Filters filters, Listener listener) {
        float[][] channels = block.channels();
        List<Excerpt.Span> silences = Excerpt.silences(channels);
        double[] powers = new double[channels.length];
        for (int m = 0; m < channels.length; m++) {
            channels[m] = channels[m].clone();
            warnOfClipping(channels[m], m, listener);
            powers[m] = centre(channels[m], silences, m, listener);
        }
        double loudest = Arrays.stream(powers).max().orElse(0);
        List<Integer> kept = new ArrayList<>();
        double power = 0;
        for (int m = 0; m < channels.length && loudest > 0; m++) {
            // Where the filters let a channel be silent, as in panned stereo, its silence is evidence.
            if (powers[m] < DEAD * loudest && FilterChecks.hearsEverySource(filters, m)) {
                listener.warn("Channel " + (m + 1) + " is silent, so it was left out; check that microphone.");
            } else if (!repeatsAnother(channels, kept, m, listener)) {
                kept.add(m);
                power += powers[m];
            }
        }
        double level = kept.isEmpty() ? 0 : Math.sqrt(power / kept.size());
        float[][] samples = new float[kept.size()][];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = channels[kept.get(i)];
            Rows.scale(samples[i], 1 / level);
        }
        return new Screening(kept, samples, level);
    }

    private static boolean repeatsAnother(float[][] channels, List<Integer> kept, int m, Listener listener) {
        for (int earlier : kept) {
            if (Arrays.equals(channels[earlier], channels[m])) {
                listener.warn("Channel " + (m + 1) + " is a copy of channel " + (earlier + 1)
                        + ", so it was left out; give the recording with a channel for each microphone.");
                return true;
            }
        }
        return false;
    }

    private static void warnOfClipping(float[] channel, int m, Listener listener) {
        float peak = 0;
        int atPeak = 0;
        for (int i = 1; i < channel.length; i++) {
            float size = Math.abs(channel[i]);
            if (size > peak) {
                peak = size;
                atPeak = 0;
            } else if (size == peak && channel[i] == channel[i - 1]) {
                atPeak++;
            }
        }
        if (peak > 0 && atPeak > Math.max(3, CLIPPED * channel.length) && atPeak < channel.length - 2) {
            listener.warn("Channel " + (m + 1) + " is clipped, which will be heard in the tracks; record it lower.");
        }
    }

    /** Removes an offset from all but the digital silences, and returns the power that is left. */
    private static double centre(float[] channel, List<Excerpt.Span> silences, int m, Listener listener) {
        double sum = 0, energy = 0;
        for (float sample : channel) {
            sum += sample;
            energy += (double) sample * sample;
        }
        if (!Double.isFinite(energy)) {
            throw new InputException(
                    "Channel " + (m + 1) + " of the mixture holds samples that are not finite; export it again.");
        }
        int sounding = channel.length;
        for (Excerpt.Span silence : silences) {
            sounding -= silence.end() - silence.start();
        }
        if (energy == 0) {
            return 0;
        }
        double mean = sum / sounding;
        if (mean * sum <= OFFSET * energy) {
            return energy / sounding;
        }
        listener.note("A constant offset was removed from channel " + (m + 1) + ".");
        for (int i = 0; i < channel.length; i++) {
            channel[i] -= (float) mean;
        }
        for (Excerpt.Span silence : silences) {
            Arrays.fill(channel, silence.start(), silence.end(), 0);
        }
        energy = 0;
        for (float sample : channel) {
            energy += (double) sample * sample;
        }
        return energy / sounding;
    }
}
