package io.sunder.web;

import java.nio.file.Path;
import java.util.List;

/**
 * A file that the user named or dropped.
 *
 * @param known what the user knows it as, and so what messages and commands call it
 */
record GivenFile(Path path, String known) {
    static List<Path> paths(List<GivenFile> files) {
        return files.stream().map(GivenFile::path).toList();
    }

    String name() {
        return String.valueOf(path.getFileName());
    }
}
