import org.jspecify.annotations.NullMarked;

/** Audio, filter and label files. */
@NullMarked
module io.sunder.formats {
    requires transitive io.sunder.core;

    exports io.sunder.io;
}
