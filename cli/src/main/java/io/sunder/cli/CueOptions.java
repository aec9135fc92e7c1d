package io.sunder.cli;

import io.sunder.audio.Cue;
import io.sunder.io.label.Spans;
import io.sunder.output.SourceNumber;
import io.sunder.run.Inputs;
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
            description =
                    "When each source is heard alone: Audacity labels, RTTM, lhotse's supervisions, or CSV with start, end and name.")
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

    /** Adds what the one flag that was given says. */
    Inputs addTo(Inputs inputs) {
        if (labels != null) {
            return inputs.withLabels(labels);
        }
        if (!spans.isEmpty()) {
            return inputs.withCue(Cue.of(Spans.parse(spans)));
        }
        return sources == null ? inputs : inputs.withCue(SourceNumber.parse(sources));
    }
}
