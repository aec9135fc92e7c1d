import org.jspecify.annotations.NullMarked;

/** Audio, filter and label files. */
@NullMarked
module io.sunder.formats {
    requires transitive io.sunder.core;
    requires io.jhdf;

    // jHDF is an automatic module, so it cannot ask for these itself.
    requires com.ning.compress.lzf;
    requires org.apache.commons.lang3;
    requires org.slf4j;

    exports io.sunder.io;
}
