package io.sunder.io.pcm;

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

    /** Fills {@code into[i][0..count)} with channel {@code channels[i]} from frame {@code start} on. */
    void read(long start, int count, int[] channels, float[][] into);

    @Override
    void close();
}
