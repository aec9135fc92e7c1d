package io.sunder.audio;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * When each named source sounds. A source may have many spans, and spans of different sources may overlap, as in a
 * diarisation: a source is learnt only from where it is {@linkplain #alone alone}.
 */
public final class Solos {
    private final List<String> names;
    private final List<List<Span>> spans;

    private Solos(List<String> names, List<List<Span>> spans) {
        this.names = names;
        this.spans = spans;
    }

    /** Starts a set of spans. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the sources' names, in the order in which they were first added. */
    public List<String> names() {
        return names;
    }

    /** Returns when one source, counted from 0, sounds: in order of time, with spans that meet or overlap joined. */
    public List<Span> spans(int source) {
        return spans.get(source);
    }

    /** Returns the parts of one source's spans in which no other source sounds, in order of time; perhaps none. */
    public List<Span> alone(int source) {
        List<Span> all = new ArrayList<>();
        for (int other = 0; other < spans.size(); other++) {
            if (other != source) {
                all.addAll(spans.get(other));
            }
        }
        List<Span> others = joined(all);
        List<Span> parts = new ArrayList<>();
        int next = 0;
        for (Span span : spans.get(source)) {
            while (next < others.size() && others.get(next).end <= span.start) {
                next++;
            }
            double from = span.start;
            for (int i = next; i < others.size() && others.get(i).start < span.end; i++) {
                if (others.get(i).start > from) {
                    parts.add(new Span(from, others.get(i).start));
                }
                from = others.get(i).end;
            }
            if (from < span.end) {
                parts.add(new Span(from, span.end));
            }
        }
        return List.copyOf(parts);
    }

    private static List<Span> joined(List<Span> spans) {
        List<Span> sorted = new ArrayList<>(spans);
        sorted.sort(Comparator.comparingDouble(Span::start));
        List<Span> joined = new ArrayList<>();
        for (Span span : sorted) {
            int last = joined.size() - 1;
            if (last >= 0 && span.start <= joined.get(last).end) {
                joined.set(last, new Span(joined.get(last).start, Math.max(joined.get(last).end, span.end)));
            } else {
                joined.add(span);
            }
        }
        return List.copyOf(joined);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Solos that && names.equals(that.names) && spans.equals(that.spans);
    }

    @Override
    public int hashCode() {
        return 31 * names.hashCode() + spans.hashCode();
    }

    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        for (int n = 0; n < names.size(); n++) {
            parts.add(names.get(n) + "=" + spans.get(n));
        }
        return "Solos" + parts;
    }

    /** A stretch of a recording, in seconds from its start. */
    public static final class Span {
        private final double start;
        private final double end;

        private Span(double start, double end) {
            this.start = start + 0.0; // Turns -0.0 into 0.0.
            this.end = end;
        }

        /** Returns when the span starts. */
        public double start() {
            return start;
        }

        /** Returns when the span ends, which is after its start. */
        public double end() {
            return end;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Span that && start == that.start && end == that.end;
        }

        @Override
        public int hashCode() {
            return 31 * Double.hashCode(start) + Double.hashCode(end);
        }

        @Override
        public String toString() {
            return plain(start) + "-" + plain(end) + " s";
        }

        private static String plain(double seconds) {
            return Double.isFinite(seconds)
                    ? BigDecimal.valueOf(seconds).stripTrailingZeros().toPlainString()
                    : Double.toString(seconds);
        }
    }

    /** Gathers spans in any order. */
    public static final class Builder {
        private final Map<String, List<Span>> spans = new LinkedHashMap<>();

        private Builder() {}

        /**
         * Notes that the source {@code name} sounds from {@code start} to {@code end}, in seconds.
         *
         * @throws InputException if the name is blank, or the times are not finite with 0 &le; start &lt; end
         */
        public Builder add(String name, double start, double end) {
            Span span = new Span(start, end);
            if (name.isBlank()) {
                throw new InputException("The span " + span + " has no name; name the source that sounds in it.");
            }
            if (!(start >= 0 && start < end && Double.isFinite(end))) {
                throw new InputException("'" + name + "' cannot sound from " + Span.plain(start) + " to "
                        + Span.plain(end) + " s; give a start of 0 or more and a later end.");
            }
            spans.computeIfAbsent(name, key -> new ArrayList<>()).add(span);
            return this;
        }

        /**
         * Returns the spans added so far.
         *
         * @throws InputException if there are none, or they name more sources than can be separated
         */
        public Solos build() {
            if (spans.isEmpty() || spans.size() > Limits.MAX_SOURCES) {
                throw new InputException("The spans name " + spans.size() + " sources; name between 1 and "
                        + Limits.MAX_SOURCES + ", with one name for all the spans of a source.");
            }
            return new Solos(
                    List.copyOf(spans.keySet()),
                    spans.values().stream().map(Solos::joined).toList());
        }
    }
}
