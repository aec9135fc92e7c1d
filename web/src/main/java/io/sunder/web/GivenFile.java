package io.sunder.web;

import java.nio.file.Path;
import java.util.List;

/**
 * A file that the user named or dropped.
 *
 * @param known what the user knows it as, and so what messages and commands call it
 * @param demo whether Sunder made it, so that the user has no original
 */
record GivenFile(Path path, String known, boolean demo) {
    GivenFile(Path path, String known) {
        this(path, known, false);
    }

    static String names(List<GivenFile> files) {
        return String.join(", ", files.stream().map(GivenFile::name).toList());
    }

    static List<GivenFile> without(List<GivenFile> files, List<GivenFile> others) {
        return files.stream().filter(file -> !others.contains(file)).toList();
    }

    static List<Path> paths(List<GivenFile> files) {
        return files.stream().map(GivenFile::path).toList();
    }

    String name() {
        return String.valueOf(path.getFileName());
    }
}
