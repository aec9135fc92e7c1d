import org.jspecify.annotations.NullMarked;

/** From files to files: {@link io.sunder.run.SeparationJob} for one recording, {@link io.sunder.batch.Batch} for many. */
@NullMarked
module io.sunder.jobs {
    requires transitive io.sunder.formats;
    requires com.fasterxml.jackson.core;

    exports io.sunder.batch;
    exports io.sunder.run;

    uses io.sunder.batch.runner.Runner.Cluster;
}
