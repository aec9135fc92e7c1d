package io.sunder.cli;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.calibrate.SparseEstimator;
import io.sunder.score.FilterSnr;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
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

    private final SettingFlags flags = new SettingFlags();

    void extend(CommandSpec spec) {
        flags.add(spec, SparseEstimator.create().settings(), false);
    }

    boolean chosen() {
        return sparse;
    }

    boolean hasOracle() {
        return !oracle.isEmpty();
    }

    List<Path> oracle() {
        return oracle;
    }

    /** Refuses flags that would otherwise be ignored. */
    void check() {
        List<String> given = new ArrayList<>(hasOracle() ? List.of("--oracle") : List.of());
        flags.given().keySet().forEach(name -> given.add("--" + name));
        if (!sparse && !given.isEmpty()) {
            throw new InputException(given.get(0) + " goes with --sparse; add that, or leave it out.");
        }
    }

    Filters estimate(Recording mixture, Cue cue, Console console) {
        SparseEstimator estimator = flags.setOn(SparseEstimator.create().withListener(console), SparseEstimator::with);
        if (cue.solos().isPresent()) {
            return estimator.estimate(mixture, cue.solos().get());
        }
        if (cue.filters().isPresent()) {
            Filters filters =
                    estimator.estimateWithOracle(mixture, cue.filters().get());
            console.out()
                    .printf(
                            Locale.ROOT,
                            "Filter SNR %.1f dB%n",
                            FilterSnr.of(cue.filters().get(), filters));
            return filters;
        }
        return estimator.estimate(mixture, cue.names().size());
    }
}
