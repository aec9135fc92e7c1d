package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.run.Recipe;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What to save and where. It gives both the recipe and the command, so that the two cannot part. */
record SaveOrder(Path folder, Kind kind, boolean turns, boolean report) {
    // Where the command reads what only the page has: the labels, dropped filters, and the demo's recording.
    static final String LABELS = "labels.txt";
    static final String FILTERS = "filters/";
    static final String DEMO = "demo/";

    enum Kind {
        IMAGES,
        MONO,
        DRY
    }

    /** Returns the order for the tracks that the page plays. */
    static SaveOrder preview(Path folder) {
        return new SaveOrder(folder, Kind.IMAGES, false, false);
    }

    /** Reads a folder's name as a shell would. */
    static Path folder(String typed) {
        String name = typed.strip();
        if (name.isEmpty()) {
            throw new InputException("No folder was given; type where to save.");
        }
        try {
            return Path.of(name.matches("~([/\\\\].*)?") ? System.getProperty("user.home") + name.substring(1) : name)
                    .toAbsolutePath();
        } catch (InvalidPathException e) {
            throw new InputException(
                    "'" + name + "' cannot be a folder's name (" + e.getReason() + "); correct it.", e);
        }
    }

    Recipe recipe(Corrections told) {
        Recipe recipe = Recipe.auto()
                .withImages(kind == Kind.IMAGES && !told.filters().isEmpty())
                .withMono(kind == Kind.MONO)
                .withDry(kind == Kind.DRY)
                .withResidual(true)
                .withTurns(turns)
                .withReport(report);
        for (Map.Entry<String, String> name : told.names().entrySet()) {
            recipe = recipe.withName(name.getKey(), name.getValue());
        }
        return recipe;
    }

    /** Returns the command that gives the same files, for a POSIX shell. */
    String command(List<GivenFile> mixture, Corrections told, boolean force) {
        List<String> words = new ArrayList<>(List.of("sunder", "separate"));
        mixture.forEach(file -> words.add(file.demo() ? within(DEMO + file.name()) : argument(file)));
        if (!told.filters().isEmpty()) {
            words.add("--filters");
            told.filters().forEach(file -> words.add(within(FILTERS + file.name())));
        } else if (told.labels().isPresent()) {
            words.addAll(List.of("--solos", within(LABELS)));
        } else if (told.count() > 0) {
            words.addAll(List.of("--sources", Integer.toString(told.count())));
        }
        Recipe recipe = recipe(told);
        flag(words, "--images", recipe.images());
        flag(words, "--mono", recipe.mono());
        flag(words, "--dry", recipe.dry());
        flag(words, "--residual", !told.isBlind() || told.count() > 0); // A call with no cue implies it.
        flag(words, "--turns", recipe.turns());
        flag(words, "--report", recipe.report());
        recipe.names().forEach((track, name) -> words.addAll(List.of("--name", track, name)));
        words.addAll(List.of("-o", folder.toString()));
        flag(words, "--force", force);
        return words.stream().map(SaveOrder::quoted).collect(Collectors.joining(" "));
    }

    private String within(String name) {
        return folder.resolve(name).toString();
    }

    private static void flag(List<String> words, String flag, boolean on) {
        if (on) {
            words.add(flag);
        }
    }

    private static String argument(GivenFile file) {
        return file.known().startsWith("-") ? "./" + file.known() : file.known();
    }

    static String quoted(String word) {
        return word.matches("[-\\w./,:@+]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
