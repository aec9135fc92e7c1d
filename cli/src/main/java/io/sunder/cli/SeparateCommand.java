package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.AudioFile;
import io.sunder.report.Report;
import io.sunder.run.Cue;
import io.sunder.run.Journal;
import io.sunder.run.Outcome;
import io.sunder.run.OutputFolder;
import io.sunder.run.Recipe;
import io.sunder.run.RunRecord;
import io.sunder.run.Scoring;
import io.sunder.run.SeparationJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        customSynopsis = "sunder separate MIX... (--filters FILE... | --solos LABELS | --sources N) -o DIR [OPTIONS]",
        description = {
            "Separates a recording into a track for each source.",
            "With filters the tracks are dry and mono; otherwise they are the sources as the microphones heard them."
        },
        footer = {
            "  sunder separate meeting.wav --filters left.wav middle.wav right.wav -o tracks",
            "  sunder separate duet.flac --solo voice=0-12 --solo cello=1:05-1:20 -o tracks --report",
            "  sunder separate mic1.wav mic2.wav --sources 3 -o tracks"
        })
final class SeparateCommand implements Subcommand {
    private static final String HISTORY = "history.csv";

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
        Recipe recipe = recipeOptions.recipe(history);
        recipe.separator(); // Refuses wrong settings before a long file is read.
        int threadCount = threads.count();
        Journal journal = new Journal(console);
        try (AudioFile mixture = mixtureOptions.open(journal);
                Scoring scoring = new Scoring(references, file -> mixtureOptions.openAlongside(file, journal))) {
            Cue cue = filterOptions.files().isEmpty()
                    ? cueOptions.read(mixtureOptions, journal)
                    : new Cue.Known(filterOptions.files(), filterOptions.read(mixture, journal));
            List<Path> inputs = new ArrayList<>(mixtureOptions.files());
            inputs.addAll(cue.files());
            inputs.addAll(references);
            try (OutputFolder folder = output.open(inputs)) {
                SeparationJob job = new SeparationJob(mixtureOptions.files(), mixture, cue, recipe);
                List<String> extras = reserveExtras(recipe, folder);
                Outcome outcome = job.run(folder, scoring, threadCount, journal);
                if (history) {
                    writeHistory(journal, folder.file(HISTORY));
                }
                if (recipe.report()) {
                    Report.write(outcome, folder);
                }
                folder.commit();
                console.out().print(json ? RunRecord.of(outcome, scoring, folder) : listing(outcome, extras, folder));
            }
        }
    }

    private void checkOneWayIn() {
        List<String> given = cueOptions.given();
        if (!filterOptions.files().isEmpty()) {
            given.add(0, "--filters");
        }
        if (given.isEmpty()) {
            throw new InputException("Say what is known of the sources: --filters FILE... for the room's impulse"
                    + " responses, --solos LABELS if each is heard alone somewhere, or else --sources N.");
        }
        if (given.size() > 1) {
            throw new InputException(String.join(" and ", given) + " cannot be used together; give one of them.");
        }
    }

    /** Returns the names of the files besides the tracks, having checked that they are free. */
    private List<String> reserveExtras(Recipe recipe, OutputFolder folder) throws IOException {
        List<String> extras = new ArrayList<>();
        if (history) {
            folder.file(HISTORY);
            extras.add(HISTORY);
        }
        if (recipe.report()) {
            Report.reserve(folder);
            extras.add(Report.FILE);
        }
        return extras;
    }

    private static String listing(Outcome outcome, List<String> extras, OutputFolder folder) {
        List<String> names = new ArrayList<>(outcome.tracks().values());
        names.addAll(extras);
        StringBuilder text = new StringBuilder();
        for (String name : names) {
            text.append(folder.destination(name)).append('\n');
        }
        return outcome.scores().isEmpty() ? text.toString() : text + "\n" + ScoreTable.of(outcome.scores());
    }

    private void writeHistory(Journal journal, Path file) throws IOException {
        if (journal.histories().isEmpty()) {
            journal.note("This run has no iterations to show, so " + HISTORY + " holds only its header.");
        }
        StringBuilder table = new StringBuilder("quantity,iteration,value\n");
        for (Journal.History solve : journal.histories()) {
            for (int i = 0; i < solve.values().length; i++) {
                table.append('"' + solve.quantity() + "\"," + (i + 1) + "," + solve.values()[i] + "\n");
            }
        }
        Files.writeString(file, table);
    }
}
