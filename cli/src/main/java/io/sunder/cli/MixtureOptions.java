package io.sunder.cli;

import io.sunder.audio.Listener;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Parameters;

/** The arguments that name a recording. */
final class MixtureOptions {
    @Parameters(
            paramLabel = "MIX",
            arity = "1..*",
            description = "The recording: one multichannel file, or one file per microphone.")
    private List<Path> files;

    List<Path> files() {
        return files;
    }

    AudioFile open(Listener listener) {
        return AudioFiles.reader().withListener(listener).open(files);
    }
}
