package io.sunder.lab.train;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.io.AudioFiles;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Trains a prior for {@code separate --prior}. */
@Command(
        name = "train",
        description = "Trains the learnt denoiser on dry clips, in rooms that it simulates. The same call resumes it.")
public final class TrainCommand implements Callable<Integer> {
    private static final int USUAL_WIDTH = 64;
    private static final int SAVE_EVERY = 1000;
    /** One clip in this many is kept back, to check on. */
    private static final int KEPT_BACK = 20;

    private static final double LONGEST_CLIP_SECONDS = 60;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FOLDER", arity = "1..*", description = "Dry WAV, FLAC or AIFF clips, at any depth.")
    private List<Path> folders;

    @Option(names = "-o", required = true, paramLabel = "FILE", description = "The prior; FILE.state lets it resume.")
    private Path output;

    @Option(names = "--seed", paramLabel = "N", description = "Draws the start and every scene; 1 by default.")
    private long seed = 1;

    @Option(names = "--steps", paramLabel = "N", description = "Scenes to learn from; 20000 by default.")
    private int steps = 20_000;

    @Option(
            names = "--width",
            paramLabel = "N",
            description = "Numbers in each band's state; 64 by default. With --from, prunes the start to that.")
    private @Nullable Integer width;

    @Option(names = "--depth", paramLabel = "N", description = "Blocks; 3 by default.")
    private int depth = 3;

    @Option(names = "--from", paramLabel = "PRIOR", description = "Starts from these weights: a file, or speech-1.")
    private String from = "";

    @Override
    public Integer call() throws IOException {
        int channels = Objects.requireNonNullElse(width, USUAL_WIDTH);
        if (!NetworkFile.isPossible(channels, depth) || steps < 1) {
            throw new InputException("Give a width that is a multiple of 4 up to " + NetworkFile.MOST_WIDTH
                    + ", a depth from 1 to " + NetworkFile.MOST_DEPTH + ", and at least one step.");
        }
        List<Audio> trained = new ArrayList<>(), kept = new ArrayList<>();
        for (Audio clip : clips()) {
            ((trained.size() + kept.size()) % KEPT_BACK == 0 ? kept : trained).add(clip);
        }
        if (trained.isEmpty()) {
            throw new InputException(folders + " holds " + kept.size() + " clips with sound; give at least two.");
        }
        Network given = from.isEmpty() ? Trainer.initial(channels, depth, seed) : NetworkFile.read(from);
        Network network = width != null && channels < given.width ? Pruning.narrow(given, channels) : given;
        Trainer trainer = new Trainer(network, !from.isEmpty(), new Sounds(trained), new Sounds(kept), seed);
        Checkpoint checkpoint = new Checkpoint(Path.of(output + ".state"), seed, trainer.state());
        int done = checkpoint.load();
        if (done == 0 && Files.exists(output)) {
            throw new InputException(output + " exists, and no training of it is under way; give another name.");
        }
        PrintWriter out = spec.commandLine().getOut();
        long start = System.nanoTime();
        while (done < steps) {
            trainer.step(done++, steps);
            if (done % SAVE_EVERY == 0 || done == steps) {
                checkpoint.save(done);
                Checkpoint.replace(output, NetworkFile.encode(network));
                out.printf(
                        Locale.ROOT,
                        "Step %d of %d, %.1f min: %+.2f dB against the garrote, on clips kept back%n",
                        done,
                        steps,
                        (System.nanoTime() - start) / 6e10,
                        trainer.check());
                out.flush();
            }
        }
        return 0;
    }

    /** Returns the first channel of each clip that has sound, at unit power. */
    private List<Audio> clips() throws IOException {
        List<Audio> clips = new ArrayList<>();
        for (Path folder : folders) {
            if (!Files.isDirectory(folder)) {
                throw new InputException(folder + " is not a folder; give one that holds dry WAV, FLAC or AIFF clips.");
            }
            try (Stream<Path> files = Files.walk(folder)) {
                files.filter(file -> file.toString().matches("(?is).*\\.(wav|flac|aiff?)"))
                        .sorted()
                        .map(AudioFiles::read)
                        .map(clip ->
                                clip.read(0, (int) Math.min(clip.length(), LONGEST_CLIP_SECONDS * clip.sampleRate())))
                        .filter(clip -> Rows.dot(clip.channel(0), clip.channel(0)) > 0)
                        .forEach(clip -> clips.add(Audio.of(clip.sampleRate(), Sounds.unit(clip.channel(0)))));
            }
        }
        return clips;
    }
}
