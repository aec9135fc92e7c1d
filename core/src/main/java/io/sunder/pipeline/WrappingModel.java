package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import java.util.Optional;

/** A model that does something to each block before or after another, and is otherwise that one. */
interface WrappingModel extends SourceModel {
    SourceModel inner();

    @Override
    default Blocks blocks(long frames) {
        return inner().blocks(frames);
    }

    @Override
    default long bytes(int length) {
        return inner().bytes(length);
    }

    @Override
    default Optional<Filters> filters() {
        return inner().filters();
    }

    @Override
    default Filters balance() {
        return inner().balance();
    }

    @Override
    default void conclude(Listener listener) {
        inner().conclude(listener);
    }
}
