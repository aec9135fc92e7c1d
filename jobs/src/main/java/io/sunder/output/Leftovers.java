package io.sunder.output;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Files that lie among a run's outputs, look like them, and are not from that run. */
public final class Leftovers {
    private static final int MOST_NAMED = 12;
    private static final Pattern OUTPUT =
            Pattern.compile("(?s)[^.].*\\.wav|turns\\.(txt|rttm)|history\\.csv|report\\.html|utterances\\.jsonl");

    private Leftovers() {}

    public static boolean couldBeOutput(String name) {
        return OUTPUT.matcher(name).matches();
    }

    public static Optional<String> warning(String folder, List<String> names) {
        if (names.isEmpty()) {
            return Optional.empty();
        }
        boolean one = names.size() == 1;
        return Optional.of((folder.isEmpty() ? "." : folder) + " also holds "
                + String.join(", ", names.stream().sorted().limit(MOST_NAMED).toList())
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "")
                + ", which this run did not write; delete " + (one ? "it if it is" : "them if they are")
                + " from an earlier one.");
    }
}
