package io.sunder.lab.train;

import io.sunder.exec.Workers;
import io.sunder.finish.CandidateEstimates;
import io.sunder.finish.Fusion;
import io.sunder.lab.scenes.Setup;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Trains the network of {@link Fusion} on its own iterates, a round to a step. */
@Command(
        name = "train-fusion",
        description = "Trains the network that finishes blind separation, on random scenes. The same call resumes it.")
public final class FusionCommand implements Callable<Integer> {
    private static final int ROUNDS = 4;
    private static final int SAVE_EVERY = 500;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CLIPS", description = "A folder of dry speech, a talker to a file.")
    private Path clips;

    @Option(names = "-o", required = true, paramLabel = "FILE", description = "The weights; FILE.state lets it resume.")
    private Path output;

    @Option(names = "--scenes", required = true, paramLabel = "DIR", description = "Keeps the scenes, 15 MB each.")
    private Path folder;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the series of scenes; by default 7.")
    private long seed = 7;

    @Option(names = "--count", paramLabel = "N", description = "The number of scenes; by default 400.")
    private int count = 400;

    @Option(names = "--steps", paramLabel = "N", description = "Rounds to learn from; by default 12000.")
    private int steps = 12_000;

    @Override
    public Integer call() throws IOException {
        List<Integer> scenes = IntStream.iterate(0, index -> index + 1)
                .filter(index -> !Setup.draw(seed, index).takesTurns())
                .limit(count)
                .boxed()
                .toList();
        Network network = Optimiser.initial(Network.Task.FUSION, 64, 3, seed);
        network.output.biases()[CandidateEstimates.EXACT] = network.output.biases()[CandidateEstimates.LONG] = 1;
        NetworkGradient gradient = new NetworkGradient(network, FusionExample.STEPS);
        FusionGradient weigher = new FusionGradient(network, gradient, FusionExample.STEPS);
        Optimiser optimiser = new Optimiser(gradient.layers, false);
        Checkpoint checkpoint = new Checkpoint(Path.of(output + ".state"), seed, optimiser.state());
        double gained = 0;
        long start = System.nanoTime();
        for (int done = checkpoint.load(); done < steps; ) {
            Random random = Rooms.random(seed, done);
            // The scenes are made as they are needed, so that learning starts at once.
            int index = scenes.get(random.nextInt(Math.min(count, 20 + done / ROUNDS / 2)));
            Setup setup = Setup.draw(seed, index);
            Path scene = folder.resolve(seed + "-" + index);
            FusionExample.prepare(setup, clips, scene);
            FusionExample example = FusionExample.draw(setup, scene, random);
            // One in five is cut off as a lower sample rate would.
            int bins = random.nextInt(5) == 0
                    ? random.nextInt(CandidateEstimates.BINS / 2, CandidateEstimates.BINS)
                    : CandidateEstimates.BINS;
            Fusion fusion = new Fusion(network, example.opinions(), bins);
            for (int round = 0; round < ROUNDS; round++) {
                fusion.begin(Workers.SERIAL);
                gradient.layers.forEach(LayerGradient::reset);
                for (int n = 0; n < setup.talkers(); n++) {
                    weigher.weigh(fusion, example.opinions(), n, example.truth()[n]);
                }
                optimiser.step(done++, steps);
            }
            gained += gain(example, fusion) * ROUNDS / SAVE_EVERY;
            if (done % SAVE_EVERY == 0 || done >= steps) {
                checkpoint.save(done);
                Checkpoint.replace(output, NetworkFile.encode(network));
                spec.commandLine()
                        .getOut()
                        .printf(
                                Locale.ROOT,
                                "Step %d of %d, %.1f min: %+.2f dB on the scenes since the last report%n",
                                done,
                                steps,
                                (System.nanoTime() - start) / 6e10,
                                gained)
                        .flush();
                gained = 0;
            }
        }
        return 0;
    }

    private static double gain(FusionExample example, Fusion fusion) {
        return IntStream.range(0, example.truth().length)
                .mapToDouble(n -> example.error(n, example.opinions().of(CandidateEstimates.EXACT, n))
                        - example.error(n, fusion.estimate(n)))
                .average()
                .orElseThrow();
    }
}
