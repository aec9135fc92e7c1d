package io.sunder.web;

import io.sunder.audio.Journal;
import io.sunder.run.Inputs;
import java.nio.file.Path;
import java.util.List;

/**
 * The recording on the page.
 *
 * @param warnings the doubts about its files
 */
record Take(List<GivenFile> files, Lane mixture, List<String> warnings) {
    static Take open(List<GivenFile> files, Activity activity) {
        Journal journal = new Journal(activity);
        Lane mixture = Lane.ofMixture(Inputs.of(GivenFile.paths(files)).openMixture(journal), journal);
        return new Take(files, mixture, journal.warnings());
    }

    Inputs inputs() {
        return Inputs.of(GivenFile.paths(files));
    }

    boolean has(String name) {
        return files.stream().anyMatch(file -> file.name().equals(name));
    }

    boolean isMono() {
        return mixture.recording().channelCount() == 1;
    }

    boolean hasOnlyMonoFiles() {
        return mixture.recording().channelCount() == files.size();
    }

    /** Returns the first file's name without its extension. */
    String stem() {
        return files.get(0).name().replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    /** Returns a folder for the tracks: beside a file that was named, or else where the command was started. */
    Path usualFolder() {
        return Path.of(files.get(0).known()).toAbsolutePath().resolveSibling(stem() + "-tracks");
    }
}
