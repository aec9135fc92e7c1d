package io.sunder.io;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.array.ArrayFormat;
import io.sunder.io.file.Faults;
import io.sunder.io.file.InputFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the filter files in a folder. */
final class FilterFolders {
    /** Files of these names count even if their content is not recognised, so that a broken one is not passed over. */
    private static final Pattern EXTENSIONS =
            Pattern.compile(".*\\.(wav|w64|rf64|aif[fc]?|flac|caf|au|wv|mp3|ogg|opus|m4a|sofa|mat|np[yz])");

    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

    private FilterFolders() {}

    /** Returns them by name, with 2 before 10. Hidden files and inner folders are left out. */
    static List<Path> list(Path folder, Listener listener) {
        List<Path> filters = new ArrayList<>();
        List<String> others = new ArrayList<>();
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.sorted(
                            Comparator.comparing(FilterFolders::sortKey).thenComparing(path -> path))
                    .toList()) {
                String name = String.valueOf(entry.getFileName());
                if (name.startsWith(".")) {
                    continue;
                }
                if (isFilter(entry, name)) {
                    filters.add(entry);
                } else {
                    others.add(name);
                }
            }
        } catch (IOException e) {
            throw Faults.unreadable(folder, e);
        } catch (UncheckedIOException e) {
            throw Faults.unreadable(folder, new IOException(e.getMessage(), e));
        }
        if (filters.isEmpty()) {
            throw new InputException(folder + " holds no filter files; give the folder that holds them directly.");
        }
        if (!others.isEmpty()) {
            listener.note(
                    "In " + folder + ", these are not filters and are left out: " + String.join(", ", others) + ".");
        }
        return filters;
    }

    private static boolean isFilter(Path entry, String name) {
        if (EXTENSIONS.matcher(name.toLowerCase(Locale.ROOT)).matches()) {
            return !Files.isDirectory(entry);
        }
        if (!Files.isRegularFile(entry)) {
            return false;
        }
        try (InputFile file = InputFile.open(entry)) {
            // Office documents are ZIP archives too.
            return Decoders.recognises(file)
                    || ArrayFormat.of(file)
                            .filter(format -> format != ArrayFormat.NPZ)
                            .isPresent();
        }
    }

    private static String sortKey(Path entry) {
        return NUMBER.matcher(String.valueOf(entry.getFileName()).toLowerCase(Locale.ROOT))
                .replaceAll(number -> "0".repeat(18 - number.group().length()) + number.group());
    }
}
