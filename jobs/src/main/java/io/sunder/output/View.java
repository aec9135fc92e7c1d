package io.sunder.output;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import java.util.Arrays;

/** The first {@code channelCount} channels of a recording, times a gain. */
public record View(Recording whole, int channelCount, float gain) implements Recording {
    @Override
    public int sampleRate() {
        return whole.sampleRate();
    }

    @Override
    public long frames() {
        return whole.frames();
    }

    @Override
    public Audio read(long start, int count) {
        float[][] channels = Arrays.copyOf(whole.read(start, count).channels(), channelCount);
        for (float[] samples : channels) {
            for (int i = 0; i < samples.length; i++) {
                samples[i] *= gain;
            }
        }
        return Audio.of(sampleRate(), channels);
    }
}
