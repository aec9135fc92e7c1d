package io.sunder.lab.scenes;

import io.sunder.diarise.Evidence.Feature;
import io.sunder.diarise.Hypothesis;
import io.sunder.linalg.Vectors;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Fits the tracker as a conditional random field (Lafferty, McCallum and Pereira, 2001): AdaGrad raises the chance of
 * the accounts that agree with the truth, among those in the beam. The result is the mean over the later steps.
 */
@Command(name = "fit-tracker", description = "Fits the weights by which people are followed, on live random scenes.")
@SuppressWarnings("EnumOrdinal") // The weights are listed in the order of the features.
public final class TrackerCommand implements Callable<Integer> {
    private static final double STEP = 2;

    /** Of each weight's Gaussian prior. */
    private static final double DEVIATION = 12;

    /** Someone moves far in three scenes of five, and is taken to in one recording of six: these are the log odds between. */
    private static final double RARER_MOVES = 2;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "PEOPLE", description = "A folder of dry speech, a talker to a file.")
    private Path people;

    @Parameters(index = "1", paramLabel = "NOISES", description = "A folder of noises.")
    private Path noises;

    @Option(names = "--scenes", required = true, paramLabel = "DIR", description = "Keeps the scenes.")
    private Path folder;

    @Option(names = "-o", required = true, paramLabel = "FILE", description = "Gets the weights.")
    private Path output;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the series of scenes; by default 1.")
    private long seed = 1;

    @Option(names = "--count", paramLabel = "N", description = "The number of scenes; by default 150.")
    private int count = 150;

    @Option(names = "--epochs", paramLabel = "N", description = "Passes over the scenes; by default 20.")
    private int epochs = 20;

    @Override
    public Integer call() throws IOException {
        List<TrackerExample> examples = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Setup setup = Setup.live(seed, index);
            Path scene = folder.resolve(seed + "-" + index + "-live");
            LiveScene.write(setup, people, noises, scene);
            examples.add(TrackerExample.of(setup, scene));
        }
        double[] weights = fit(examples, epochs);
        StringBuilder text = new StringBuilder("# Written by lab/run fit-tracker.\n");
        for (Feature feature : Feature.values()) {
            text.append(String.format(Locale.ROOT, "%s=%.2f\n", feature, weights[feature.ordinal()]));
        }
        Files.writeString(output, text);
        report(examples, weights, spec.commandLine().getOut());
        return 0;
    }

    static double[] fit(List<TrackerExample> all, int epochs) {
        List<TrackerExample> examples = new ArrayList<>(all);
        int size = Feature.values().length;
        double[] weights = new double[size], squares = new double[size], mean = new double[size];
        int averaged = (epochs + 1) / 2;
        Random random = new Random(1);
        for (int left = epochs; left > 0; left--) {
            Collections.shuffle(examples, random);
            for (TrackerExample example : examples) {
                TrackerExample varied = random.nextBoolean() ? example : example.reversed();
                varied = random.nextInt(3) == 0 ? varied.withLatecomer(random) : varied;
                double[] gradient =
                        gradient(varied.withDoubtfulVoices(Math.max(0, random.nextDouble(-0.5, 1.5)), random), weights);
                for (int i = 0; i < size; i++) {
                    gradient[i] -= weights[i] / (DEVIATION * DEVIATION * examples.size());
                    // Forgetting the first, huge gradients keeps the steps from dying.
                    squares[i] = 0.99 * squares[i] + gradient[i] * gradient[i];
                    weights[i] += STEP * left / epochs * gradient[i] / Math.sqrt(squares[i] + 1);
                    mean[i] += left <= averaged ? weights[i] / averaged / examples.size() : 0;
                }
            }
        }
        mean[Feature.MOVED_FIRST_OF_ALL.ordinal()] -= RARER_MOVES;
        return mean;
    }

    private static double[] gradient(TrackerExample example, double[] weights) {
        List<Hypothesis> right = example.track(weights, true), all = new ArrayList<>(example.track(weights, false));
        if (right.get(0).score() > all.get(0).score()) {
            // The beam lost the truth.
            all.addAll(right);
        }
        double[] gradient = new double[weights.length];
        addExpected(right, gradient, 1);
        addExpected(all, gradient, -1);
        return gradient;
    }

    private static void addExpected(List<Hypothesis> accounts, double[] features, double sign) {
        double best = accounts.stream().mapToDouble(Hypothesis::score).max().orElseThrow();
        double sum = accounts.stream()
                .mapToDouble(one -> Math.exp(one.score() - best))
                .sum();
        accounts.forEach(one -> Vectors.addScaled(features, sign * Math.exp(one.score() - best) / sum, one.features()));
    }

    static void report(List<TrackerExample> examples, double[] weights, PrintWriter out) {
        int counted = 0, followed = 0;
        double confusion = 0;
        for (TrackerExample example : examples) {
            Hypothesis best = example.track(weights, false).get(0);
            counted += best.talkers() == example.setup().talkers() ? 1 : 0;
            followed += example.confusion(best) < 0.02 ? 1 : 0;
            confusion += example.confusion(best) / examples.size();
        }
        out.printf(
                Locale.ROOT,
                "Of %d scenes, %d are counted right and %d have under 2%% confusion; its mean is %.1f%%.%n",
                examples.size(),
                counted,
                followed,
                100 * confusion);
        out.flush();
    }
}
