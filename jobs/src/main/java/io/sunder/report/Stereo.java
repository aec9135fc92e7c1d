package io.sunder.report;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;

/**
 * A recording as a browser plays it, times a gain. Beyond two channels, the odd ones make the left and the even ones
 * the right, so that a source near any microphone is heard.
 */
public record Stereo(Recording whole, float gain) implements Recording {
    /** Browsers clip above full scale, and cannot amplify a file. */
    private static final float QUIETEST_PEAK = 0.02f;

    private static final float GOOD_PEAK = 0.9f;

    /** Returns the gain at which sound with this peak can be heard: 1 unless it is very faint or would clip. */
    public static float gainFor(float peak) {
        return peak > 1 || (peak > Float.MIN_NORMAL && peak < QUIETEST_PEAK) ? GOOD_PEAK / peak : 1;
    }

    @Override
    public int sampleRate() {
        return whole.sampleRate();
    }

    @Override
    public int channelCount() {
        return Math.min(2, whole.channelCount());
    }

    @Override
    public long frames() {
        return whole.frames();
    }

    @Override
    public Audio read(long start, int count) {
        Audio piece = whole.read(start, count);
        if (gain == 1 && piece.channelCount() <= 2) {
            return piece;
        }
        float[][] sides = new float[channelCount()][count];
        for (int c = 0; c < piece.channelCount(); c++) {
            int sharing = (piece.channelCount() + 1 - c % 2) / 2;
            float[] side = sides[c % 2], samples = piece.channel(c);
            for (int i = 0; i < count; i++) {
                side[i] += gain / sharing * samples[i];
            }
        }
        return Audio.of(sampleRate(), sides);
    }
}
