package io.sunder.blind;

import io.sunder.kernel.Job;
import io.sunder.kernel.Workers;
import java.util.function.Function;

/** Bounds the threads that learn: each holds several whole signals, and there is work for only a few. */
final class SmallTeam {
    private static final int MOST_THREADS = 6;

    private SmallTeam() {}

    static Lesson run(Job job, Function<Job, Lesson> work) {
        if (job.workers().count() <= MOST_THREADS) {
            return work.apply(job);
        }
        try (Workers few = Workers.of(MOST_THREADS)) {
            return work.apply(new Job(few, job.listener(), job.from(), job.to()));
        }
    }
}
