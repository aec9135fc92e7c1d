package io.sunder.lab.papers;

import io.sunder.audio.InputException;
import io.sunder.exec.Workers;
import io.sunder.io.HeadFiles;
import io.sunder.lab.papers.Experiment.Needs;
import io.sunder.lab.sheet.Sheet;
import io.sunder.output.OutputFolder;
import io.sunder.room.Head;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reruns the papers' experiments on the user's clips, in simulated rooms. */
@Command(
        name = "papers",
        sortOptions = false,
        description = "Reruns the papers' experiments, and writes their tables and plots.")
public final class PapersCommand implements Callable<Integer> {
    private static final List<Experiment> EXPERIMENTS = List.of(
            new Experiment("kowalski-rooms", Needs.SPEECH, Kowalski::rooms),
            new Experiment("kowalski-lambda", Needs.SPEECH, Kowalski::lambda),
            new Experiment("kowalski-sources", Needs.SPEECH, Kowalski::sources),
            new Experiment("kowalski-wrong-filters", Needs.SPEECH, Kowalski::wrongFilters),
            new Experiment("feng-speech-windows", Needs.SPEECH, Feng.SPEECH::windows),
            new Experiment("feng-speech-groups", Needs.SPEECH, Feng.SPEECH::groups),
            new Experiment("feng-music-windows", Needs.MUSIC, Feng.MUSIC::windows),
            new Experiment("feng-music-groups", Needs.MUSIC, Feng.MUSIC::groups),
            new Experiment("li-reverberation", Needs.SPEECH, Li::reverberation),
            new Experiment("li-sources", Needs.SPEECH, Li::sources),
            new Experiment("sudhakar-windows", Needs.MUSIC, Sudhakar::windows),
            new Experiment("sudhakar-thresholds", Needs.MUSIC, Sudhakar::thresholds),
            new Experiment("sudhakar-spectra", Needs.MUSIC, Sudhakar::spectra),
            new Experiment("sudhakar-search", Needs.MUSIC, Sudhakar::search),
            new Experiment("sudhakar-blind", Needs.MUSIC, Sudhakar::blind));

    @Spec
    CommandSpec spec;

    @Option(names = "--speech", paramLabel = "DIR", description = "At least six dry clips, each of one talker.")
    @Nullable
    Path speech;

    @Option(names = "--music", paramLabel = "DIR", description = "At least four dry clips, each of one instrument.")
    @Nullable
    Path music;

    @Option(names = "--head", paramLabel = "SOFA", description = "The head for Li's binaural rooms.")
    @Nullable
    Path head;

    @Option(
            names = "--only",
            paramLabel = "NAME",
            split = ",",
            description = "Runs the experiments whose names start so, such as feng or li-sources.")
    List<String> only = new ArrayList<>();

    @Option(names = "--mixtures", paramLabel = "N", description = "Mixtures in each condition; 10 by default.")
    int mixtures = 10;

    @Option(names = "--seconds", paramLabel = "S", description = "Cuts the sources shorter, for a quick look.")
    double seconds = 10;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Mixtures separated at once; one per processor by default.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "-o",
            paramLabel = "DIR",
            required = true,
            description = "Receives a page and plots per experiment.")
    Path output;

    @Option(names = "--force", description = "Replaces earlier results.")
    boolean force;

    @Override
    public Integer call() throws IOException {
        if (mixtures < 1 || !(seconds >= 0.5)) {
            throw new InputException("Give --mixtures at least 1, and --seconds at least 0.5.");
        }
        Map<Needs, Clips> clips = new EnumMap<>(Map.of(Needs.NOTHING, Clips.NONE));
        if (speech != null) {
            clips.put(Needs.SPEECH, Clips.read(speech, 6, seconds));
        }
        if (music != null) {
            clips.put(Needs.MUSIC, Clips.read(music, 4, seconds));
        }
        Head ears = head == null ? null : HeadFiles.read(head);
        List<Experiment> chosen = choose(clips);
        try (Workers workers = Workers.of(Workers.checked(threads));
                OutputFolder trial = OutputFolder.open(output, force, List.of())) {
            for (Experiment experiment : chosen) {
                trial.file(experiment.name() + ".md");
            }
            for (Experiment experiment : chosen) {
                run(
                        experiment,
                        new Materials(
                                clips.getOrDefault(experiment.needs(), Clips.NONE), ears, mixtures, seconds, workers));
            }
        }
        return 0;
    }

    private List<Experiment> choose(Map<Needs, Clips> clips) {
        List<String> names = EXPERIMENTS.stream().map(Experiment::name).toList();
        for (String start : only) {
            if (names.stream().noneMatch(name -> name.startsWith(start))) {
                throw new InputException(
                        "No experiment is named '" + start + "'; use " + String.join(", ", names) + ".");
            }
        }
        List<Experiment> chosen = new ArrayList<>();
        for (Experiment experiment : EXPERIMENTS) {
            if (!only.isEmpty() && only.stream().noneMatch(experiment.name()::startsWith)) {
                continue;
            }
            if (clips.containsKey(experiment.needs())) {
                chosen.add(experiment);
            } else {
                spec.commandLine()
                        .getErr()
                        .println("Leaving out " + experiment.name() + ", which needs "
                                + (experiment.needs() == Needs.MUSIC ? "--music." : "--speech."));
            }
        }
        if (chosen.isEmpty()) {
            throw new InputException("There are no clips for these experiments; give a folder as --speech or --music.");
        }
        return chosen;
    }

    /** Each experiment's results appear when it ends, so that stopping a long run keeps them. */
    private void run(Experiment experiment, Materials materials) throws IOException {
        spec.commandLine().getErr().println("Running " + experiment.name() + "...");
        Sheet sheet = new Sheet(experiment.name());
        sheet.say("Mixtures in each condition: " + mixtures + ".");
        experiment.body().accept(materials, sheet);
        try (OutputFolder folder = OutputFolder.open(output, force, List.of())) {
            sheet.write(folder);
            folder.commit();
        }
        spec.commandLine().getOut().println(sheet.page());
    }
}
