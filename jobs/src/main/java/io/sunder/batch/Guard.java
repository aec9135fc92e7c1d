package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.Storage;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says which files a batch may replace: its own earlier outputs, others' only by force, and no input of any row. */
final class Guard {
    private final Storage storage;
    private final List<String> inputs;
    private final boolean force;
    private @Nullable Set<String> identities;

    Guard(Storage storage, List<String> inputs, boolean force) {
        this.storage = storage;
        this.inputs = inputs;
        this.force = force;
    }

    void checkReplaceable(String file, boolean own) throws IOException {
        Optional<Storage.Entry> found = storage.find(file);
        if (found.isEmpty()) {
            return;
        }
        if (found.get().folder()) {
            throw new InputException(
                    file + " is a folder where a file must go; move it or choose another output folder.");
        }
        if (isInput(file)) {
            throw new InputException("The output " + file + " would replace an input; choose another output folder.");
        }
        if (!own && !force) {
            throw new InputException(
                    file + " is not from an earlier batch; use force to replace it, or choose another output folder.");
        }
    }

    /** Returns whether the file is an input, or lies in a folder that is one. */
    boolean isInput(String file) throws IOException {
        return storage.find(file).isPresent()
                && (identities().contains(storage.identity(file))
                        || identities().contains(storage.identity(storage.parent(file))));
    }

    /** Looks up every input of the manifest, which a run into a fresh folder never needs. */
    private synchronized Set<String> identities() throws IOException {
        if (identities == null) {
            identities = new HashSet<>(
                    Requests.each(inputs, input -> storage.find(input).isPresent() ? storage.identity(input) : input)
                            .values());
        }
        return identities;
    }
}
