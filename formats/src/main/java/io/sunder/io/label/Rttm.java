package io.sunder.io.label;

import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.text.Csv;
import io.sunder.io.text.TextFile;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** NIST's Rich Transcription Time Marked files: {@code SPEAKER file channel onset duration - - name - -}. */
public final class Rttm {
    private static final Pattern TURN = Pattern.compile("(?im)^\\h*SPEAKER(?:\\h+\\S+){2}\\h+[\\d.]\\S*\\h+\\S+\\h");
    private static final Pattern BLANKS = Pattern.compile("\\h+");
    private static final Set<String> OTHER_TYPES = Set.of(
            "SPKR-INFO",
            "SEGMENT",
            "NOSCORE",
            "NO_RT_METADATA",
            "LEXEME",
            "NON-LEX",
            "NON-SPEECH",
            "FILLER",
            "EDIT",
            "IP",
            "SU",
            "CB",
            "A/P");
    private static final int NAME = 7;

    private Rttm() {}

    public static boolean recognises(TextFile file) {
        return TURN.matcher(file.content()).find();
    }

    public static Solos parse(TextFile file, Listener listener) {
        Labels labels = new Labels(file, listener);
        List<String> lines = file.content().lines().toList();
        List<String> first = List.of();
        for (int line = 1; line <= lines.size(); line++) {
            List<String> fields = List.of(BLANKS.split(Csv.trim(lines.get(line - 1)), -1));
            String type = fields.get(0).toUpperCase(Locale.ROOT);
            if (type.isEmpty() || type.startsWith(";") || type.startsWith("#") || OTHER_TYPES.contains(type)) {
                continue;
            }
            first = first.isEmpty() ? fields : first;
            // A line that stops at the name, where the first goes on, may have been cut inside that name.
            if (!type.equals("SPEAKER") || fields.size() < Math.max(NAME + 1, Math.min(NAME + 2, first.size()))) {
                throw file.fault(
                        line,
                        "this is not a whole RTTM line; write it as"
                                + " SPEAKER FILE 1 ONSET DURATION <NA> <NA> NAME <NA> <NA>.");
            }
            if (!fields.get(1).equals(first.get(1))) {
                throw file.fault(
                        line,
                        "the turns belong to two recordings, " + TextFile.quote(first.get(1)) + " and "
                                + TextFile.quote(fields.get(1)) + "; keep only the lines of the one to separate.");
            }
            // The format forbids spaces in a name, but tools write them.
            String name = String.join(" ", fields.subList(NAME, Math.max(NAME + 1, fields.size() - 2)));
            if (name.contains(" <NA>")) {
                throw file.fault(line, "there are more than RTTM's ten fields; remove what follows them.");
            }
            BigDecimal onset = labels.time(line, fields.get(3));
            labels.add(line, RttmNames.name(fields.get(5), name), onset, onset.add(labels.time(line, fields.get(4))));
        }
        return labels.finish();
    }
}
