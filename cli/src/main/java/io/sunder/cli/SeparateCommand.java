package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.run.Inputs;
import io.sunder.run.Outcome;
import io.sunder.run.Recipe;
import io.sunder.run.SeparationJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        customSynopsis = "sunder separate MIX... [--filters FILE... | --solos LABELS | --sources N] -o DIR [OPTIONS]",
        description = {
            "Separates a recording into a track for each source.",
            "Told nothing, it counts the sources, and writes the noise as residual.wav.",
            "With filters the tracks are dry and mono; otherwise they are the sources as the microphones heard them."
        },
        footer = {
            "  sunder separate meeting.wav -o tracks",
            "  sunder separate meeting.wav --filters left.wav middle.wav right.wav -o tracks",
            "  sunder separate duet.flac --solo voice=0-12 --solo cello=1:05-1:20 -o tracks --report",
            "  sunder separate mic1.wav mic2.wav --sources 3 -o tracks"
        })
final class SeparateCommand implements Subcommand {

    @Mixin
    private MixtureOptions mixtureOptions;

    @Mixin
    private FilterOptions filterOptions;

    @Mixin
    private CueOptions cueOptions;

    @Mixin
    private OutputOptions output;

    @Mixin
    private RecipeOptions recipeOptions;

    @Mixin
    private ThreadOptions threads;

    @Option(
            names = "--reference",
            paramLabel = "FILE",
            arity = "1..*",
            description = "The true sources or images, or a folder of them, to score the tracks against.")
    private List<Path> references = new ArrayList<>();

    @Option(
            names = "--name",
            paramLabel = "OLD NEW",
            arity = "2",
            hideParamSyntax = true,
            description = "Renames a track, as in --name source-1 Ann; repeat it for others.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--history", description = "Also writes history.csv: the solver's progress at each iteration.")
    private boolean history;

    @Option(names = "--json", description = "Prints a record of the run in place of the list of files.")
    private boolean json;

    @Override
    public void extend(CommandSpec spec) {
        recipeOptions.extend(spec);
    }

    @Override
    public void run(Console console) throws IOException {
        checkOneWayIn();
        Inputs inputs = mixtureOptions.inputs().withReferences(references);
        inputs = filterOptions.files().isEmpty() ? cueOptions.addTo(inputs) : filterOptions.addTo(inputs);
        Recipe recipe = recipeOptions.recipe().withHistory(history);
        if (filterOptions.files().isEmpty() && cueOptions.given().isEmpty()) {
            recipe = recipe.withResidual(true);
        }
        for (int n = 0; n < names.size(); n += 2) {
            recipe = recipe.withName(names.get(n), names.get(n + 1));
        }
        Outcome outcome = SeparationJob.of(inputs, recipe)
                .withForce(output.force)
                .withThreads(threads.count())
                .withListener(console)
                .run(output.folder);
        console.out().print(json ? outcome.toJson() : listing(outcome));
    }

    private void checkOneWayIn() {
        List<String> given = cueOptions.given();
        if (!filterOptions.files().isEmpty()) {
            given.add(0, "--filters");
        }
        if (given.size() > 1) {
            throw new InputException(String.join(" and ", given) + " cannot be used together; give one of them.");
        }
    }

    private static String listing(Outcome outcome) {
        StringBuilder text = new StringBuilder();
        outcome.tracks().values().forEach(file -> text.append(file).append('\n'));
        outcome.extras().forEach(file -> text.append(file).append('\n'));
        return outcome.scores().isEmpty() ? text.toString() : text + "\n" + ScoreTable.of(outcome);
    }
}
