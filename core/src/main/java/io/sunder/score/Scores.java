package io.sunder.score;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** A {@link Score} for each reference, over one span of time. */
public final class Scores {
    private final List<Score> sources;
    private final double start;
    private final double end;
    private final List<Scores> windows;

    Scores(List<Score> sources, double start, double end, List<Scores> windows) {
        this.sources = List.copyOf(sources);
        this.start = start;
        this.end = end;
        this.windows = List.copyOf(windows);
    }

    /** Returns the scores in the references' order. */
    public List<Score> sources() {
        return sources;
    }

    /** Returns the mean of a figure such as {@code Score::sdr} over the references that sound; empty if none does. */
    public OptionalDouble mean(ToDoubleFunction<Score> figure) {
        return sources.stream()
                .filter(score -> !score.referenceIsSilent())
                .mapToDouble(figure)
                .average();
    }

    /** Returns where the span starts, in seconds. */
    public double start() {
        return start;
    }

    /** Returns where the span ends, in seconds. */
    public double end() {
        return end;
    }

    /** Returns the scores of each window in order; none unless {@link BssEval#withWindow} asked for them. */
    public List<Scores> windows() {
        return windows;
    }

    @Override
    public String toString() {
        return sources.toString();
    }
}
