package io.sunder.lab.papers;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.room.Scene;
import io.sunder.score.BssEval;
import io.sunder.score.Score;
import io.sunder.score.Scores;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The mixtures of one acoustic condition, and what each way of separating them scores on average. */
final class Condition {
    /** A mixture with its truth, and the filters that a method is told. */
    record Trial(Scene scene, Filters told) {}

    /** In dB, and in seconds of one processor. */
    record Result(double sdr, double sir, double sar, double seconds) {}

    private final List<Trial> trials;
    private final Workers workers;
    private final Map<String, Result> results = new HashMap<>();

    Condition(List<Trial> trials, Workers workers) {
        this.trials = trials;
        this.workers = workers;
    }

    static List<String> sourceNames(int count) {
        return IntStream.rangeClosed(1, count).mapToObj(n -> "source-" + n).toList();
    }

    List<Trial> trials() {
        return trials;
    }

    /** Returns this condition with each trial changed. */
    Condition map(UnaryOperator<Trial> change) {
        return new Condition(trials.stream().map(change).toList(), workers);
    }

    /** Scores a call such as "w-lasso window=46 lambda=0.01". */
    Result score(String call) {
        return results.computeIfAbsent(call, unused -> {
            Separator separator = separator(call);
            Result[] each = new Result[trials.size()];
            workers.forEach(each.length, (i, worker) -> each[i] = run(separator, trials.get(i)));
            return new Result(
                    mean(each, Result::sdr),
                    mean(each, Result::sir),
                    mean(each, Result::sar),
                    mean(each, Result::seconds));
        });
    }

    /** Returns the result of the highest SDR. */
    Result best(List<String> calls) {
        return calls.stream()
                .map(this::score)
                .max(Comparator.comparingDouble(Result::sdr))
                .orElseThrow();
    }

    private static Separator separator(String call) {
        String[] words = call.split("[ =]", -1);
        Separator separator = Separators.named(words[0]).withThreads(1);
        for (int i = 1; i < words.length; i += 2) {
            separator = separator.with(words[i], words[i + 1]);
        }
        return separator;
    }

    private static Result run(Separator separator, Trial trial) {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long start = clock.getCurrentThreadCpuTime();
        Separation tracks = separator.separate(trial.scene().mixture(), trial.told());
        double seconds = (clock.getCurrentThreadCpuTime() - start) / 1e9;
        Scores scores = BssEval.sources().withThreads(1).evaluate(trial.scene().sources(), tracks.tracks());
        return new Result(
                scores.mean(Score::sdr).orElseThrow(),
                scores.mean(Score::sir).orElseThrow(),
                scores.mean(Score::sar).orElseThrow(),
                seconds);
    }

    private static double mean(Result[] results, ToDoubleFunction<Result> figure) {
        return Arrays.stream(results).mapToDouble(figure).average().orElseThrow();
    }
}
