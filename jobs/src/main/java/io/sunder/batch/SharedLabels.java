package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.corpus.CorpusLabels;
import io.sunder.io.label.Spellings;
import io.sunder.io.label.Utterance;
import io.sunder.io.text.TextFile;
import io.sunder.run.internal.BatchEntry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Deals out to a manifest's rows the labels that serve them all, and notes what is left over on either side. */
final class SharedLabels {
    private final CorpusLabels labels;
    private final String location;
    private final Map<String, String> byLikeness = new HashMap<>();
    private final Set<String> unused;
    private final List<String> unlabelled = new ArrayList<>();

    SharedLabels(CorpusLabels labels, String location) {
        this.labels = labels;
        this.location = location;
        this.unused = new LinkedHashSet<>(labels.recordings());
        labels.recordings().forEach(name -> byLikeness.putIfAbsent(likeness(name), name));
    }

    static SharedLabels none() {
        return new SharedLabels(new CorpusLabels(Path.of("")), "");
    }

    /** RTTM has underscores for the spaces in a name. */
    private static String likeness(String name) {
        return Spellings.key(name).replace(' ', '_');
    }

    boolean isEmpty() {
        return labels.recordings().isEmpty();
    }

    /** Returns a recording's turns: those under its name, or else under the {@code alias} that a diariser may use. */
    BatchEntry of(String recording, String alias) {
        if (isEmpty()) {
            return new BatchEntry(recording, List.of(), "");
        }
        String name = labels.recordings().contains(recording)
                ? recording
                : byLikeness.getOrDefault(likeness(recording), byLikeness.getOrDefault(likeness(alias), recording));
        List<Utterance> turns = labels.of(name);
        if (turns.isEmpty()) {
            unlabelled.add(recording);
        }
        unused.remove(name);
        return new BatchEntry(recording, turns, location.substring(location.lastIndexOf('/') + 1));
    }

    /** Refuses labels that fit no row, and warns if some rows or labels lack their partners. */
    void check(Listener listener) {
        if (isEmpty()) {
            return;
        }
        if (unused.size() == labels.recordings().size()) {
            throw new InputException(location + " has turns for " + some(unused) + ", and "
                    + (unlabelled.isEmpty()
                            ? "every row has filters, solos or sources of its own; leave out the one or the other."
                            : "none for " + some(unlabelled) + "; call the recordings there as the manifest does."));
        }
        if (!unlabelled.isEmpty()) {
            listener.warn(location + " has no turns for " + some(unlabelled) + ", where the sources are found blindly;"
                    + " check the names.");
        }
        if (!unused.isEmpty()) {
            listener.warn(location + " also has turns for " + some(unused) + ", which no row uses.");
        }
    }

    private static String some(Collection<String> names) {
        return TextFile.quote(names.iterator().next())
                + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "");
    }
}
