package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * What the user has told of a recording. At most one of a count, labels and filters holds.
 *
 * @param count the number of sources; 0 to have them counted
 * @param labels under the names that the page shows
 * @param names new names for the tracks that are on the page, by their own
 */
record Corrections(int count, Optional<Solos> labels, List<GivenFile> filters, Map<String, String> names) {
    static final Corrections NONE = new Corrections(0, Optional.empty(), List.of(), Map.of());

    private static final int LONGEST_NAME = 100;

    Corrections withCount(int sources) {
        return new Corrections(sources, Optional.empty(), List.of(), names);
    }

    Corrections withLabels(Optional<Solos> solos) {
        return new Corrections(0, solos, List.of(), names);
    }

    Corrections withFilters(List<GivenFile> files) {
        return new Corrections(0, Optional.empty(), files, names);
    }

    Corrections withNames(Map<String, String> changed) {
        return new Corrections(count, labels, filters, changed);
    }

    boolean isBlind() {
        return labels.isEmpty() && filters.isEmpty();
    }

    String nameOf(String track) {
        return names.getOrDefault(track, track);
    }

    /** Returns the user's labels, or else the turns that were {@code found} for the tracks. */
    Optional<Solos> turns(Optional<Solos> found) {
        return labels.or(() -> found.map(solos -> renamed(solos, this::nameOf)));
    }

    /** Returns whether separating now would do what it did with {@code earlier}, names apart. */
    boolean separatesAs(Corrections earlier) {
        return count == earlier.count
                && filters.equals(earlier.filters)
                && labels.map(Corrections::byName)
                        .equals(earlier.labels.map(solos -> byName(renamed(solos, this::nameOf))));
    }

    /** Renames a source among {@code tracks}, which are given by their own names, and in the labels. */
    Corrections rename(String from, String to, List<String> tracks) {
        Map<String, String> changed = new TreeMap<>(names);
        tracks.stream().filter(track -> nameOf(track).equals(from)).forEach(track -> changed.put(track, to));
        changed.entrySet().removeIf(name -> name.getKey().equals(name.getValue()));
        return new Corrections(
                count, labels.map(solos -> renamed(solos, name -> name.equals(from) ? to : name)), filters, changed);
    }

    /** Gives all turns of one source to another. */
    Corrections merge(String from, String into, Optional<Solos> found) {
        Solos turns = turns(found)
                .orElseThrow(() -> new InputException("There are no turns to merge; mark where each source is heard."));
        return withLabels(Optional.of(renamed(turns, name -> name.equals(from) ? into : name)));
    }

    /** Says that {@code source} sounds in a passage, or nobody if it is empty; and if {@code alone}, that no other does. */
    Corrections mark(String source, double start, double end, boolean alone, Optional<Solos> found) {
        Solos.Builder marked = Solos.builder();
        boolean any = !source.isEmpty();
        for (Map.Entry<String, List<Solos.Span>> turns :
                turns(found).map(Corrections::byName).orElse(Map.of()).entrySet()) {
            String name = turns.getKey();
            for (Solos.Span span : turns.getValue()) {
                double[] kept = alone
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
        return withLabels(any ? Optional.of(marked.build()) : Optional.empty());
    }

    /** Returns a name that the user typed, if a source can have it. */
    static String checked(String typed) {
        String name = typed.strip();
        if (name.isEmpty() || name.length() > LONGEST_NAME || name.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(
                    "That cannot be a source's name; give one line of 1 to " + LONGEST_NAME + " characters.");
        }
        if (name.equals(Track.RESIDUAL.name())) {
            throw new InputException("'residual' is the name of the track that holds the noise; choose another.");
        }
        return name;
    }

    private static Map<String, List<Solos.Span>> byName(Solos solos) {
        Map<String, List<Solos.Span>> spans = new LinkedHashMap<>();
        solos.names().forEach(name -> spans.put(name, solos.spans(spans.size())));
        return spans;
    }

    private static Solos renamed(Solos solos, UnaryOperator<String> change) {
        Solos.Builder renamed = Solos.builder();
        byName(solos)
                .forEach((name, spans) ->
                        spans.forEach(span -> renamed.add(change.apply(name), span.start(), span.end())));
        return renamed.build();
    }
}
