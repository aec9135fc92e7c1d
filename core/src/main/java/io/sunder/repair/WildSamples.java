package io.sunder.repair;

import io.sunder.audio.Audio;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * A recording without the lone float samples that a damaged card leaves far beyond full scale. One of them can outweigh
 * minutes of sound. No microphone's click is so brief, since its converter rings.
 */
final class WildSamples implements Recording {
    private static final float BEYOND_FULL_SCALE = 1.5f;

    /** A wild sample is this many times as large as all but a few within {@link #REACH} samples. */
    private static final float STANDS_OUT = 20;

    private static final int REACH = 32;
    private static final int FEW = 4;

    private final Recording sound;

    /** The first that was met in each channel. */
    private final Map<Integer, Long> firsts = new ConcurrentSkipListMap<>();

    WildSamples(Recording sound) {
        this.sound = sound;
    }

    @Override
    public int sampleRate() {
        return sound.sampleRate();
    }

    @Override
    public int channelCount() {
        return sound.channelCount();
    }

    @Override
    public long frames() {
        return sound.frames();
    }

    @Override
    public Audio read(long start, int count) {
        Audio piece = sound.read(start, count);
        for (int m = 0; m < piece.channelCount(); m++) {
            float[] samples = piece.channel(m);
            for (int i = 0; i < count; i++) {
                float size = Math.abs(samples[i]);
                if (size > BEYOND_FULL_SCALE && Float.isFinite(size) && mayStandOut(samples, i)) {
                    samples[i] = mended(m, start + i);
                }
            }
        }
        return piece;
    }

    /** A quick test, for recordings whose full scale is not 1. */
    private static boolean mayStandOut(float[] samples, int i) {
        int rivals = 0;
        for (int k = Math.max(0, i - FEW); k <= Math.min(samples.length - 1, i + FEW) && rivals <= FEW; k++) {
            rivals += STANDS_OUT * Math.abs(samples[k]) > Math.abs(samples[i]) ? 1 : 0;
        }
        return rivals <= FEW;
    }

    /** Reads the neighbours again, so that the result does not depend on where a piece ends. */
    private float mended(int channel, long frame) {
        long from = Math.max(0, frame - REACH);
        float[] around = sound.read(from, (int) (Math.min(frames(), frame + REACH + 1) - from))
                .channel(channel);
        int at = (int) (frame - from);
        float[] sizes = new float[around.length];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.abs(around[i]);
        }
        Arrays.sort(sizes);
        float usual = sizes[Math.max(0, sizes.length - 1 - FEW)];
        if (usual == 0 || !(Math.abs(around[at]) > STANDS_OUT * usual)) {
            return around[at];
        }
        firsts.merge(channel, frame, Math::min);
        float before = around[Math.max(0, at - 1)], after = around[Math.min(around.length - 1, at + 1)];
        return (Math.max(-usual, Math.min(usual, before)) + Math.max(-usual, Math.min(usual, after))) / 2;
    }

    /** Warns of those that have been read. */
    void report(Listener listener) {
        firsts.forEach((channel, frame) -> listener.warn(String.format(
                Locale.ROOT,
                "Channel %d has a sample far beyond full scale at %.3f s, and perhaps more; they were replaced. Copy the"
                        + " file from its card again.",
                channel + 1,
                (double) frame / sampleRate())));
    }
}
