package io.sunder.cli;

import io.sunder.audio.Listener;
import io.sunder.io.LabelFiles;
import io.sunder.io.label.Spans;
import io.sunder.run.Cue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is known of the sources when their filters are not. */
final class CueOptions {
    @Option(
            names = "--solos",
            paramLabel = "LABELS",
            description = "When each source is heard alone: Audacity labels, RTTM, or CSV with start, end and name.")
    private @Nullable Path labels;

    @Option(
            names = "--solo",
            paramLabel = "NAME=START-END",
            description = "One such span, in seconds or m:ss; repeat it for the others.")
    private List<String> spans = new ArrayList<>();

    @Option(
            names = "--sources",
            paramLabel = "N|auto",
            description = "How many sources there are, if nothing else is known.")
    private @Nullable String sources;

    /** Returns those of these flags that were given. */
    List<String> given() {
        List<String> flags = new ArrayList<>();
        if (labels != null) {
            flags.add("--solos");
        }
        if (!spans.isEmpty()) {
            flags.add("--solo");
        }
        if (sources != null) {
            flags.add("--sources");
        }
        return flags;
    }

    /** Reads the one flag that was given. */
    Cue read(MixtureOptions mixture, Listener listener) {
        if (sources != null) {
            return Cue.Counted.parse(sources);
        }
        return labels == null
                ? new Cue.Labelled(List.of(), mixture.inExcerpt(Spans.parse(spans)))
                : new Cue.Labelled(List.of(labels), mixture.inExcerpt(LabelFiles.read(labels, listener)));
    }
}
