package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.output.OutputFolder;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The flags of a command that writes one WAV file. */
final class OutputFileOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The WAV file to write.")
    private Path file;

    @Option(names = "--force", description = "Replaces an earlier file of that name; never an input.")
    private boolean force;

    String name() {
        return String.valueOf(file.getFileName());
    }

    /** Opens the file's folder, in which none of {@code inputs} may be replaced. */
    OutputFolder open(Collection<Path> inputs) {
        if (!name().toLowerCase(Locale.ROOT).endsWith(".wav")) {
            throw new InputException("The output " + file + " is one WAV file; give -o a name that ends in .wav.");
        }
        return OutputFolder.around(file, force, inputs);
    }
}
