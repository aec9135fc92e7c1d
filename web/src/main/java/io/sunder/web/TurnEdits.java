package io.sunder.web;

import io.sunder.audio.Solos;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The changes that the page makes to who sounds when. Each keeps the order of the sources. */
final class TurnEdits {
    private TurnEdits() {}

    static Map<String, List<Solos.Span>> byName(Solos turns) {
        Map<String, List<Solos.Span>> spans = new LinkedHashMap<>();
        turns.names().forEach(name -> spans.put(name, turns.spans(spans.size())));
        return spans;
    }

    /** Returns the turns of those of these sources that have any, in this order. */
    static Optional<Solos> only(Solos turns, List<String> sources) {
        Solos.Builder kept = Solos.builder();
        Map<String, List<Solos.Span>> spans = byName(turns);
        List<String> sounding = sources.stream().filter(spans::containsKey).toList();
        for (String name : sounding) {
            spans.getOrDefault(name, List.of()).forEach(span -> kept.add(name, span.start(), span.end()));
        }
        return sounding.isEmpty() ? Optional.empty() : Optional.of(kept.build());
    }

    static Optional<Solos> without(Solos turns, String source) {
        return only(
                turns,
                turns.names().stream().filter(name -> !name.equals(source)).toList());
    }

    static Solos renamed(Solos turns, UnaryOperator<String> change) {
        Solos.Builder renamed = Solos.builder();
        byName(turns)
                .forEach((name, spans) ->
                        spans.forEach(span -> renamed.add(change.apply(name), span.start(), span.end())));
        return renamed.build();
    }

    /** Gives all turns of one source to another. Those of a spare source tell nothing of a voice, and are dropped. */
    static Solos merged(Solos turns, String from, String into) {
        Solos telling = turns;
        for (String source : List.of(from, into)) {
            if (isSpare(turns, source)) {
                telling = without(turns, source).orElseThrow();
            }
        }
        return renamed(telling, name -> name.equals(from) ? into : name);
    }

    /** Noise that got a track of its own sounds all the time, so that through it alone nobody else is ever alone. */
    private static boolean isSpare(Solos turns, String source) {
        List<String> others = without(turns, source).map(TurnEdits::everAlone).orElse(List.of());
        return others.size() > 1 && everAlone(turns).stream().noneMatch(others::contains);
    }

    private static List<String> everAlone(Solos turns) {
        return turns.names().stream()
                .filter(name -> !turns.alone(turns.names().indexOf(name)).isEmpty())
                .toList();
    }

    /** Says that {@code source} sounds in a passage, or nobody if it is empty; and if {@code alone}, that no other does. */
    static Optional<Solos> marked(Optional<Solos> turns, String source, double start, double end, boolean alone) {
        Solos.Builder marked = Solos.builder();
        boolean any = !source.isEmpty();
        for (Map.Entry<String, List<Solos.Span>> own :
                turns.map(TurnEdits::byName).orElse(Map.of()).entrySet()) {
            String name = own.getKey();
            for (Solos.Span span : own.getValue()) {
                double[] kept = alone && !name.equals(source)
                        ? new double[] {
                            span.start(), Math.min(span.end(), start), Math.max(span.start(), end), span.end()
                        }
                        : new double[] {span.start(), span.end()};
                for (int n = 0; n < kept.length; n += 2) {
                    if (kept[n] < kept[n + 1]) {
                        marked.add(name, kept[n], kept[n + 1]);
                        any = true;
                    }
                }
            }
        }
        if (!source.isEmpty()) {
            marked.add(source, start, end);
        }
        return any ? Optional.of(marked.build()) : Optional.empty();
    }
}
