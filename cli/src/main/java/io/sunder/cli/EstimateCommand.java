package io.sunder.cli;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.io.AudioFile;
import io.sunder.io.FilterFiles;
import io.sunder.io.file.FileNames;
import io.sunder.run.Cue;
import io.sunder.run.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

@Command(
        customSynopsis = "sunder estimate MIX... (--solos LABELS | --sources N) [--sparse --taps L] -o DIR [OPTIONS]",
        description = "Estimates filter files from a recording, for 'separate --filters' to reuse.",
        footer = {
            "  sunder estimate meeting.wav --solos labels.txt -o filters",
            "  sunder estimate echoes.wav --sources 2 --sparse --taps 256 -o filters"
        })
final class EstimateCommand implements Subcommand {
    @Mixin
    private MixtureOptions mixtureOptions;

    @Mixin
    private CueOptions cueOptions;

    @Mixin
    private OutputOptions output;

    @Mixin
    private SparseOptions sparse;

    @Override
    public void extend(CommandSpec spec) {
        sparse.extend(spec);
    }

    @Override
    public void run(Console console) throws IOException {
        sparse.check();
        if (cueOptions.given().size() + (sparse.hasOracle() ? 1 : 0) != 1) {
            throw new InputException("Say in one way what is known of the sources: --solos LABELS or --solo if each is"
                    + " heard alone somewhere, or else --sources N.");
        }
        try (AudioFile mixture = mixtureOptions.open(console)) {
            Cue cue = sparse.hasOracle() ? sparse.oracle() : cueOptions.read(mixtureOptions, console);
            List<Path> inputs = new ArrayList<>(mixtureOptions.files());
            inputs.addAll(cue.files());
            try (OutputFolder folder = output.open(inputs)) {
                for (String stem : FileNames.stems(cue.names())) {
                    folder.file(stem + ".wav");
                }
                FilterFiles.write(folder.staging(), estimate(mixture, cue, console));
                folder.commit().forEach(console.out()::println);
            }
        }
    }

    private Filters estimate(Recording mixture, Cue cue, Console console) {
        if (sparse.chosen()) {
            return sparse.estimate(mixture, cue, console);
        }
        throw new InputException("This build estimates only sparse filters; add --sparse.");
    }
}
