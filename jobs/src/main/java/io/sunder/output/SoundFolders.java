package io.sunder.output;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lets a folder of tracks stand for its files. */
public final class SoundFolders {
    private SoundFolders() {}

    /** Returns {@code paths} with each folder replaced by its sound files, in order of name. */
    public static List<Path> expand(List<Path> paths) throws IOException {
        List<Path> files = new ArrayList<>();
        for (Path path : paths) {
            if (!Files.isDirectory(path)) {
                files.add(path);
                continue;
            }
            try (Stream<Path> entries = Files.list(path)) {
                List<Path> sounds =
                        entries.filter(SoundFolders::isSound).sorted().toList();
                if (sounds.isEmpty()) {
                    throw new InputException(path + " holds no WAV, AIFF or FLAC files; name the tracks' own folder.");
                }
                files.addAll(sounds);
            }
        }
        return files;
    }

    private static boolean isSound(Path file) {
        return String.valueOf(file.getFileName()).matches("(?is)[^.].*\\.(wav|flac|aif|aiff|aifc)");
    }
}
