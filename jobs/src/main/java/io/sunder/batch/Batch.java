package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.run.OutputFolder;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;

/** One run over a manifest: checks it, has a runner attempt the rows that are not finished, and keeps the ledger. */
public final class Batch {
    /**
     * What a run came to.
     *
     * @param failures a line for each row that failed, in the manifest's order
     * @param inputToBlame whether every failure was the input's fault
     */
    public record Tally(int done, int skipped, List<String> failures, boolean inputToBlame, String summary) {}

    /** A task, and the fingerprint of its input files from before it ran. */
    private record Planned(Task task, String inputs) {}

    private final Storage storage;
    private final Ledger ledger;
    private final Shard shard;
    private final boolean force;
    private final Listener listener;
    private final Map<String, Planned> plan = new LinkedHashMap<>();
    private final Map<Integer, String> failures = new TreeMap<>();
    private boolean inputToBlame = true;
    private int skipped;
    private int ended;
    private long bytesPlanned;
    private long bytesEnded;

    /** With {@code force}, finished rows are done again, and files that no batch wrote may be replaced. */
    public Batch(Storage storage, String folder, Shard shard, boolean force, Listener listener) {
        this.storage = storage;
        this.ledger = new Ledger(storage, folder);
        this.shard = shard;
        this.force = force;
        this.listener = listener;
    }

    public Tally run(String manifest, Recipe recipe, Runner runner) throws IOException {
        Problems problems = new Problems(manifest);
        List<Row> rows = Manifest.read(storage, manifest, recipe, problems, listener);
        List<String> inputs = new ArrayList<>(List.of(manifest));
        rows.forEach(row -> inputs.addAll(row.inputs()));
        Guard guard = new Guard(storage, inputs, force);
        for (Row row : rows) {
            try {
                if (shard.owns(row.id())) {
                    plan(row, guard);
                }
            } catch (InputException e) {
                problems.add(row.number(), row.id(), String.valueOf(e.getMessage()));
            }
        }
        problems.refuseIfAny();
        checkSummary(manifest);
        ledger.open(shard);
        if (!plan.isEmpty()) {
            listener.progress(0);
            runner.run(longestFirst(), result -> commit(result, guard));
        }
        Summary.write(storage, ledger, rows, shard);
        return new Tally(
                ended - failures.size(),
                skipped,
                List.copyOf(failures.values()),
                inputToBlame,
                ledger.location(Summary.FILE));
    }

    private void plan(Row row, Guard guard) throws IOException {
        StringBuilder stamps = new StringBuilder();
        long bytes = 1;
        for (String input : row.inputs()) {
            Storage.Entry entry = storage.find(input)
                    .orElseThrow(() -> new InputException(
                            input + " does not exist; check the path, which is relative to the manifest."));
            for (Storage.Entry file : entry.folder() ? storage.list(input) : List.of(entry)) {
                stamps.append(file.name() + "/" + file.size() + "/" + file.modified() + "\n");
            }
            bytes += row.mixture().contains(input) ? entry.size() : 0;
        }
        String inputs = Digest.of(stamps.toString());
        if (!force && ledger.isFinished(row, inputs)) {
            skipped++;
            return;
        }
        ledger.checkUnused(row, guard);
        plan.put(row.id(), new Planned(new Task(row, ledger.workFolder(row.id()), bytes), inputs));
        bytesPlanned += bytes;
    }

    private void checkSummary(String manifest) throws IOException {
        String file = ledger.location(Summary.FILE);
        if (storage.find(file).isPresent()) {
            Optional<byte[]> content = storage.read(file);
            boolean own = content.isEmpty()
                    || new String(content.get(), StandardCharsets.UTF_8).startsWith("id,status,seconds,");
            new Guard(storage, List.of(manifest), force).checkReplaceable(file, own);
        }
    }

    /** The long rows go first, so that none is left running alone at the end. */
    private List<Task> longestFirst() {
        return plan.values().stream()
                .map(Planned::task)
                .sorted(Comparator.comparingLong(Task::bytes).reversed())
                .toList();
    }

    private void commit(Result attempt, Guard guard) {
        if (OutputFolder.interrupted()) {
            throw new CancellationException("The batch was stopped.");
        }
        Planned planned = Objects.requireNonNull(plan.get(attempt.id()));
        Result result;
        try {
            result = ledger.commit(planned.task().row(), planned.inputs(), attempt, guard);
        } catch (IOException e) {
            // Without receipts nothing can be finished, so there is no sense in going on.
            throw new UncheckedIOException(e);
        }
        count(planned.task(), result);
    }

    private synchronized void count(Task task, Result result) {
        ended++;
        bytesEnded += task.bytes();
        String place = "[" + ended + "/" + plan.size() + "] " + result.id();
        if (result.status() == Result.Status.DONE) {
            listener.note(String.format(Locale.ROOT, "%s: done in %.1f s", place, result.seconds()));
            if (!result.message().isEmpty()) {
                listener.warn(task.row().label() + ": " + result.message());
            }
        } else {
            listener.note(place + ": failed");
            failures.put(task.row().number(), task.row().label() + ": " + result.message());
            inputToBlame &= result.status() == Result.Status.REFUSED;
        }
        listener.progress((double) bytesEnded / bytesPlanned);
    }
}
