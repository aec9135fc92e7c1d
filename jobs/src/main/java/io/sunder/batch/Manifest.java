package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.batch.runner.ManifestRow;
import io.sunder.batch.runner.Scratch;
import io.sunder.batch.runner.Storage;
import io.sunder.io.file.FileNames;
import io.sunder.io.text.TextFile;
import io.sunder.json.Json;
import io.sunder.output.Release;
import io.sunder.output.SourceNumber;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Turns a manifest's cells into rows, and checks all that does not depend on the files. */
final class Manifest {
    private static final List<String> CUE_COLUMNS = List.of("filters", "solos", "sources");
    private static final List<String> FILE_COLUMNS = List.of("mixture", "filters", "solos", "reference");

    private final Storage storage;
    private final String folder;
    private final Recipe usual;

    /** The locations of the files whose names have accents, by those names. */
    private final Map<String, String> respelt = new HashMap<>();
    /** By {@link #folded} id. */
    private final Map<String, Integer> rowOfId = new HashMap<>();

    private Manifest(Storage storage, String folder, Recipe usual) {
        this.storage = storage;
        this.folder = folder;
        this.usual = usual;
    }

    /** Returns the rows that are sound, and adds the others to {@code problems}. */
    static List<ManifestRow> read(Storage storage, String location, Recipe recipe, Problems problems, Listener listener)
            throws IOException {
        if (storage.find(location).isEmpty()) {
            throw new InputException(location + " does not exist; check the name and the folder.");
        }
        List<Cells> table;
        try (Scratch scratch = new Scratch(storage)) {
            table = Cells.read(TextFile.read(scratch.fetch(location), listener), problems, listener);
        }
        if (table.isEmpty()) {
            problems.refuseIfAny();
            throw new InputException(location + " lists no recordings; add a row for each.");
        }
        Manifest manifest = new Manifest(storage, storage.parent(location), recipe);
        manifest.findAccented(table);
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
        boolean nothingKnown = CUE_COLUMNS.stream().noneMatch(cells.columns()::containsKey);
        if (given.size() != 1 && !nothingKnown) {
            throw new InputException((given.isEmpty() ? "it has none" : "it has " + String.join(" and ", given))
                    + (given.isEmpty() ? " of filters, solos and sources" : "") + "; give just one of them.");
        }
        if (cells.items("solos").size() > 1) {
            throw new InputException("it has several label files; put all the solos in one.");
        }
        int sources = given.contains("sources")
                ? SourceNumber.parse(cells.text("sources")).sourceCount().orElse(0)
                : 0;
        String method = cells.text("method").toLowerCase(Locale.ROOT);
        Recipe recipe =
                (method.isEmpty() ? usual : usual.withMethod(method)).withResidual(usual.residual() || nothingKnown);
        if (!recipe.separator().takesFilters() && !nothingKnown && !given.contains("sources")) {
            throw new InputException("Method " + recipe.method() + " does not use " + given.get(0)
                    + "; name another, or give the number of sources instead.");
        }
        return new ManifestRow(
                cells.number(),
                cells.text("id"),
                locations(cells, "mixture"),
                locations(cells, "filters"),
                locations(cells, "solos"),
                sources,
                locations(cells, "reference"),
                recipe,
                fingerprint(cells, sources, recipe));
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
                .filter(name -> name.chars().anyMatch(letter -> letter > 0x7F))
                .toList();
        respelt.putAll(Requests.each(names, name -> {
            try {
                return locate(name);
            } catch (InputException unfit) {
                return name; // Its row meets the same fault, and reports it.
            }
        }));
    }

    private String locate(String name) throws IOException {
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
    private static String fingerprint(Cells cells, int sources, Recipe recipe) {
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
                        recipe.turns()))
                .forEach((name, on) -> call.addAll(on ? List.of(name) : List.of()));
        if (!recipe.names().isEmpty()) {
            call.add(recipe.names());
        }
        return Fingerprint.of(Json.write(call));
    }
}
