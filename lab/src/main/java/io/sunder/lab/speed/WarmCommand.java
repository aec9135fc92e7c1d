package io.sunder.lab.speed;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.kernel.Lanes;
import io.sunder.method.Settings;
import io.sunder.method.auto.Auto;
import io.sunder.pipeline.Blocks;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The measurements that lab/speed needs from inside a JVM. */
@Command(name = "warm", description = "Times the FFT under JMH, and the default method warm; prints names and values.")
public final class WarmCommand implements Callable<Integer> {
    private static final int REPEATS = 5;
    private static final int FEW = 12;
    private static final int MANY = 72;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "SCENE", description = "A folder with mixture.wav and filters/.")
    private Path scene;

    @Override
    public Integer call() throws RunnerException {
        PrintWriter out = spec.commandLine().getOut();
        Audio mixture = AudioFiles.read(scene.resolve("mixture.wav"));
        Filters filters = FilterFiles.read(List.of(scene.resolve("filters")));
        Separator one = Separators.auto().withThreads(1);
        double[] whole = fastest(mixture, filters, one, one.withThreads(2));
        out.println("one-thread " + whole[0]);
        out.println("two-threads " + whole[1]);

        Audio block = mixture.read(
                0, Blocks.of(mixture.frames(), filters, Settings.NONE).length());
        Separator fixed = one.with("window", 64).with("keep-filters", true);
        double[] runs = fastest(block, filters, fixed.with("iterations", FEW), fixed.with("iterations", MANY));
        Lanes lanes = Auto.layout(filters, block.length()).lanes();
        out.println("iteration " + (runs[1] - runs[0]) / (MANY - FEW));
        out.println("long-size " + lanes.length());
        out.println("sources " + filters.sourceCount());

        for (RunResult result : benchmark(FftBenchmark.class)) {
            out.println(result.getPrimaryResult().getLabel() + "-"
                    + result.getParams().getParam("size") + " "
                    + result.getPrimaryResult().getScore() / 1e9);
        }
        for (RunResult result : benchmark(ProductsBenchmark.class)) {
            out.println(
                    "multiply-add " + result.getPrimaryResult().getScore() / 1e9 / ProductsBenchmark.multiplyAdds());
        }
        return 0;
    }

    private static Collection<RunResult> benchmark(Class<?> type) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(type.getName())
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
    }

    /** Returns each separator's least time in seconds; they take turns, so that a busy moment harms all alike. */
    private static double[] fastest(Audio mixture, Filters filters, Separator... separators) {
        double[] least = new double[separators.length];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            for (int i = 0; i < least.length; i++) {
                long start = System.nanoTime();
                separators[i].separate(mixture, filters, (track, piece) -> {});
                double seconds = (System.nanoTime() - start) / 1e9;
                least[i] = repeat == 0 ? seconds : Math.min(least[i], seconds);
            }
        }
        return least;
    }
}
