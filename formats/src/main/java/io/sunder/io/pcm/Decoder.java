package io.sunder.io.pcm;

import io.sunder.io.file.InputFile;
import java.util.OptionalLong;

/** The samples of one open audio file, readable in any order and from any thread. */
public interface Decoder extends AutoCloseable {
    int sampleRate();

    int channelCount();

    long frames();

    /** Returns whether samples are stored in floating point, and so may be infinite or NaN. */
    boolean isFloating();

    /** Returns the taps before time zero if this is a filter file that records them, otherwise 0. */
    default int lead() {
        return 0;
    }

    /** Returns the frames from midnight to the first one, if this is a broadcast WAV. */
    default OptionalLong timeReference() {
        return OptionalLong.empty();
    }

    /** Fills {@code into[i][0..count)} with channel {@code channels[i]} from frame {@code start} on. */
    void read(long start, int count, int[] channels, float[][] into);

    @Override
    void close();

    static String openEndWarning(InputFile file) {
        return file.path() + " does not state its length, as when it was piped or its recording was cut off. It is read"
                + " to its end; check that nothing is missing.";
    }

    static String surplusWarning(InputFile file) {
        return file.path() + " holds more bytes than its header accounts for, so it may be damaged. They are left out;"
                + " check that its end is not missing.";
    }
}
