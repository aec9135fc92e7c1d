package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.diarise.Timeline;
import io.sunder.exec.Workers;
import java.util.List;
import java.util.Optional;

/**
 * What is known of a recording's sources, given or learnt from all of it. It holds for every block, which is why a source
 * keeps its track however long it is silent. Threads share it.
 */
public interface SourceModel {
    /** Plans the blocks of a recording of this length. */
    Blocks blocks(long frames);

    /** Returns about how much memory a separator holds for blocks of {@code length} samples. */
    long bytes(int length);

    /** Returns a separator for blocks of {@code length} samples. Blocks that run at once have one each. */
    BlockSeparator separator(int length, Workers workers);

    /** Returns the sources' filters, if the model has any. */
    Optional<Filters> filters();

    /** Returns filters that show, if nothing else, how loud each source is at each microphone. */
    default Filters channelGains() {
        return filters().orElseThrow();
    }

    /** Returns when each source was taken to sound, once all blocks are done; or nothing, if that was always. */
    default Optional<List<Timeline>> turns() {
        return Optional.empty();
    }
}
