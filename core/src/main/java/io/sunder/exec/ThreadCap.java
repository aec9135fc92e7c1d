package io.sunder.exec;

import java.util.function.Function;

/** Bounds the threads that learn: each holds several whole signals, and there is work for only a few. */
public final class ThreadCap {
    private static final int MOST_THREADS = 6;

    private ThreadCap() {}

    public static <T> T run(Job job, Function<Job, T> work) {
        if (job.workers().count() <= MOST_THREADS) {
            return work.apply(job);
        }
        try (Workers few = Workers.of(MOST_THREADS)) {
            return work.apply(new Job(few, job.listener(), job.from(), job.to()));
        }
    }
}
