package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.FilterFiles;
import io.sunder.io.FilterReader;
import io.sunder.run.Inputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a room's impulse responses. */
final class FilterOptions {
    private static final int MAX_POSITIONS = 1_000_000;

    @Option(
            names = "--filters",
            paramLabel = "FILE",
            arity = "1..*",
            description = "The room's impulse responses: an audio file per source, with a channel per microphone; or a"
                    + " folder, or SOFA, MAT, NPY or NPZ files.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--positions",
            paramLabel = "LIST",
            description = "The sources to take from a SOFA file or an array, counted from 1, such as 3,17,40-42.")
    private @Nullable String positions;

    @Option(
            names = "--angles",
            paramLabel = "LIST",
            description = "Or by direction from a SOFA file: degrees to the left, and up after a colon, such as"
                    + " -30,0,45:10.")
    private @Nullable String angles;

    @Option(
            names = "--filter-variable",
            paramLabel = "NAMES",
            description = "The arrays to take from a MAT or NPZ file that holds several.")
    private @Nullable String variables;

    @Option(
            names = "--filter-axes",
            paramLabel = "AXES",
            description = "What an array's axes stand for, such as source,mic,tap.")
    private @Nullable String axes;

    @Option(names = "--filter-rate", paramLabel = "HZ", description = "An array's sample rate.")
    private @Nullable Integer rate;

    /** Returns the files or folders; none if the flag was not given. */
    List<Path> files() {
        boolean picks = positions != null || angles != null || variables != null || axes != null || rate != null;
        if (picks && files.isEmpty()) {
            throw new InputException("--positions, --angles and the --filter- flags say how to read --filters; give"
                    + " that too, or leave them out.");
        }
        return files;
    }

    Inputs addTo(Inputs inputs) {
        FilterReader reader = FilterFiles.reader();
        if (positions != null && angles != null) {
            throw new InputException("--positions and --angles cannot be used together; give one of them.");
        }
        if (positions != null) {
            reader = reader.withPositions(NumberList.indices("--positions", positions, MAX_POSITIONS));
        }
        if (angles != null) {
            for (String angle : angles.split(",", -1)) {
                String[] parts = angle.split(":", 2);
                reader = reader.withAngle(degrees(parts[0]), parts.length == 1 ? 0 : degrees(parts[1]));
            }
        }
        reader = variables == null ? reader : reader.withVariables(variables.split("\\s*,\\s*", -1));
        reader = axes == null ? reader : reader.withAxes(axes);
        reader = rate == null ? reader : reader.withArrayRate(rate);
        return inputs.withFilters(files, reader);
    }

    private double degrees(String text) {
        if (!text.strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)")) {
            throw new InputException("--angles " + angles + " is not a list of degrees; write it like -30,0,45:10.");
        }
        return Double.parseDouble(text);
    }
}
