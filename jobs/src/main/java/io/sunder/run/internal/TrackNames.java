package io.sunder.run.internal;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.io.label.Spellings;
import java.util.List;
import java.util.Map;

/** The names that a recipe gives to tracks, by their own. */
record TrackNames(Map<String, String> changes) {
    String of(String track) {
        return changes.containsKey(track)
                ? changes.get(track)
                : changes.entrySet().stream()
                        .filter(change -> isSame(change.getKey(), track))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(track);
    }

    private static boolean isSame(String name, String other) {
        return Spellings.key(name).equals(Spellings.key(other));
    }

    /** Refuses to rename a track that is not among these, or to give two of them one name. */
    void check(List<String> tracks) {
        for (Map.Entry<String, String> change : changes.entrySet()) {
            if (tracks.stream().noneMatch(track -> isSame(change.getKey(), track))) {
                throw new InputException("There is no track '" + change.getKey() + "' to rename; the tracks are "
                        + String.join(", ", tracks) + ".");
            }
            if (tracks.stream().map(this::of).filter(change.getValue()::equals).count() > 1) {
                throw new InputException(
                        "Two tracks would be named '" + change.getValue() + "'; give each its own name.");
            }
        }
    }

    Solos of(Solos turns) {
        Solos.Builder renamed = Solos.builder();
        for (int n = 0; n < turns.names().size(); n++) {
            for (Solos.Span span : turns.spans(n)) {
                renamed.add(of(turns.names().get(n)), span.start(), span.end());
            }
        }
        return renamed.build();
    }
}
