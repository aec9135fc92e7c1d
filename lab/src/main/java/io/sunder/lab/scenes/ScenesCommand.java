package io.sunder.lab.scenes;

import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The scenes on which the constants of blind separation are chosen, and its warnings measured. */
@Command(
        name = "scenes",
        description = "Draws random conversations from a seed, separates them, and scores the tracks.")
public final class ScenesCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CLIPS", description = "A folder of dry speech, a talker to a file.")
    private Path clips;

    @Option(
            names = "-o",
            required = true,
            paramLabel = "DIR",
            description = "Keeps the scenes, for later runs with the same clips too.")
    private Path folder;

    @Option(
            names = "--live",
            paramLabel = "NOISES",
            description = "Draws people who move, among noises from this folder. It uses only held-out clips.")
    private @Nullable Path noises;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the series of scenes; by default 1.")
    private long seed = 1;

    @Option(names = "--count", paramLabel = "N", description = "The number of scenes; by default 33.")
    private int count = 33;

    @Option(
            names = "--tell",
            paramLabel = "CUE",
            description =
                    "nothing (the default); count; turns, for the conversations; or filters, for the other scenes with heads held still, scored dry.")
    private Trial.Told told = Trial.Told.NOTHING;

    @Option(names = "--dry", description = "Asks for dry sources, and scores those.")
    private boolean dry;

    @Option(names = "--method", paramLabel = "NAME", description = "auto by default.")
    private String method = "auto";

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "A setting, such as effort=fast or prior=garrote.")
    private Map<String, String> settings = new TreeMap<>();

    @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        Separator separator = Separators.named(method).withThreads(threads);
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            separator = separator.with(setting.getKey(), setting.getValue());
        }
        boolean still = told == Trial.Told.FILTERS;
        List<Trial> trials = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Setup drawn = noises == null ? Setup.draw(seed, index) : Setup.live(seed, index);
            Setup setup = still ? drawn.still() : drawn;
            if (told.suits(setup)) {
                Path scene = folder.resolve(seed + "-" + index + (still ? "-still" : noises == null ? "" : "-live"));
                if (noises == null) {
                    RandomScene.write(setup, clips, scene);
                } else {
                    LiveScene.write(setup, clips, noises, scene);
                }
                trials.add(Trial.run(setup, scene, separator, told, dry || still));
                out.printf(Locale.ROOT, "%3d %s%n", index, trials.get(trials.size() - 1))
                        .flush();
            }
        }
        summarise(trials, out);
        return 0;
    }

    private void summarise(List<Trial> trials, PrintWriter out) {
        out.printf("Several talkers in turn %s, at once %s%n", mean(trials, true), mean(trials, false));
        Map<String, List<Trial>> byRig = trials.stream()
                .collect(Collectors.groupingBy(trial -> trial.setup().rig(), TreeMap::new, Collectors.toList()));
        byRig.forEach(
                (rig, own) -> out.printf("  %-9s in turn %s, at once %s%n", rig, mean(own, true), mean(own, false)));
        Predicate<Trial> right = trial -> trial.found() == trial.setup().talkers();
        if (told == Trial.Told.NOTHING) {
            out.println("Counted right: " + share(trials, trial -> true, right));
            out.println("Counted right when sure: " + share(trials, Trial::calledSure, right));
        }
        out.println("Called poor under 6 dB: " + share(trials, trial -> trial.sdr() < 6, Trial::calledPoor));
        out.println("Called poor over 12 dB: " + share(trials, trial -> trial.sdr() > 12, Trial::calledPoor));
        out.flush();
    }

    /** Returns the mean SDR of one kind of scene with several talkers, and the time that a minute of it takes. */
    private static String mean(List<Trial> trials, boolean inTurn) {
        List<Trial> kind = trials.stream()
                .filter(trial ->
                        trial.setup().takesTurns() == inTurn && trial.setup().talkers() > 1)
                .toList();
        return kind.isEmpty()
                ? "none"
                : String.format(
                        Locale.ROOT,
                        "%.1f dB (%d scenes, %.1f s a minute)",
                        kind.stream().collect(Collectors.averagingDouble(Trial::sdr)),
                        kind.size(),
                        60 * kind.stream().collect(Collectors.averagingDouble(Trial::pace)));
    }

    private static String share(List<Trial> trials, Predicate<Trial> among, Predicate<Trial> which) {
        return trials.stream().filter(among.and(which)).count() + " of "
                + trials.stream().filter(among).count();
    }
}
