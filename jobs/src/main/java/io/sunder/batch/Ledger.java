package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.Attempt;
import io.sunder.batch.runner.ManifestRow;
import io.sunder.batch.runner.Storage;
import io.sunder.output.Failures;
import io.sunder.output.Leftovers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A batch's output folder, kept so that a run may be killed between any two steps. Only this class gives files their
 * final names, each by one rename, and a row counts as done only once its receipt says so.
 *
 * <pre>
 * ID/NAME.wav         the tracks
 * .sunder/ID.json     the receipt
 * .sunder/work/ID/    attempts under way, or left by a run that was killed
 * </pre>
 *
 * <p>On an object store a rename first deletes its target. So a new receipt is written whole as
 * {@code work/ID/receipt} before it is renamed, counts from then on, and is put in place before anything else of that
 * row is written.
 */
final class Ledger {
    private final Storage storage;
    private final String folder;
    private final String receipts;
    private final String work;

    /** The receipts of this shard's rows, which no other run changes. */
    private final Map<String, Receipt> own = new ConcurrentHashMap<>();

    /** What the last {@link #survey} found, so that no request asks for what is not there. */
    private Set<String> listed = Set.of();

    private List<Storage.Entry> unfinished = List.of();

    Ledger(Storage storage, String folder) {
        this.storage = storage;
        this.folder = folder;
        this.receipts = storage.resolve(folder, ".sunder");
        this.work = storage.resolve(receipts, "work");
    }

    /** Lists the receipts, the rows' folders and the unfinished work. */
    void survey() throws IOException {
        unfinished = storage.list(work);
        Set<String> names = new HashSet<>();
        unfinished.forEach(entry -> names.add(key(work, entry.name())));
        storage.list(receipts).forEach(entry -> names.add(key(receipts, entry.name())));
        storage.list(folder).forEach(entry -> names.add(key(folder, entry.name())));
        listed = names;
    }

    private static String key(String parent, String name) {
        return parent + "/" + Manifest.folded(name);
    }

    /** Clears away what earlier runs of this shard left unfinished, and checks that the folder can be written. */
    void open(Shard shard) {
        try {
            storage.write(draft(shard), new byte[0]);
            storage.delete(draft(shard));
        } catch (IOException e) {
            throw Failures.unwritable(folder, e);
        }
        List<String> left = unfinished.stream()
                .filter(entry -> entry.folder() && shard.owns(entry.name()))
                .map(Storage.Entry::name)
                .toList();
        Requests.each(left, id -> {
            if (!read(draftReceipt(id)).equals(Receipt.NONE)) {
                storage.rename(draftReceipt(id), finalReceipt(id));
            }
            storage.delete(workFolder(id));
            return id;
        });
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

    private String draftReceipt(String id) {
        return storage.resolve(workFolder(id), "receipt");
    }

    private String finalReceipt(String id) {
        return storage.resolve(receipts, id + ".json");
    }

    /** Returns the receipt of one of this shard's rows. */
    Receipt receipt(String id) throws IOException {
        Receipt receipt = own.containsKey(id) ? own.get(id) : stored(id);
        own.put(id, receipt);
        return receipt;
    }

    /** Reads any row's receipt, if the last survey saw one. */
    Receipt stored(String id) throws IOException {
        Receipt drafted = listed.contains(key(work, id)) ? read(draftReceipt(id)) : Receipt.NONE;
        return drafted.equals(Receipt.NONE) && listed.contains(key(receipts, id + ".json"))
                ? read(finalReceipt(id))
                : drafted;
    }

    private Receipt read(String file) throws IOException {
        return storage.read(file)
                .map(bytes -> Receipt.parse(new String(bytes, StandardCharsets.UTF_8), file))
                .orElse(Receipt.NONE);
    }

    /** Unchecked, so that no further receipt is tried: it would overwrite a draft that may be the only one left. */
    private void store(String id, Receipt receipt) {
        try {
            storage.write(draftReceipt(id), receipt.json().getBytes(StandardCharsets.UTF_8));
            storage.rename(draftReceipt(id), finalReceipt(id));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        own.put(id, receipt);
    }

    /** Returns whether the row was done from these very inputs, and all its files are still there. */
    boolean isFinished(ManifestRow row, String inputs) throws IOException {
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
    void checkUnused(ManifestRow row, Guard guard) throws IOException {
        Receipt receipt = receipt(row.id());
        if (!listed.contains(key(folder, row.id()))) {
            return;
        }
        if (storage.find(location(row.id())).filter(entry -> !entry.folder()).isPresent()) {
            throw new InputException(location(row.id()) + " is a file where a folder must go; move it.");
        }
        if (receipt.files().isEmpty()) {
            for (Storage.Entry entry : storage.list(location(row.id()))) {
                String file = location(row.id(), entry.name());
                if (entry.name().endsWith(".wav") && !guard.isInput(file)) {
                    guard.checkReplaceable(file, false);
                }
            }
        }
    }

    /** Records an attempt, puts its files in place if it worked, and returns what came of the row in the end. */
    Attempt commit(ManifestRow row, String inputs, Attempt attempt, Guard guard) throws IOException {
        Map<String, Long> owned = new TreeMap<>(receipt(row.id()).files());
        Attempt result = attempt;
        if (attempt.status() == Attempt.Status.DONE) {
            try {
                publish(row.id(), attempt, owned, guard);
                result = leftovers(row.id(), owned.keySet(), guard)
                        .map(attempt::plusWarning)
                        .orElse(attempt);
            } catch (InputException | IOException e) {
                result = Attempt.of(row.id(), e, attempt.seconds());
            }
        }
        store(row.id(), Receipt.of(result, row.call(), inputs, owned));
        storage.delete(workFolder(row.id()));
        return result;
    }

    /** Names what looks like output in a row's folder and has no receipt. */
    private Optional<String> leftovers(String id, Set<String> owned, Guard guard) throws IOException {
        List<String> names = new ArrayList<>();
        if (listed.contains(key(folder, id))) {
            for (Storage.Entry entry : storage.list(location(id))) {
                if (Leftovers.couldBeOutput(entry.name())
                        && !owned.contains(entry.name())
                        && !guard.isInput(location(id, entry.name()))) {
                    names.add(entry.name());
                }
            }
        }
        return Leftovers.warning(location(id), names);
    }

    /** Keeps {@code owned} true at every step, and stores it before any new file appears. */
    private void publish(String id, Attempt attempt, Map<String, Long> owned, Guard guard) throws IOException {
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
