import org.jspecify.annotations.NullMarked;

/** Audio, filter and label files. */
@NullMarked
@SuppressWarnings("module") // sunder-jobs is built after this one.
module io.sunder.formats {
    requires transitive io.sunder.core;
    requires io.jhdf;

    // jHDF is an automatic module, so it cannot ask for these itself.
    requires com.ning.compress.lzf;
    requires org.apache.commons.lang3;
    requires org.slf4j;

    exports io.sunder.io;
    exports io.sunder.io.file to
            io.sunder.jobs;
    exports io.sunder.io.label to
            io.sunder.jobs;
    exports io.sunder.io.text to
            io.sunder.jobs;
}
