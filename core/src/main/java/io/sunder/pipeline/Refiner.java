package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import java.util.List;
import java.util.Map;

/** A stage that follows the estimate of each block's images, whichever model made it. Threads share it. */
interface Refiner {
    /** Changes the block's tracks, which are its images and residual, in place. */
    void refine(Block block, Map<Track, Audio> tracks, Job job);

    /** Returns about how much memory it needs for blocks of {@code length} samples. */
    default long bytes(int length) {
        return 0;
    }

    /** Returns its time, in that of an estimate. */
    default double cost() {
        return 0;
    }

    /** Says what only all blocks together can show. */
    default void conclude(Listener listener) {}

    /** Returns the sources' tracks. */
    static List<Audio> images(Map<Track, Audio> tracks) {
        return tracks.entrySet().stream()
                .filter(track -> track.getKey().kind() == Track.Kind.SOURCE)
                .map(Map.Entry::getValue)
                .toList();
    }
}
