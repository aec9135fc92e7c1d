package io.sunder.batch.runner;

import io.sunder.audio.Cue;
import io.sunder.audio.Listener;
import io.sunder.output.Failures;
import io.sunder.report.RunResult;
import io.sunder.report.TrackScores;
import io.sunder.run.Inputs;
import io.sunder.run.internal.JobRun;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;

/**
 * A row to be separated, anywhere and any number of times at once. Each attempt writes only to a new folder of its own
 * under {@code workFolder}; the ledger then gives one attempt's files their final names.
 *
 * @param bytes the size of the mixture, as a guide to how long it takes
 */
public record RowTask(ManifestRow row, String workFolder, long bytes) implements Serializable {
    /** Returns the location of a folder that no other attempt uses. */
    public String newFolder(Storage storage) {
        return storage.resolve(workFolder, UUID.randomUUID().toString());
    }

    /** Makes one attempt. A failure of any kind is a result too. */
    public Attempt attempt(Storage storage, int threads, Listener listener, JobRun.Separating step) throws IOException {
        return attempt(storage, threads, listener, step, 1);
    }

    /** @param allThreads those that share the heap, if the user can choose fewer */
    Attempt attempt(Storage storage, int threads, Listener listener, JobRun.Separating step, int allThreads)
            throws IOException {
        long start = System.nanoTime();
        try (Scratch scratch = new Scratch(storage)) {
            try {
                String folder = newFolder(storage);
                Path outbox = scratch.outbox(folder);
                Inputs inputs = inputs(scratch).withReferences(scratch.fetch(row.references()));
                RunResult result =
                        new JobRun(inputs, row.recipe(), false, threads, listener, row.entry()).run(outbox, step);
                return new Attempt(
                        row.id(),
                        Attempt.Status.DONE,
                        folder,
                        scratch.deliverAll(outbox, folder),
                        (System.nanoTime() - start) * 1e-9,
                        result.mixture().seconds(),
                        result.scores().mean().map(TrackScores.Line::figures).orElse(Map.of()),
                        scratch.inUsersTerms(String.join(" ", result.journal().warnings())));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                String message = e instanceof OutOfMemoryError
                        ? Failures.outOfMemory(allThreads)
                        : scratch.inUsersTerms(Failures.describe(e));
                return Attempt.failed(row.id(), e, message, (System.nanoTime() - start) * 1e-9);
            }
        }
    }

    /** Fetches the row's mixture and cue. */
    private Inputs inputs(Scratch scratch) throws IOException {
        Inputs inputs = Inputs.of(scratch.fetch(row.mixture()))
                .withChannels(
                        row.channels().stream().mapToInt(Integer::intValue).toArray());
        if (!row.filters().isEmpty()) {
            return inputs.withFilters(scratch.fetch(row.filters()));
        }
        if (!row.solos().isEmpty()) {
            return inputs.withLabels(scratch.fetch(row.solos().get(0)));
        }
        return row.sources() == 0 ? inputs : inputs.withCue(Cue.ofSources(row.sources()));
    }
}
