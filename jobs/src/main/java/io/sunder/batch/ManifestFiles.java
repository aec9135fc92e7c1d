package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.batch.runner.LocalStorage;
import io.sunder.batch.runner.Scratch;
import io.sunder.batch.runner.Storage;
import io.sunder.corpus.Corpus;
import io.sunder.corpus.CorpusLabels;
import io.sunder.corpus.KaldiFolder;
import io.sunder.corpus.LhotseFile;
import io.sunder.io.file.FileNames;
import io.sunder.io.file.InputFile;
import io.sunder.io.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a manifest of any kind, and the labels that serve all its rows, and gives each recording a row of cells. */
final class ManifestFiles {
    final List<Cells> table = new ArrayList<>();
    /** A corpus's recordings, by the row's id. */
    final Map<String, Corpus.Entry> entries = new HashMap<>();
    /** Where the files of a corpus are, by their names as written. */
    final Map<String, String> located = new HashMap<>();
    /** All that was read. */
    final List<String> locations = new ArrayList<>();

    private final Storage storage;
    private final Problems problems;
    private final Listener listener;
    private String folder;
    private SharedLabels labels = SharedLabels.none();

    private ManifestFiles(Storage storage, String folder, Problems problems, Listener listener) {
        this.storage = storage;
        this.folder = folder;
        this.problems = problems;
        this.listener = listener;
    }

    /** {@code labels} take the place of the manifest's own. */
    static ManifestFiles read(
            Storage storage, String manifest, Optional<String> labels, Problems problems, Listener listener)
            throws IOException {
        ManifestFiles files = new ManifestFiles(storage, storage.parent(manifest), problems, listener);
        try (Scratch scratch = new Scratch(storage)) {
            try {
                files.readManifest(manifest, scratch);
                if (labels.isPresent()) {
                    files.readLabels(labels.get(), scratch);
                }
            } catch (InputException e) {
                throw new InputException(scratch.inUsersTerms(String.valueOf(e.getMessage())), e);
            }
        }
        return files;
    }

    /** Returns the folder that holds the manifest. */
    String folder() {
        return folder;
    }

    SharedLabels labels() {
        return labels;
    }

    private Storage.Entry find(String location) throws IOException {
        locations.add(location);
        return storage.find(location)
                .orElseThrow(() -> new InputException(location + " does not exist; check the name and the folder."));
    }

    private void readManifest(String location, Scratch scratch) throws IOException {
        Storage.Entry found = find(location);
        if (found.folder() || found.name().equals(KaldiFolder.RECORDINGS)) {
            folder = found.folder() ? location : folder;
            add(readKaldi(scratch), storage.resolve(folder, "segments"), true);
            return;
        }
        try (InputFile file = InputFile.open(scratch.fetch(location))) {
            if (LhotseFile.recognises(file)) {
                add(LhotseFile.corpus(file, problems::add, listener), location, false);
            } else {
                table.addAll(Cells.read(TextFile.read(file, listener), problems, listener));
            }
        }
    }

    private Corpus readKaldi(Scratch scratch) throws IOException {
        Map<String, Path> files = new HashMap<>();
        for (String name : KaldiFolder.FILES) {
            String location = storage.resolve(folder, name);
            if (storage.find(location).isPresent()) {
                locations.add(location);
                files.put(name, scratch.fetch(location));
            }
        }
        if (!files.containsKey(KaldiFolder.RECORDINGS)) {
            throw new InputException(
                    folder + " is a folder without wav.scp; give a Kaldi data folder, or a manifest's file.");
        }
        return KaldiFolder.read(files, problems::add, listener);
    }

    private void readLabels(String location, Scratch scratch) throws IOException {
        if (find(location).folder()) {
            throw new InputException(location + " is a folder; give one RTTM file, or lhotse's supervisions.");
        }
        labels = SharedLabels.none(); // Frees the manifest's own first.
        try (InputFile file = InputFile.open(scratch.fetch(location))) {
            labels = new SharedLabels(CorpusLabels.read(file, listener), location);
        }
    }

    private void add(Corpus corpus, String labelsLocation, boolean kaldi) {
        labels = new SharedLabels(corpus.labels(), labelsLocation);
        Map<Corpus.Entry, Map<String, String>> found =
                Requests.each(corpus.recordings(), entry -> locate(entry, kaldi));
        for (Corpus.Entry entry : corpus.recordings()) {
            Map<String, String> files = found.getOrDefault(entry, Map.of());
            if (!files.isEmpty()) {
                String id = folderOf(entry.id());
                located.putAll(files);
                entries.putIfAbsent(id, entry);
                table.add(new Cells(entry.line(), Map.of("id", List.of(id), "mixture", List.copyOf(files.keySet()))));
            }
        }
    }

    /** A corpus's ids cannot just be changed, so one that is unfit for a folder gets a likeness that is its own. */
    private static String folderOf(String id) {
        String safe = FileNames.stems(List.of(id)).get(0);
        if (safe.equals(id) && !id.equalsIgnoreCase(Summary.FILE)) {
            return id;
        }
        int kept = safe.offsetByCodePoints(0, Math.min(40, safe.codePointCount(0, safe.length())));
        return safe.substring(0, kept) + "-" + Fingerprint.of(id).substring(0, 8);
    }

    /** Returns where a recording's files are, in order; none if that is a problem. */
    private Map<String, String> locate(Corpus.Entry entry, boolean kaldi) throws IOException {
        try {
            List<String> names = entry.files();
            // ESPnet lists a file for each channel, but one file's name may hold spaces too.
            if (kaldi && locate(names.get(0)).isEmpty()) {
                List<String> words = List.of(names.get(0).split("\\h+"));
                names = locate(words.get(0)).isPresent() ? words : names;
            }
            Map<String, String> files = new LinkedHashMap<>();
            for (String name : names) {
                String location = locate(name)
                        .orElseThrow(() -> new InputException(name + " does not exist; check the path, which counts"
                                + " from the current folder or else from the manifest's."));
                if (files.put(name, location) != null) {
                    throw new InputException("it lists " + name + " twice; list each file once.");
                }
            }
            return files;
        } catch (InputException e) {
            problems.add(entry.line(), entry.id(), String.valueOf(e.getMessage()));
            return Map.of();
        }
    }

    /** Kaldi and lhotse count paths from the folder that they run in. */
    private Optional<String> locate(String name) throws IOException {
        if (name.contains("://") && (storage instanceof LocalStorage || name.matches("(?is)(https?|ftp):.*"))) {
            throw new InputException(name + " is an address; download the file, or run on Spark if it lies in a store"
                    + " that Hadoop reads.");
        }
        for (String base : List.of("", folder)) {
            String location = Manifest.locate(storage, base, name);
            if (storage.find(location).isPresent()) {
                return Optional.of(location);
            }
        }
        return Optional.empty();
    }
}
