package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.linalg.Rows;

/**
 * A stretch of a recording that is separated in one piece.
 *
 * @param start the place of its first sample in the recording
 */
public record Block(long start, Audio samples) {
    /** Returns what {@code images}, [source][microphone][sample], leave of the block. */
    public Audio less(float[][][] images) {
        Audio rest = samples.read(0, samples.length());
        for (float[][] image : images) {
            for (int m = 0; m < image.length; m++) {
                Rows.addScaled(rest.channel(m), -1, image[m]);
            }
        }
        return rest;
    }
}
