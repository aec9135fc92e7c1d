package io.sunder.audio;

import java.util.Arrays;
import java.util.Objects;

/** Multichannel sound in memory. Full scale is 1. Sunder never changes the samples that it is given. */
public final class Audio implements Recording {
    private final int sampleRate;
    private final float[][] channels;

    private Audio(int sampleRate, float[][] channels) {
        this.sampleRate = sampleRate;
        this.channels = channels;
    }

    /**
     * Wraps one array per channel, without copying the samples.
     *
     * @throws InputException if the rate is not positive, or the channels are none or differ in length
     */
    public static Audio of(int sampleRate, float[]... channels) {
        if (sampleRate <= 0) {
            throw new InputException("The sample rate is " + sampleRate + " Hz; give a positive one.");
        }
        if (channels.length == 0) {
            throw new InputException("The audio has no channels; give at least one.");
        }
        for (float[] channel : channels) {
            if (channel.length != channels[0].length) {
                throw new InputException("Channels of " + channels[0].length + " and " + channel.length
                        + " samples cannot form one recording; pad or cut them to one length.");
            }
        }
        return new Audio(sampleRate, channels.clone());
    }

    @Override
    public int sampleRate() {
        return sampleRate;
    }

    @Override
    public int channelCount() {
        return channels.length;
    }

    @Override
    public long frames() {
        return length();
    }

    /** Returns {@link #frames()} as an array length. */
    public int length() {
        return channels[0].length;
    }

    /** Returns the samples of one channel, counted from 0: the array itself, not a copy. */
    public float[] channel(int index) {
        return channels[index];
    }

    /** Returns the samples as [channel][frame]: the channels' own arrays, not copies. */
    public float[][] channels() {
        return channels.clone();
    }

    @Override
    public Audio read(long start, int count) {
        int from = (int) Objects.checkFromIndexSize(start, count, frames());
        float[][] piece = new float[channels.length][];
        for (int c = 0; c < piece.length; c++) {
            piece[c] = Arrays.copyOfRange(channels[c], from, from + count);
        }
        return new Audio(sampleRate, piece);
    }

    @Override
    public String toString() {
        return "Audio[" + channelCount() + " x " + length() + " at " + sampleRate + " Hz]";
    }
}
