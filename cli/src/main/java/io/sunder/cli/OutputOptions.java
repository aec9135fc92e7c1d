package io.sunder.cli;

import io.sunder.output.OutputFolder;
import java.nio.file.Path;
import java.util.Collection;
import picocli.CommandLine.Option;

/** The flags of a command that fills a folder. */
final class OutputOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            required = true,
            description = "The folder to write to; made if need be.")
    Path folder;

    @Option(names = "--force", description = "Replaces earlier outputs; never an input.")
    boolean force;

    /** Opens the folder, in which none of {@code inputs}, files or folders of files, may be replaced. */
    OutputFolder open(Collection<Path> inputs) {
        return OutputFolder.open(folder, force, inputs);
    }
}
