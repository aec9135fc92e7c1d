package io.sunder.audio;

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

    /** Returns the duration. */
    default double seconds() {
        return (double) frames() / sampleRate();
    }
}
