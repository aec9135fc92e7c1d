package io.sunder.diarise;

import io.sunder.audio.Solos;
import io.sunder.spatial.BandStft;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stretches of a recording's time, which do not overlap. */
public final class Timeline {
    public static final Timeline EMPTY = new Timeline(new double[0]);

    /** Stretches that are less than this many seconds apart are one. */
    private static final double TOUCHING = 1e-6;

    /** Starts and ends in turn, in seconds. */
    private final double[] edges;

    /** A stretch, in seconds. */
    public record Span(double start, double end) {
        public double seconds() {
            return end - start;
        }
    }

    private Timeline(double[] edges) {
        this.edges = edges;
    }

    public static Timeline of(List<Solos.Span> spans) {
        return covering(spans.stream().map(span -> new Span(span.start(), span.end())));
    }

    /** Takes spans in any order, which may overlap. */
    public static Timeline covering(Stream<Span> spans) {
        List<Span> sorted = spans.filter(span -> span.end > span.start)
                .sorted(Comparator.comparingDouble(Span::start))
                .toList();
        double[] edges = new double[2 * sorted.size()];
        int count = 0;
        for (Span span : sorted) {
            if (count == 0 || span.start > edges[count - 1] + TOUCHING) {
                edges[count] = span.start;
                edges[count + 1] = span.end;
                count += 2;
            }
            edges[count - 1] = Math.max(edges[count - 1], span.end);
        }
        return new Timeline(Arrays.copyOf(edges, count));
    }

    public static Timeline union(List<Timeline> timelines) {
        return covering(timelines.stream().flatMap(Timeline::spans));
    }

    public Stream<Span> spans() {
        return IntStream.range(0, edges.length / 2).mapToObj(i -> new Span(edges[2 * i], edges[2 * i + 1]));
    }

    /** Returns the part between two times. */
    public Timeline within(double from, double to) {
        return covering(partsOf(new Span(from, to)));
    }

    public Timeline later(double seconds) {
        return new Timeline(Arrays.stream(edges).map(edge -> edge + seconds).toArray());
    }

    public Timeline without(Timeline other) {
        double[] gaps = DoubleStream.concat(
                        DoubleStream.concat(DoubleStream.of(Double.NEGATIVE_INFINITY), Arrays.stream(other.edges)),
                        DoubleStream.of(Double.POSITIVE_INFINITY))
                .toArray();
        return covering(spans().flatMap(new Timeline(gaps)::partsOf));
    }

    double secondsIn(Timeline other) {
        return spans().flatMap(other::partsOf).mapToDouble(Span::seconds).sum();
    }

    private Stream<Span> partsOf(Span span) {
        int at = Arrays.binarySearch(edges, span.start);
        return IntStream.range((at < 0 ? -at - 1 : at) / 2, edges.length / 2)
                .takeWhile(i -> edges[2 * i] < span.end)
                .mapToObj(i -> new Span(Math.max(span.start, edges[2 * i]), Math.min(span.end, edges[2 * i + 1])));
    }

    public boolean contains(double time) {
        int at = Arrays.binarySearch(edges, time);
        // Not found, it is -1 less the number of edges before; NaN sorts last.
        return at % 2 == 0;
    }

    /** Returns when the first stretch starts; there must be one. */
    public double start() {
        return edges[0];
    }

    public double end() {
        return edges[edges.length - 1];
    }

    public double seconds() {
        double sum = 0;
        for (int i = 0; i < edges.length; i += 2) {
            sum += edges[i + 1] - edges[i];
        }
        return sum;
    }

    /** Tells of each frame whether its middle lies here; {@code clock} turns its time into the recording's. */
    public boolean[] frames(BandStft framing, int count, DoubleUnaryOperator clock) {
        boolean[] within = new boolean[count];
        for (int t = 0; t < count; t++) {
            within[t] = contains(clock.applyAsDouble(framing.time(t)));
        }
        return within;
    }
}
