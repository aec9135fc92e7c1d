package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.ManifestRow;
import io.sunder.batch.runner.Storage;
import io.sunder.corpus.Corpus;
import io.sunder.io.file.FileNames;
import io.sunder.io.label.Utterance;
import io.sunder.io.text.TextFile;
import io.sunder.json.Json;
import io.sunder.output.Release;
import io.sunder.output.SourceNumber;
import io.sunder.run.Recipe;
import io.sunder.run.internal.BatchEntry;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns a manifest's cells into rows, and checks all that does not depend on the files. */
final class Manifest {
    private static final List<String> CUE_COLUMNS = List.of("filters", "solos", "sources");
    private static final List<String> FILE_COLUMNS = List.of("mixture", "filters", "solos", "reference");

    private final Storage storage;
    private final ManifestFiles files;
    private final String folder;
    private final Recipe usual;

    /** The locations of the files whose names have accents, by those names. */
    private final Map<String, String> respelt = new HashMap<>();
    /** By {@link #folded} id. */
    private final Map<String, Integer> rowOfId = new HashMap<>();

    /** How many rows have each name, as their id or as their file's stem. */
    private final Map<String, Integer> rowsOfName = new HashMap<>();

    private Manifest(Storage storage, ManifestFiles files, Recipe usual) {
        this.storage = storage;
        this.files = files;
        this.folder = files.folder();
        this.usual = usual;
    }

    /** Returns the rows that are sound, and adds the others to {@code problems}. */
    static List<ManifestRow> rows(Storage storage, ManifestFiles files, Recipe recipe, Problems problems) {
        List<Cells> table = files.table;
        if (table.isEmpty()) {
            problems.refuseIfAny();
            throw new InputException(files.locations.get(0) + " lists no recordings; add a row for each.");
        }
        Manifest manifest = new Manifest(storage, files, recipe);
        manifest.respelt.putAll(files.located);
        manifest.findAccented(table);
        table.stream()
                .flatMap(cells -> Stream.of(stem(cells), cells.text("id")).distinct())
                .forEach(name -> manifest.rowsOfName.merge(name, 1, Integer::sum));
        List<ManifestRow> rows = new ArrayList<>();
        for (Cells cells : table) {
            try {
                rows.add(manifest.row(cells));
            } catch (InputException e) {
                problems.add(cells.number(), cells.text("id"), String.valueOf(e.getMessage()));
            }
        }
        return rows;
    }

    private ManifestRow row(Cells cells) {
        checkId(cells.text("id"), cells.number());
        if (cells.items("mixture").isEmpty()) {
            throw new InputException("it has no mixture; give the recording's file.");
        }
        List<String> given = CUE_COLUMNS.stream()
                .filter(column -> !cells.items(column).isEmpty())
                .toList();
        // Where such a column exists, an empty cell is more likely a slip than a wish.
        boolean cueExpected = CUE_COLUMNS.stream().anyMatch(cells.columns()::containsKey)
                && files.labels().isEmpty();
        if (given.size() > 1 || (given.isEmpty() && cueExpected)) {
            throw new InputException((given.isEmpty() ? "it has none" : "it has " + String.join(" and ", given))
                    + (given.isEmpty() ? " of filters, solos and sources" : "") + "; give just one of them.");
        }
        if (cells.items("solos").size() > 1) {
            throw new InputException("it has several label files; put all the solos in one.");
        }
        int sources = given.contains("sources")
                ? SourceNumber.parse(cells.text("sources")).sourceCount().orElse(0)
                : 0;
        Optional<Corpus.Entry> listed = Optional.ofNullable(files.entries.get(cells.text("id")));
        String name = listed.map(Corpus.Entry::id).orElse(cells.text("id"));
        // Diarisers name a recording after its file, which will do unless rows share that name.
        BatchEntry entry = given.isEmpty()
                ? files.labels().of(name, rowsOfName.getOrDefault(stem(cells), 0) == 1 ? stem(cells) : name)
                : new BatchEntry(name, List.of(), "");
        List<Integer> channels = listed.map(Corpus.Entry::channels).orElse(List.of());
        boolean nothingKnown = given.isEmpty() && !entry.namesSpeakers();
        String method = cells.text("method").toLowerCase(Locale.ROOT);
        Recipe recipe =
                (method.isEmpty() ? usual : usual.withMethod(method)).withResidual(usual.residual() || nothingKnown);
        if (!recipe.separator().takesFilters() && !nothingKnown && !given.contains("sources")) {
            throw new InputException(
                    "Method " + recipe.method() + " does not use " + (given.isEmpty() ? "labels" : given.get(0))
                            + "; name another, or give the number of sources instead.");
        }
        return new ManifestRow(
                cells.number(),
                cells.text("id"),
                locations(cells, "mixture"),
                channels,
                locations(cells, "filters"),
                locations(cells, "solos"),
                sources,
                locations(cells, "reference"),
                entry,
                recipe,
                fingerprint(cells, sources, recipe, channels, entry.turns()));
    }

    private static String stem(Cells cells) {
        String file = cells.items("mixture").stream().findFirst().orElse("");
        return file.substring(file.lastIndexOf('/') + 1).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    private void checkId(String id, int number) {
        if (id.isEmpty()) {
            throw new InputException("it has no id; give a name for its folder of tracks.");
        }
        String safe = FileNames.stems(List.of(id)).get(0);
        if (!safe.equals(id) || id.equalsIgnoreCase(Summary.FILE)) {
            throw new InputException("its id cannot be the name of a folder of tracks on every system; use one such as "
                    + TextFile.quote(safe.replace('.', '_')) + ".");
        }
        Integer earlier = rowOfId.putIfAbsent(folded(id), number);
        if (earlier != null) {
            throw new InputException("row " + earlier + " has the same id, if case is ignored; give each its own.");
        }
    }

    /** Returns a name as file systems see it that ignore case and the encoding of accents. */
    static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    private List<String> locations(Cells cells, String column) {
        return cells.items(column).stream()
                .map(name -> respelt.getOrDefault(name, storage.resolve(folder, name)))
                .toList();
    }

    /** A manifest made on macOS may spell an accent as two characters where the disk has one, or the other way. */
    private void findAccented(List<Cells> table) {
        List<String> names = table.stream()
                .flatMap(cells -> FILE_COLUMNS.stream().flatMap(column -> cells.items(column).stream()))
                .filter(name -> name.chars().anyMatch(letter -> letter > 0x7F) && !respelt.containsKey(name))
                .toList();
        respelt.putAll(Requests.each(names, name -> {
            try {
                return locate(storage, folder, name);
            } catch (InputException unfit) {
                return name; // Its row meets the same fault, and reports it.
            }
        }));
    }

    static String locate(Storage storage, String folder, String name) throws IOException {
        String written = storage.resolve(folder, name);
        for (Normalizer.Form form : List.of(Normalizer.Form.NFC, Normalizer.Form.NFD)) {
            if (!Normalizer.isNormalized(name, form) && storage.find(written).isEmpty()) {
                String other = storage.resolve(folder, Normalizer.normalize(name, form));
                if (storage.find(other).isPresent()) {
                    return other;
                }
            }
        }
        return written;
    }

    /** Takes paths as they were written, so that a corpus can be moved, or mounted elsewhere, and stay finished. */
    private static String fingerprint(
            Cells cells, int sources, Recipe recipe, List<Integer> channels, List<Utterance> turns) {
        List<Object> call = new ArrayList<>(List.of(
                Release.version(),
                FILE_COLUMNS.stream().map(cells::items).toList(),
                sources,
                recipe.method(),
                recipe.settings(),
                List.of(recipe.images(), recipe.residual(), recipe.report(), recipe.format())));
        // What the first release lacked is added only where it is used, so that its receipts stay valid.
        new TreeMap<>(Map.of(
                        "dry",
                        recipe.dry(),
                        "history",
                        recipe.history(),
                        "mono",
                        recipe.mono(),
                        "turns",
                        recipe.turns(),
                        "utterances",
                        recipe.utterances()))
                .forEach((name, on) -> call.addAll(on ? List.of(name) : List.of()));
        if (!recipe.names().isEmpty()) {
            call.add(recipe.names());
        }
        if (!channels.isEmpty() || !turns.isEmpty()) {
            call.add(channels);
            turns.forEach(it -> call.add(List.of(
                    it.id(),
                    it.speaker(),
                    micros(it.start()),
                    micros(it.end()),
                    it.text(),
                    it.language(),
                    it.gender())));
        }
        return Fingerprint.of(Json.write(call));
    }

    /** Java's releases do not print all doubles alike. */
    private static long micros(double seconds) {
        return Math.round(seconds * 1e6);
    }
}
