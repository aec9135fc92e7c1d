package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.run.Failures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * A batch's output folder, kept so that a run may be killed between any two steps. Only this class gives files their
 * final names, each by one rename, and a row counts as done only once its receipt says so.
 *
 * <pre>
 * ID/NAME.wav         the tracks
 * .sunder/ID.json     the receipt
 * .sunder/work/ID/    attempts under way, or left by a run that was killed
 * </pre>
 */
final class Ledger {
    private final Storage storage;
    private final String folder;
    private final String receipts;
    private final String work;

    Ledger(Storage storage, String folder) {
        this.storage = storage;
        this.folder = folder;
        this.receipts = storage.resolve(folder, ".sunder");
        this.work = storage.resolve(receipts, "work");
    }

    /** Clears away what earlier runs of this shard left unfinished, and checks that the folder can be written. */
    void open(Shard shard) {
        try {
            storage.write(draft(shard), new byte[0]);
            storage.delete(draft(shard));
            for (Storage.Entry left : storage.list(work)) {
                if (left.folder() && shard.owns(left.name())) {
                    storage.delete(workFolder(left.name()));
                }
            }
        } catch (IOException e) {
            throw Failures.unwritable(folder, e);
        }
    }

    /** Returns a place where only this shard drafts a file. */
    String draft(Shard shard) {
        return storage.resolve(work, ".shard-" + shard.index() + "-of-" + shard.count());
    }

    String workFolder(String id) {
        return storage.resolve(work, id);
    }

    String location(String name) {
        return storage.resolve(folder, name);
    }

    private String location(String id, String name) {
        return storage.resolve(location(id), name);
    }

    Receipt receipt(String id) throws IOException {
        String file = storage.resolve(receipts, id + ".json");
        Optional<byte[]> stored = storage.read(file);
        return stored.isEmpty() ? Receipt.NONE : Receipt.parse(new String(stored.get(), StandardCharsets.UTF_8), file);
    }

    private void store(String id, Receipt receipt) throws IOException {
        String draft = storage.resolve(workFolder(id), "receipt");
        storage.write(draft, receipt.json().getBytes(StandardCharsets.UTF_8));
        storage.rename(draft, storage.resolve(receipts, id + ".json"));
    }

    /** Returns whether the row was done from these very inputs, and all its files are still there. */
    boolean isFinished(Row row, String inputs) throws IOException {
        Receipt receipt = receipt(row.id());
        if (!receipt.status().equals(Receipt.DONE)
                || !receipt.call().equals(row.call())
                || !receipt.inputs().equals(inputs)) {
            return false;
        }
        for (Map.Entry<String, Long> file : receipt.files().entrySet()) {
            Optional<Storage.Entry> found = storage.find(location(row.id(), file.getKey()));
            if (found.isEmpty() || found.get().size() != file.getValue()) {
                return false;
            }
        }
        return true;
    }

    /** Refuses, before the long work, a new row whose folder holds tracks from elsewhere. */
    void checkUnused(Row row, Guard guard) throws IOException {
        if (storage.find(location(row.id())).filter(entry -> !entry.folder()).isPresent()) {
            throw new InputException(location(row.id()) + " is a file where a folder must go; move it.");
        }
        if (receipt(row.id()).files().isEmpty()) {
            for (Storage.Entry entry : storage.list(location(row.id()))) {
                String file = location(row.id(), entry.name());
                if (entry.name().endsWith(".wav") && !guard.isInput(file)) {
                    guard.checkReplaceable(file, false);
                }
            }
        }
    }

    /** Records an attempt, puts its files in place if it worked, and returns what came of the row in the end. */
    Result commit(Row row, String inputs, Result attempt, Guard guard) throws IOException {
        Map<String, Long> owned = new TreeMap<>(receipt(row.id()).files());
        Result result = attempt;
        if (attempt.status() == Result.Status.DONE) {
            try {
                publish(row.id(), attempt, owned, guard);
            } catch (InputException | IOException e) {
                result = Result.of(row.id(), e, attempt.seconds());
            }
        }
        store(row.id(), Receipt.of(result, row.call(), inputs, owned));
        storage.delete(workFolder(row.id()));
        return result;
    }

    /** Keeps {@code owned} true at every step, and stores it before any new file appears. */
    private void publish(String id, Result attempt, Map<String, Long> owned, Guard guard) throws IOException {
        Set<String> names = attempt.files().keySet();
        for (String name : names) {
            guard.checkReplaceable(location(id, name), owned.containsKey(name));
        }
        owned.putAll(attempt.files());
        store(id, new Receipt(Receipt.PENDING, "", "", owned, Map.of(), ""));
        for (String name : List.copyOf(owned.keySet())) {
            if (names.contains(name)) {
                storage.rename(storage.resolve(attempt.folder(), name), location(id, name));
            } else {
                if (!guard.isInput(location(id, name))) {
                    storage.delete(location(id, name));
                }
                owned.remove(name);
            }
        }
    }
}
