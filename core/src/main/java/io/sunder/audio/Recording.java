package io.sunder.audio;

import java.util.List;

/** Multichannel sound that is read a piece at a time, so that it need not fit in memory. */
public interface Recording {
    /** Returns the samples per second of each channel. */
    int sampleRate();

    /** Returns the number of channels, at least one. */
    int channelCount();

    /** Returns the number of samples in each channel. */
    long frames();

    /** Returns a copy of {@code count} frames from {@code start} on, which must all lie within the recording. */
    Audio read(long start, int count);

    /**
     * Returns the parts that may be out of step with each other, or none if one recorder made all channels. {@link #read}
     * takes them as started together; separation finds their offsets and drifts.
     */
    default List<Recorder> recorders() {
        return List.of();
    }

    /** Returns the duration. */
    default double seconds() {
        return (double) frames() / sampleRate();
    }
}
