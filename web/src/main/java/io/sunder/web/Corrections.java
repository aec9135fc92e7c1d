package io.sunder.web;

import io.sunder.audio.Solos;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What the user has told of a recording. At most one of a count, labels and filters holds.
 *
 * @param count the number of sources; 0 to have them counted
 * @param labels under the names that the page shows
 * @param names new names for the tracks that are on the page, by their own
 * @param setAside names that wait for a track, each with the passages in which its voice was heard
 */
record Corrections(
        int count,
        Optional<Solos> labels,
        List<GivenFile> filters,
        Map<String, String> names,
        Map<String, List<Solos.Span>> setAside) {
    static final Corrections NONE = new Corrections(0, Optional.empty(), List.of(), Map.of(), Map.of());

    Corrections withCount(int sources) {
        return new Corrections(sources, Optional.empty(), List.of(), names, asideWith(labels));
    }

    Corrections withLabels(Optional<Solos> solos) {
        return new Corrections(0, solos, List.of(), names, setAside);
    }

    Corrections withFilters(List<GivenFile> files) {
        return new Corrections(0, Optional.empty(), files, names, asideWith(labels));
    }

    Corrections withNames(Map<String, String> changed) {
        return withNames(changed, setAside);
    }

    Corrections withNames(Map<String, String> changed, Map<String, List<Solos.Span>> waiting) {
        return new Corrections(count, labels, filters, changed, waiting);
    }

    /** Returns what still holds once the microphones have changed, and the tracks with these turns are gone. */
    Corrections forOtherMicrophones(Optional<Solos> turns) {
        return new Corrections(count, labels, List.of(), Map.of(), asideWith(turns));
    }

    /** Returns the names that wait for a track, with those of these turns. */
    Map<String, List<Solos.Span>> asideWith(Optional<Solos> turns) {
        Map<String, List<Solos.Span>> all = new LinkedHashMap<>(setAside);
        turns.map(TurnEdits::byName).ifPresent(all::putAll);
        return all;
    }

    boolean isBlind() {
        return labels.isEmpty() && filters.isEmpty();
    }

    String nameOf(String track) {
        return names.getOrDefault(track, track);
    }

    /** Returns whether separating now would do what it did with {@code earlier}, names apart. */
    boolean separatesAs(Corrections earlier) {
        return count == earlier.count
                && filters.equals(earlier.filters)
                && labels.map(TurnEdits::byName)
                        .equals(earlier.labels.map(solos -> TurnEdits.byName(TurnEdits.renamed(solos, this::nameOf))));
    }

    /** Renames a source among {@code tracks}, which are given by their own names, and in the labels. */
    Corrections rename(String from, String to, List<String> tracks) {
        Map<String, String> changed = new TreeMap<>(names);
        tracks.stream().filter(track -> nameOf(track).equals(from)).forEach(track -> changed.put(track, to));
        changed.entrySet().removeIf(name -> name.getKey().equals(name.getValue()));
        Optional<Solos> renamed = labels.map(solos -> TurnEdits.renamed(solos, name -> name.equals(from) ? to : name));
        return new Corrections(count, renamed, filters, changed, setAside);
    }
}
