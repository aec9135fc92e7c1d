package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.batch.runner.Attempt;
import io.sunder.batch.runner.ManifestRow;
import io.sunder.batch.runner.RowTask;
import io.sunder.batch.runner.Runner;
import io.sunder.batch.runner.Storage;
import io.sunder.corpus.ResultManifests;
import io.sunder.output.Failures;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;

/** One run over a manifest: checks it, has a runner attempt the rows that are not finished, and keeps the ledger. */
final class BatchRun {
    /** A task, and the fingerprint of its input files from before it ran. */
    private record Planned(RowTask task, String inputs) {}

    /** The names, sizes and times of an input's files, and its own size. */
    private record Stamp(String text, long bytes) {}

    private final Storage storage;
    private final Ledger ledger;
    private final Shard shard;
    private final boolean force;
    private final Listener listener;
    private final Map<String, Planned> plan = new HashMap<>();
    private final Map<Integer, String> failures = new TreeMap<>();
    private boolean inputToBlame = true;

    private int ended;
    private long bytesPlanned;
    private long bytesEnded;

    /** With {@code force}, finished rows are done again, and files that no batch wrote may be replaced. */
    BatchRun(Storage storage, String folder, Shard shard, boolean force, Listener listener) {
        this.storage = storage;
        this.ledger = new Ledger(storage, folder);
        this.shard = shard;
        this.force = force;
        this.listener = listener;
    }

    BatchOutcome run(String manifest, Recipe recipe, Runner runner) throws IOException {
        return run(manifest, Optional.empty(), recipe, runner);
    }

    /** @param labels those that serve all rows */
    BatchOutcome run(String manifest, Optional<String> labels, Recipe recipe, Runner runner) throws IOException {
        Problems problems = new Problems(manifest);
        ManifestFiles files = ManifestFiles.read(storage, manifest, labels, problems, listener);
        List<ManifestRow> rows = Manifest.rows(storage, files, recipe, problems);
        List<String> inputs = new ArrayList<>(files.locations);
        rows.forEach(row -> inputs.addAll(row.inputs()));
        Guard guard = new Guard(storage, inputs, force);
        List<ManifestRow> own =
                rows.stream().filter(row -> shard.owns(row.id())).toList();
        plan(own, guard, problems);
        problems.refuseIfAny();
        files.labels().check(listener);
        checkSummary(files.locations);
        UtteranceLists lists = new UtteranceLists(storage, ledger, shard, recipe.utterances());
        lists.check(guard);
        if (recipe.utterances()) {
            ResultManifests.remark(recipe.format()).ifPresent(listener::note);
        }
        ledger.open(shard);
        if (!plan.isEmpty()) {
            listener.progress(0);
            runner.run(longestFirst(), result -> commit(result, guard));
        }
        Summary.write(storage, ledger, rows, shard, done -> lists.update(done, guard));
        return new BatchOutcome(
                ended - failures.size(),
                own.size() - plan.size(),
                List.copyOf(failures.values()),
                inputToBlame,
                ledger.location(Summary.FILE));
    }

    private void plan(List<ManifestRow> rows, Guard guard, Problems problems) throws IOException {
        ledger.survey();
        Map<String, Optional<Stamp>> stamps = Requests.each(
                rows.stream().flatMap(row -> row.inputs().stream()).toList(), this::stamp);
        Map<ManifestRow, Optional<Planned>> needed = Requests.each(rows, row -> {
            try {
                return plan(row, stamps, guard);
            } catch (InputException e) {
                problems.add(row.number(), row.id(), String.valueOf(e.getMessage()));
                return Optional.empty();
            }
        });
        needed.forEach((row, planned) -> planned.ifPresent(it -> {
            plan.put(row.id(), it);
            bytesPlanned += it.task().bytes();
        }));
    }

    private Optional<Stamp> stamp(String input) throws IOException {
        Optional<Storage.Entry> found = storage.find(input);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        StringBuilder text = new StringBuilder();
        for (Storage.Entry file : found.get().folder() ? storage.list(input) : List.of(found.get())) {
            text.append(file.name() + "/" + file.size() + "/" + file.modified() + "\n");
        }
        return Optional.of(new Stamp(text.toString(), found.get().size()));
    }

    /** Returns nothing for a row that is finished. */
    private Optional<Planned> plan(ManifestRow row, Map<String, Optional<Stamp>> stamps, Guard guard)
            throws IOException {
        StringBuilder text = new StringBuilder();
        long bytes = 1;
        for (String input : row.inputs()) {
            Stamp stamp = stamps.getOrDefault(input, Optional.empty())
                    .orElseThrow(() -> new InputException(
                            input + " does not exist; check the path, which is relative to the manifest."));
            text.append(stamp.text());
            bytes += row.mixture().contains(input) ? stamp.bytes() : 0;
        }
        String inputs = Fingerprint.of(text.toString());
        if (!force && ledger.isFinished(row, inputs)) {
            return Optional.empty();
        }
        ledger.checkUnused(row, guard);
        return Optional.of(new Planned(new RowTask(row, ledger.workFolder(row.id()), bytes), inputs));
    }

    private void checkSummary(List<String> manifests) throws IOException {
        String file = ledger.location(Summary.FILE);
        if (storage.find(file).isPresent()) {
            Optional<byte[]> content = storage.read(file);
            boolean own = content.isEmpty()
                    || new String(content.get(), StandardCharsets.UTF_8).startsWith("id,status,seconds,");
            new Guard(storage, manifests, force).checkReplaceable(file, own);
        }
    }

    /** The long rows go first, so that none is left running alone at the end. */
    private List<RowTask> longestFirst() {
        return plan.values().stream()
                .map(Planned::task)
                .sorted(Comparator.comparingLong(RowTask::bytes)
                        .reversed()
                        .thenComparingInt(task -> task.row().number()))
                .toList();
    }

    private void commit(Attempt attempt, Guard guard) {
        if (Failures.shuttingDown() || listener.cancelled()) {
            throw new CancellationException("The batch was stopped.");
        }
        Planned planned = Objects.requireNonNull(plan.get(attempt.id()));
        Attempt result;
        try {
            result = ledger.commit(planned.task().row(), planned.inputs(), attempt, guard);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        count(planned.task(), result);
    }

    private synchronized void count(RowTask task, Attempt result) {
        ended++;
        bytesEnded += task.bytes();
        String place = "[" + ended + "/" + plan.size() + "] " + result.id();
        if (result.status() == Attempt.Status.DONE) {
            listener.note(String.format(Locale.ROOT, "%s: done in %.1f s", place, result.seconds()));
            if (!result.message().isEmpty()) {
                listener.warn(task.row().label() + ": " + result.message());
            }
        } else {
            listener.note(place + ": failed");
            failures.put(task.row().number(), task.row().label() + ": " + result.message());
            inputToBlame &= result.status() == Attempt.Status.REFUSED;
        }
        listener.progress((double) bytesEnded / bytesPlanned);
    }
}
