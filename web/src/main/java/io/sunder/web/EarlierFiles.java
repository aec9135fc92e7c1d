package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.io.LabelFiles;
import io.sunder.io.file.FileNames;
import io.sunder.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Files of a folder that a save would replace or leave stale, as they are at one moment.
 *
 * @param states what tells each file from a later one of its name, by its name within the folder
 */
record EarlierFiles(Path folder, Map<String, List<Object>> states) {
    static final String TURNS = "turns.txt";
    static final String RTTM = "turns.rttm";
    static final String REPORT_AUDIO = "report-audio/";

    private static final String NUMBERED_OR_RESIDUAL = "(source-\\d+|" + Track.RESIDUAL.name() + ")\\.wav";

    /** Looks for these files. */
    static EarlierFiles among(Path folder, Collection<String> names) throws IOException {
        Map<String, List<Object>> states = new TreeMap<>();
        for (String name : names) {
            Path file = folder.resolve(name);
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(file)) {
                BasicFileAttributes now =
                        Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
                states.put(name, Arrays.asList(now.fileKey(), now.lastModifiedTime(), now.size()));
            }
        }
        return new EarlierFiles(folder, states);
    }

    /**
     * Returns the names that an earlier separation into this folder may have written: those that Sunder itself gives,
     * and the tracks that its turns name. Any other file is the user's own.
     */
    static List<String> ofASeparation(Path folder) throws IOException {
        List<String> names = new ArrayList<>(listed(folder, "", NUMBERED_OR_RESIDUAL));
        if (names.isEmpty()) {
            return names;
        }
        names.addAll(List.of(TURNS, RTTM));
        List<String> played = listed(folder, REPORT_AUDIO, "(mixture|track-\\d+)\\.wav");
        if (!played.isEmpty()) {
            names.addAll(played);
            names.add(Report.FILE);
        }
        try {
            if (Files.isRegularFile(folder.resolve(TURNS))) {
                List<String> sources = LabelFiles.read(folder.resolve(TURNS), new Listener() {})
                        .names();
                FileNames.stems(sources).forEach(stem -> names.add(stem + ".wav"));
            }
        } catch (InputException notTurns) {
            names.remove(TURNS);
        }
        return names;
    }

    private static List<String> listed(Path folder, String within, String pattern) throws IOException {
        if (!Files.isDirectory(folder.resolve(within))) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder.resolve(within))) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.matches(pattern))
                    .map(name -> within + name)
                    .toList();
        }
    }

    /** Removes those of these files that have not been replaced, and the folders within that this empties. */
    void removeStale() throws IOException {
        for (Map.Entry<String, List<Object>> now :
                among(folder, states.keySet()).states.entrySet()) {
            if (now.getValue().equals(states.get(now.getKey()))) {
                Path file = folder.resolve(now.getKey());
                Files.delete(file);
                if (now.getKey().contains("/")) {
                    file.resolveSibling("").toFile().delete(); // Does nothing while it holds other files.
                }
            }
        }
    }
}
