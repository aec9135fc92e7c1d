package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.linalg.Rows;
import io.sunder.repair.Stretch;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stretch of a recording that is separated in one piece.
 *
 * @param start the place of its first sample in the recording
 * @param inputs for each channel its index in the user's recording, by which messages name it
 * @param present the channels whose recorders run; the others hold zeros
 */
public record Block(long start, Audio samples, List<Integer> inputs, List<Integer> present) {
    /** Takes all channels as the user gave them. */
    public Block(long start, Audio samples) {
        this(start, samples, all(samples));
    }

    Block(long start, Audio samples, List<Integer> inputs) {
        this(start, samples, inputs, all(samples));
    }

    private static List<Integer> all(Audio samples) {
        return IntStream.range(0, samples.channelCount()).boxed().toList();
    }

    /** Returns this block with only some channels present, and digital silence outside a stretch of the recording. */
    Block only(List<Integer> channels, Stretch stretch) {
        Audio some = samples.read(0, samples.length());
        for (int c = 0; c < some.channelCount(); c++) {
            (channels.contains(c) ? stretch : new Stretch(0, 0)).isolate(some.channel(c), start);
        }
        return new Block(start, some, inputs, channels);
    }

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
