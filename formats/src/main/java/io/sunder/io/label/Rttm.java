package io.sunder.io.label;

import io.sunder.audio.Listener;
import io.sunder.io.text.Csv.Row;
import io.sunder.io.text.TextReader;
import io.sunder.io.text.TextReader.Page;
import io.sunder.io.text.Times;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * NIST's Rich Transcription Time Marked files: {@code SPEAKER file channel onset duration - - name - -}. The format
 * forbids spaces in the file and in the name, but tools write them.
 */
public final class Rttm {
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

    private static final int ONSET = 3;
    // Counted from the onset.
    private static final int ORTHOGRAPHY = 2;
    private static final int NAME = 4;

    /** One line, whose {@code fields} start at the onset. */
    private record Turn(int line, String recording, List<String> fields) {}

    private final TextReader file;
    private int firstWidth;

    private Rttm(TextReader file) {
        this.file = file;
    }

    public static boolean recognises(Page head) {
        for (Row row : Dialect.byLine(head, Rttm::fields)) {
            int onset = onset(row);
            if (row.cell(0).equalsIgnoreCase("SPEAKER")
                    && Times.isTime(row.cell(onset))
                    && row.cells().size() > onset + 2) {
                return true;
            }
        }
        return false;
    }

    static List<Utterance> parse(TextReader file, Recordings recordings, Listener listener) {
        Rttm rttm = new Rttm(file);
        rttm.forEachTurn(turn -> recordings.add(turn.recording()));
        String chosen = recordings.chosen(file.path(), listener);
        Labels labels = new Labels(file, listener, true);
        List<Utterance> turns = new ArrayList<>();
        rttm.forEachTurn(turn -> {
            if (turn.recording().equals(chosen)) {
                rttm.add(turn, labels, turns::add);
            }
        });
        labels.finish();
        return turns;
    }

    /** Gives {@code sink} the turns of all recordings, each with its recording's name. */
    public static void parseAll(TextReader file, Listener listener, BiConsumer<String, Utterance> sink) {
        Rttm rttm = new Rttm(file);
        Labels labels = new Labels(file, listener, true, Integer.MAX_VALUE);
        rttm.forEachTurn(turn -> rttm.add(turn, labels, said -> sink.accept(turn.recording(), said)));
        labels.finish();
    }

    private void forEachTurn(Consumer<Turn> sink) {
        file.forEachPage(page -> {
            for (Row row : Dialect.byLine(page, Rttm::fields)) {
                String type = row.cell(0).toUpperCase(Locale.ROOT);
                if (!type.startsWith(";") && !type.startsWith("#") && !OTHER_TYPES.contains(type)) {
                    sink.accept(turn(row, type));
                }
            }
        });
    }

    private Turn turn(Row row, String type) {
        int onset = onset(row);
        int width = row.cells().size() - onset;
        firstWidth = firstWidth == 0 ? width : firstWidth;
        // A line that stops at the name, where the first goes on, may have been cut inside that name.
        if (!type.equals("SPEAKER") || width < Math.max(NAME + 1, Math.min(NAME + 2, firstWidth))) {
            throw file.fault(
                    row.line(),
                    "this is not a whole RTTM line; write it as SPEAKER FILE 1 ONSET DURATION <NA> <NA> NAME <NA> <NA>.");
        }
        return new Turn(
                row.line(),
                String.join(" ", row.cells().subList(1, onset - 1)),
                row.cells().subList(onset, onset + width));
    }

    private void add(Turn turn, Labels labels, Consumer<Utterance> sink) {
        List<String> fields = turn.fields();
        String name = String.join(" ", fields.subList(NAME, Math.max(NAME + 1, fields.size() - 2)));
        if (name.contains(" " + RttmNames.NONE)) {
            throw file.fault(turn.line(), "there are more than RTTM's ten fields; remove what follows them.");
        }
        BigDecimal onset = labels.time(turn.line(), fields.get(0));
        BigDecimal end = onset.add(labels.time(turn.line(), fields.get(1)));
        labels.add(turn.line(), RttmNames.name(fields.get(ORTHOGRAPHY), name), onset, end, sink);
    }

    /** Finds the onset by the empty fields that follow the times, since the file's name may hold spaces and numbers. */
    private static int onset(Row row) {
        for (int empty = ONSET + ORTHOGRAPHY; empty < row.cells().size(); empty++) {
            if (isEmpty(row.cell(empty))) {
                // It is the orthography if the subtype is empty too, and otherwise the subtype.
                int onset = empty - ORTHOGRAPHY - (isEmpty(row.cell(empty + 1)) ? 0 : 1);
                return onset > ONSET && Times.isTime(row.cell(onset)) && Times.isTime(row.cell(onset + 1))
                        ? onset
                        : ONSET;
            }
        }
        return ONSET;
    }

    private static boolean isEmpty(String field) {
        return field.equalsIgnoreCase(RttmNames.NONE);
    }

    private static List<String> fields(String line) {
        List<String> fields = new ArrayList<>();
        for (int start = 0, end = 0; end <= line.length(); end++) {
            if (end == line.length() || line.charAt(end) == '\t' || Character.isSpaceChar(line.charAt(end))) {
                if (end > start) {
                    fields.add(line.substring(start, end));
                }
                start = end + 1;
            }
        }
        return fields;
    }
}
