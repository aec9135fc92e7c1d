package io.sunder.audio;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One result of a separation: its name, and what it holds. */
public record Track(String name, Kind kind) implements Serializable {
    /** The mixture less the sources' images. */
    public static final Track RESIDUAL = new Track("residual", Kind.RESIDUAL);

    /** What a track holds. A later release may add kinds. */
    public enum Kind {
        /** One source. */
        SOURCE,
        /** A part of one source, such as its tonal layer. */
        LAYER,
        /** What belongs to no source: noise, and whatever the model could not explain. */
        RESIDUAL
    }

    /** Returns the track of the source with this name. */
    public static Track source(String name) {
        return new Track(name, Kind.SOURCE);
    }

    // Written out, since linking a record's own methods takes Java 20 ms of every run.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Track track && name.equals(track.name) && kind == track.kind;
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + kind.hashCode();
    }
}
