package io.sunder.batch.runner;

import io.sunder.audio.Listener;
import io.sunder.exec.Workers;
import io.sunder.run.internal.JobRun;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;

/** Runs rows side by side, which keeps threads busier than sharing each row out among them. */
public record LocalRunner(Storage storage, int threads, Listener canceller) implements Runner {
    @Override
    public void run(List<RowTask> tasks, Consumer<Attempt> results) {
        long bytes = tasks.stream().mapToLong(RowTask::bytes).sum();
        int large = 0;
        // A row that is more than one thread's share of what is left would leave the others idle; it gets them all.
        for (; large < tasks.size() && tasks.get(large).bytes() * threads > bytes; large++) {
            run(tasks.get(large), threads, results);
            bytes -= tasks.get(large).bytes();
        }
        List<RowTask> rest = tasks.subList(large, tasks.size());
        try (Workers workers = Workers.of(threads)) {
            workers.forEach(rest.size(), (n, worker) -> run(rest.get(n), 1, results));
        }
    }

    private void run(RowTask task, int share, Consumer<Attempt> results) {
        try {
            Listener silent = new Listener() {
                @Override
                public boolean cancelled() {
                    return canceller.cancelled();
                }
            };
            results.accept(task.attempt(storage, share, silent, JobRun.HERE, threads));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
