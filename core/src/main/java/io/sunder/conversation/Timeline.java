package io.sunder.conversation;

import io.sunder.audio.Solos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Stretches of a recording's time, which do not overlap. */
final class Timeline {
    static final Timeline EMPTY = new Timeline(new double[0]);

    /** Starts and ends in turn, in seconds. */
    private final double[] edges;

    private Timeline(double[] edges) {
        this.edges = edges;
    }

    static Timeline of(List<Solos.Span> spans) {
        return new Timeline(spans.stream()
                .flatMapToDouble(span -> Arrays.stream(new double[] {span.start(), span.end()}))
                .toArray());
    }

    /** Returns the time that segments of this length cover. */
    static Timeline of(List<Double> starts, double length) {
        List<Double> edges = new ArrayList<>();
        for (double start : starts.stream().sorted().toList()) {
            if (!edges.isEmpty() && start < edges.get(edges.size() - 1) + length / 2) {
                edges.set(edges.size() - 1, start + length);
            } else {
                edges.addAll(List.of(start, start + length));
            }
        }
        return new Timeline(edges.stream().mapToDouble(edge -> edge).toArray());
    }

    boolean contains(double time) {
        int at = Arrays.binarySearch(edges, time);
        // Not found, it is -1 less the number of edges before; NaN sorts last.
        return at % 2 == 0;
    }

    double seconds() {
        double sum = 0;
        for (int i = 0; i < edges.length; i += 2) {
            sum += edges[i + 1] - edges[i];
        }
        return sum;
    }

    /** Returns the time by which {@code seconds} of these stretches have passed. */
    double after(double seconds) {
        double left = seconds;
        for (int i = 0; i < edges.length; i += 2) {
            if (left < edges[i + 1] - edges[i]) {
                return edges[i] + left;
            }
            left -= edges[i + 1] - edges[i];
        }
        return edges[edges.length - 1];
    }

    /** Tells of each frame whether its middle lies here; {@code clock} turns its time into the recording's. */
    boolean[] frames(BandStft framing, int count, DoubleUnaryOperator clock) {
        boolean[] within = new boolean[count];
        for (int t = 0; t < count; t++) {
            within[t] = contains(clock.applyAsDouble(framing.time(t)));
        }
        return within;
    }
}
