package io.sunder.audio;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is known of a recording besides its samples: its filters, its solos, the number of its sources, or nothing. */
public final class Cue {
    private static final Cue NONE = new Cue(null, null, OptionalInt.empty());

    private final @Nullable Filters filters;
    private final @Nullable Solos solos;
    private final OptionalInt sourceCount;

    private Cue(@Nullable Filters filters, @Nullable Solos solos, OptionalInt sourceCount) {
        this.filters = filters;
        this.solos = solos;
        this.sourceCount = sourceCount;
    }

    /** The room's impulse responses are known. */
    public static Cue of(Filters filters) {
        return new Cue(filters, null, OptionalInt.of(filters.sourceCount()));
    }

    /** Each source is heard alone somewhere. */
    public static Cue of(Solos solos) {
        return new Cue(null, solos, OptionalInt.of(solos.names().size()));
    }

    /** Only the number of sources is known. */
    public static Cue ofSources(int count) {
        return new Cue(null, null, OptionalInt.of(count));
    }

    /** Nothing is known, so the sources are to be counted. */
    public static Cue none() {
        return NONE;
    }

    /** Returns the filters, if they are the cue. */
    public Optional<Filters> filters() {
        return Optional.ofNullable(filters);
    }

    /** Returns the solos, if they are the cue. */
    public Optional<Solos> solos() {
        return Optional.ofNullable(solos);
    }

    /** Returns the number of sources, which every cue but {@link #none()} tells. */
    public OptionalInt sourceCount() {
        return sourceCount;
    }

    /** Returns the names that the sources' tracks will have; none if the sources are yet to be counted. */
    public List<String> names() {
        if (filters != null) {
            return filters.names();
        }
        if (solos != null) {
            return solos.names();
        }
        return IntStream.rangeClosed(1, sourceCount.orElse(0))
                .mapToObj(n -> "source-" + n)
                .toList();
    }
}
