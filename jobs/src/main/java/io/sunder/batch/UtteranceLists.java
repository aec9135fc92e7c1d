package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.ManifestRow;
import io.sunder.batch.runner.Scratch;
import io.sunder.batch.runner.Storage;
import io.sunder.corpus.Clip;
import io.sunder.corpus.ResultManifests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Keeps the Kaldi and lhotse manifests of all the utterances that a batch has finished. */
record UtteranceLists(Storage storage, Ledger ledger, Shard shard, boolean wanted) {
    /** Its presence says that the manifests are a batch's own. */
    private static final String MARK = ".sunder/utterances";

    /** Refuses, before the long work, what {@link #update} could not do. */
    void check(Guard guard) throws IOException {
        if (wanted) {
            ResultManifests.checkFolder(address(ledger.location(MARK)));
            boolean own = isMarked();
            for (String name : ResultManifests.FILES) {
                String file = ledger.location(name);
                if (storage.find(storage.parent(file))
                        .filter(it -> !it.folder())
                        .isPresent()) {
                    throw new InputException(storage.parent(file) + " is a file where a folder must go; move it.");
                }
                guard.checkReplaceable(file, own);
            }
        }
    }

    private boolean isMarked() throws IOException {
        return storage.find(ledger.location(MARK)).isPresent();
    }

    /** Lists the utterances of the rows that are {@code done}. A run that cuts none deletes the lists of one that did. */
    void update(List<ManifestRow> done, Guard guard) throws IOException {
        if (wanted) {
            write(done);
        } else if (isMarked()) {
            for (String name : ResultManifests.FILES) {
                if (!guard.isInput(ledger.location(name))) {
                    storage.delete(ledger.location(name));
                }
            }
            storage.delete(ledger.location(MARK));
        }
    }

    private void write(List<ManifestRow> done) throws IOException {
        ResultManifests manifests = new ResultManifests();
        Map<String, List<Clip>> clips =
                Requests.each(done.stream().map(ManifestRow::id).toList(), this::clips);
        clips.forEach((id, own) -> manifests.add(address(ledger.location(id)), own));
        storage.write(ledger.location(MARK), new byte[0]);
        String draft = ledger.draft(shard);
        try (Scratch scratch = new Scratch(storage)) {
            Path file = Files.createDirectories(scratch.outbox(storage.parent(draft)))
                    .resolve(storage.path(draft).map(Path::getFileName).orElse(Path.of("draft")));
            for (String name : ResultManifests.FILES) {
                manifests.write(name, file);
                scratch.deliver(file, draft);
                storage.rename(draft, ledger.location(name));
            }
        }
    }

    private List<Clip> clips(String id) throws IOException {
        String index = storage.resolve(ledger.location(id), Clip.INDEX);
        // It is missing while another shard does its row again, and that shard then writes the lists anew.
        byte[] content = storage.read(index).orElse(new byte[0]);
        try {
            return Clip.parse(content);
        } catch (IOException e) {
            throw new InputException(index + " is damaged; delete it, and run the batch again.", e);
        }
    }

    /** Kaldi and lhotse would count a relative path from wherever they run. */
    private String address(String location) {
        return storage.path(location)
                .map(path -> path.toAbsolutePath().toString())
                .orElse(location);
    }
}
