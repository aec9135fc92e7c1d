package io.sunder.run;

import io.sunder.audio.Listener;
import io.sunder.exec.Workers;
import io.sunder.io.SampleFormat;
import io.sunder.run.internal.BatchEntry;
import io.sunder.run.internal.JobRun;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Separates one recording from files into a folder, in memory that does not grow with its length. The outputs appear
 * whole and together or not at all, and never replace an input. Immutable: each {@code with} call returns a copy.
 */
public final class SeparationJob {
    private final JobRun job;

    private SeparationJob(Inputs inputs, Recipe recipe, boolean force, int threads, Listener listener) {
        job = new JobRun(inputs, recipe, force, threads, listener, BatchEntry.NONE);
    }

    /** Starts a job with a thread for each processor. */
    public static SeparationJob of(Inputs inputs, Recipe recipe) {
        return new SeparationJob(inputs, recipe, false, Runtime.getRuntime().availableProcessors(), Listener.NONE);
    }

    /** Lets outputs replace earlier files of the same names. */
    public SeparationJob withForce(boolean force) {
        return new SeparationJob(job.inputs(), job.recipe(), force, job.threads(), job.listener());
    }

    /** Sets the number of threads, on which the tracks do not depend. */
    public SeparationJob withThreads(int threads) {
        return new SeparationJob(job.inputs(), job.recipe(), job.force(), Workers.checked(threads), job.listener());
    }

    /** Sets who hears of progress, choices and warnings, and may cancel. */
    public SeparationJob withListener(Listener listener) {
        return new SeparationJob(job.inputs(), job.recipe(), job.force(), job.threads(), listener);
    }

    /**
     * Does the work. The folder is made if need be.
     *
     * @throws io.sunder.audio.InputException if an input is wrong, or an output cannot be written
     */
    public Outcome run(Path folder) throws IOException {
        return new Outcome(job, job.run(folder, JobRun.HERE));
    }

    /**
     * As {@link #run(Path)}, but copies the tracks of an earlier run if they are what this one would compute: if it
     * had the same {@link Inputs} object, wrote floats, and its recipe differs at most in names, format and further
     * files. Its tracks and the inputs must not have changed since.
     */
    public Outcome run(Path folder, Outcome earlier) throws IOException {
        boolean same = earlier.job.inputs().equals(job.inputs())
                && earlier.job.recipe().format() == SampleFormat.FLOAT_32
                && earlier.job.recipe().separation().equals(job.recipe().separation());
        return same ? new Outcome(job, job.run(folder, new Replay(earlier.result))) : run(folder);
    }
}
