package io.sunder.spark;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.batch.runner.Attempt;
import io.sunder.batch.runner.RowTask;
import io.sunder.batch.runner.Storage;
import io.sunder.output.Failures;
import io.sunder.run.internal.JobRun;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * One row on the cluster: a single task, or for a long recording with known filters a task that cuts it, one for each
 * piece, and one that joins them. Every attempt at a task writes to a new folder and returns its name, and Spark passes
 * on one attempt's result; so retried and speculative attempts never touch each other's files.
 *
 * @param pieceSeconds about how much of a long recording one task separates
 */
record RowJob(RowTask task, Broadcast<SerializableConfiguration> hadoop, double pieceSeconds) implements Serializable {
    /** What the first task gives: the row's result, or the pieces that it was cut into. */
    private record Start(@Nullable Attempt result, List<Piece> pieces) implements Serializable {}

    /** Runs on the driver. */
    Attempt run(JavaSparkContext spark) {
        Start start = each(spark, List.of(task), unused -> start()).get(0);
        if (start.result() != null) {
            return start.result();
        }
        List<Piece.Separated> parts =
                each(spark, start.pieces(), piece -> piece.separate(task, storage(), threads(), new Killable()));
        return each(spark, List.of(task), unused -> join(parts))
                .get(0)
                .plusSeconds(
                        parts.stream().mapToDouble(Piece.Separated::seconds).sum());
    }

    private static <T, R> List<R> each(JavaSparkContext spark, List<T> items, Function<T, R> work) {
        return List.copyOf(spark.parallelize(items, items.size()).map(work).collect());
    }

    private Start start() throws IOException {
        try {
            List<Piece> pieces = Piece.cut(task, storage(), pieceSeconds);
            if (!pieces.isEmpty()) {
                return new Start(null, pieces);
            }
        } catch (InputException refused) {
            // The attempt below meets the same fault, and reports it as a run on one machine would.
        }
        return new Start(settled(task.attempt(storage(), threads(), new Killable(), JobRun.HERE)), List.of());
    }

    private Attempt join(List<Piece.Separated> parts) throws IOException {
        Storage storage = storage();
        return settled(task.attempt(
                storage, threads(), new Killable(), new Joining(task.row().recipe(), parts, storage)));
    }

    /** Only a fault of the input is final; for any other, or on an executor that is closing, Spark should try again. */
    private static Attempt settled(Attempt result) {
        if (result.status() == Attempt.Status.FAILED
                || (result.status() == Attempt.Status.REFUSED && Failures.shuttingDown())) {
            throw new Failures.Explained(result.message());
        }
        return result;
    }

    private Storage storage() {
        return new HadoopStorage(hadoop.value().value());
    }

    @SuppressWarnings("deprecation") // Its successor is missing from the earlier releases that clusters run.
    private static int threads() {
        return TaskContext.get().cpus();
    }

    /** Ends the work when Spark kills the task, as it does once another attempt has won. */
    private static final class Killable implements Listener {
        private final TaskContext context = TaskContext.get();

        @Override
        public boolean cancelled() {
            return context.isInterrupted();
        }
    }
}
