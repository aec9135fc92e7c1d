package io.sunder.audio;

import java.util.List;
import java.util.OptionalDouble;

/**
 * A part of a recording that may have a start, a length, a rate and a clock of its own, such as one of several files.
 *
 * @param name what messages call it
 * @param sound all that it recorded
 * @param channels for each of its channels, the channel of the recording that it is
 * @param start the second of {@code sound} at which the recording starts, if all recorders were started together
 * @param stampedStart the same by the recorders' time stamps, if they have any
 */
public record Recorder(
        String name, Recording sound, List<Integer> channels, double start, OptionalDouble stampedStart) {
    /** Copies the list. */
    public Recorder {
        channels = List.copyOf(channels);
    }
}
