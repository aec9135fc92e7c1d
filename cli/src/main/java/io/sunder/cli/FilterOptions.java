package io.sunder.cli;

import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.io.FilterFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that give a room's impulse responses. */
final class FilterOptions {
    @Option(
            names = "--filters",
            paramLabel = "FILE",
            arity = "1..*",
            description = "The room's impulse responses: a file per source, with a channel per microphone.")
    private List<Path> files = new ArrayList<>();

    /** Returns the files or folders; none if the flag was not given. */
    List<Path> files() {
        return files;
    }

    /** Reads the filters that go with {@code mixture}. */
    Filters read(Recording mixture, Listener listener) {
        return FilterFiles.read(files);
    }
}
