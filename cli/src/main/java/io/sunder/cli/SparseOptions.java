package io.sunder.cli;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.calibrate.SparseEstimator;
import io.sunder.estimate.sparse.SparseRecipe;
import io.sunder.io.FilterFiles;
import io.sunder.method.Setting;
import io.sunder.run.Cue;
import io.sunder.score.FilterSnr;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags of {@code estimate --sparse}. */
final class SparseOptions {
    @Option(
            names = "--sparse",
            description = "The filters are a few distinct echoes, at two microphones. With --sources, all sources but"
                    + " one must be merely panned. The flags below go with it.")
    private boolean sparse;

    @Option(
            names = "--oracle",
            paramLabel = "FILE",
            arity = "1..*",
            description = "For research: the true filters tell where each source is alone. Prints the filter SNR.")
    private List<Path> oracle = new ArrayList<>();

    private final List<OptionSpec> flags = new ArrayList<>();

    void extend(CommandSpec spec) {
        for (Setting<?> setting : SparseRecipe.SETTINGS) {
            flags.add(RecipeOptions.flag(setting, false));
        }
        flags.forEach(spec::addOption);
    }

    boolean chosen() {
        return sparse;
    }

    boolean hasOracle() {
        return !oracle.isEmpty();
    }

    Cue oracle() {
        return new Cue.Known(oracle, FilterFiles.read(oracle));
    }

    /** Refuses flags that would otherwise be ignored. */
    void check() {
        List<String> given = new ArrayList<>(hasOracle() ? List.of("--oracle") : List.of());
        flags.stream().filter(flag -> flag.getValue() != null).forEach(flag -> given.add(flag.longestName()));
        if (!sparse && !given.isEmpty()) {
            throw new InputException(given.get(0) + " goes with --sparse; add that, or leave it out.");
        }
    }

    Filters estimate(Recording mixture, Cue cue, Console console) {
        SparseEstimator estimator = SparseEstimator.create().withListener(console);
        for (OptionSpec flag : flags) {
            Object value = flag.getValue();
            estimator = value == null
                    ? estimator
                    : estimator.with(flag.longestName().substring(2), value);
        }
        if (cue instanceof Cue.Labelled labelled) {
            return estimator.estimate(mixture, labelled.solos());
        }
        if (cue instanceof Cue.Known known) {
            Filters filters = estimator.estimateWithOracle(mixture, known.room());
            console.out().printf(Locale.ROOT, "Filter SNR %.1f dB%n", FilterSnr.of(known.room(), filters));
            return filters;
        }
        return estimator.estimate(mixture, cue.names().size());
    }
}
