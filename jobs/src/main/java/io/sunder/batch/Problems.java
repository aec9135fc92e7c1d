package io.sunder.batch;

import io.sunder.audio.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Gathers what is wrong with a manifest, so that one run names it all. */
final class Problems {
    private static final int MOST_SHOWN = 30;

    private record Problem(int row, String text) {}

    private final String manifest;
    private final List<Problem> found = new ArrayList<>();

    Problems(String manifest) {
        this.manifest = manifest;
    }

    synchronized void add(int row, String id, String problem) {
        found.add(new Problem(
                row, "row " + row + (id.isEmpty() ? "" : " (" + id.replace('\n', ' ') + ")") + ": " + problem));
    }

    void refuseIfAny() {
        if (found.isEmpty()) {
            return;
        }
        found.sort(Comparator.comparingInt(Problem::row));
        StringBuilder message = new StringBuilder(manifest + " has " + found.size()
                + (found.size() == 1 ? " problem" : " problems") + ", so nothing was started:");
        found.stream()
                .limit(MOST_SHOWN)
                .forEach(problem -> message.append("\n  ").append(problem.text()));
        if (found.size() > MOST_SHOWN) {
            message.append("\n  and ").append(found.size() - MOST_SHOWN).append(" more.");
        }
        throw new InputException(message.toString());
    }
}
