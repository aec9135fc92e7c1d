package io.sunder.method;

import io.sunder.audio.Filters;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import java.util.List;

/**
 * A method for known filters. It sees one block at a time: the caller cuts the recording, joins the results, and scales
 * both the filters (to a mean energy of 1) and each block (to a mean square of 1; silent blocks never arrive).
 */
public interface FilterMethod extends Method {
    /**
     * Does the work that all blocks share, and refuses settings that do not suit these filters.
     *
     * @param filters to be taken as causal, since the caller shifts the result by their lead
     * @param length the number of samples in each block
     */
    BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers);

    /** Tells whether each source's filters are scaled on their own, so that their level says nothing of the source. */
    default boolean scalesEachSource() {
        return false;
    }

    /** Returns the names of the {@link Estimate#layers()} that these settings ask for. */
    default List<String> layers(Settings settings) {
        return List.of();
    }

    /** Separates blocks, one at a time. A block's result does not depend on those before it. */
    @FunctionalInterface
    interface BlockSolver {
        /** Separates {@code mixture}, [microphone][sample], which is an excerpt: what lies outside is unknown. */
        Estimate solve(float[][] mixture, Job job);
    }
}
