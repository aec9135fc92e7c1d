package io.sunder.cli;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.calibrate.FilterEstimator;
import io.sunder.io.AudioFile;
import io.sunder.io.FilterFiles;
import io.sunder.io.file.FileNames;
import io.sunder.method.Settings;
import io.sunder.run.Cue;
import io.sunder.run.OutputFolder;
import io.sunder.separate.Separators;
import io.sunder.spatial.BlindMethod;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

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

    private final List<OptionSpec> flags =
            List.of(RecipeOptions.flag(Settings.EFFORT, false), RecipeOptions.flag(BlindMethod.SEED, false));

    @Override
    public void extend(CommandSpec spec) {
        flags.forEach(spec::addOption);
        sparse.extend(spec);
    }

    @Override
    public void run(Console console) throws IOException {
        sparse.check();
        for (OptionSpec flag : flags) {
            if (sparse.chosen() && flag.getValue() != null) {
                throw new InputException(flag.longestName() + " does not go with --sparse; leave one of them out.");
            }
        }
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
        FilterEstimator estimator =
                FilterEstimator.create().withThreads(threads.count()).withListener(console);
        for (OptionSpec flag : flags) {
            Object value = flag.getValue();
            estimator = value == null
                    ? estimator
                    : estimator.with(flag.longestName().substring(2), value);
        }
        if (cue instanceof Cue.Labelled labelled) {
            return estimator.estimate(mixture, labelled.solos());
        }
        int sources = cue.names().isEmpty()
                ? Separators.auto()
                        .withThreads(threads.count())
                        .withListener(console)
                        .countSources(mixture)
                        .count()
                : cue.names().size();
        return estimator.estimate(mixture, sources);
    }
}
