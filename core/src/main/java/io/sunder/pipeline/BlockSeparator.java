package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import java.util.Map;

/** Separates blocks, one at a time. A block's result does not depend on those before it. */
@FunctionalInterface
public interface BlockSeparator {
    /** Returns the block's tracks in their final order, each as long as the block and at its level. */
    Map<Track, Audio> separate(Block block, Job job);
}
