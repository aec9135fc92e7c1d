package io.sunder.audio;

/** Takes separated tracks a piece at a time. */
@FunctionalInterface
public interface TrackSink {
    /** Hears of a track and its kind. A separation announces all its tracks, in order, before the first piece. */
    default void begin(Track track) {}

    /**
     * Receives the next piece of a track. Tracks first appear in their final order, and each gets at least one piece.
     *
     * @param track the source's name, or that of a further track such as {@code residual}
     * @param piece samples that the sink may keep
     */
    void append(String track, Audio piece);
}
