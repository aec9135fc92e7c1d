package io.sunder.cli;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.calibrate.FilterEstimator;
import io.sunder.io.AudioFile;
import io.sunder.io.FilterFiles;
import io.sunder.io.file.FileNames;
import io.sunder.output.OutputFolder;
import io.sunder.run.Inputs;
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
            "  sunder estimate meeting.wav --sources 3 -o filters",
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
    private ThreadOptions threads;

    @Mixin
    private SparseOptions sparse;

    private final SettingFlags flags = new SettingFlags();

    @Override
    public void extend(CommandSpec spec) {
        flags.add(spec, FilterEstimator.create().settings(), false);
        sparse.extend(spec);
    }

    @Override
    public void run(Console console) throws IOException {
        sparse.check();
        if (sparse.chosen() && !flags.given().isEmpty()) {
            throw new InputException("--" + flags.given().keySet().iterator().next()
                    + " does not go with --sparse; leave one of them out.");
        }
        if (cueOptions.given().size() + (sparse.hasOracle() ? 1 : 0) != 1) {
            throw new InputException("Say in one way what is known of the sources: --solos LABELS or --solo if each is"
                    + " heard alone somewhere, or else --sources N.");
        }
        Inputs inputs = cueOptions.addTo(mixtureOptions.inputs());
        try (AudioFile mixture = inputs.openMixture(console)) {
            Cue cue = sparse.hasOracle() ? Cue.of(FilterFiles.read(sparse.oracle())) : inputs.readCue(mixture, console);
            List<Path> files = new ArrayList<>(inputs.mixtureFiles());
            files.addAll(sparse.hasOracle() ? sparse.oracle() : inputs.cueFiles());
            try (OutputFolder folder = output.open(files)) {
                for (String stem : FileNames.stems(cue.names())) {
                    folder.file(stem + ".wav");
                }
                FilterFiles.write(folder.staging(), estimate(mixture, cue, console));
                folder.warnOfLeftovers(console);
                folder.commit().forEach(console.out()::println);
            }
        }
    }

    private Filters estimate(Recording mixture, Cue cue, Console console) {
        if (sparse.chosen()) {
            return sparse.estimate(mixture, cue, console);
        }
        return flags.setOn(FilterEstimator.create(), FilterEstimator::with)
                .withThreads(threads.count())
                .withListener(console)
                .estimate(mixture, cue);
    }
}
