package io.sunder.io.label;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.TextReader;
import io.sunder.io.text.Times;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Checks the labels of one file, whatever its format, and puts the file and line into each complaint. */
final class Labels {
    /** Diarisers pad their turns, and may start the first this many seconds before the recording. */
    private static final double MOST_EARLY = 1;

    /** Far more than can be separated: a column of sentences or serial numbers is not read to its end. */
    private static final int MOST_NAMES = 1000;

    private final TextReader file;
    private final boolean certain;
    private final int mostNames;
    private final Listener listener;
    private final Spellings lookalikes = new Spellings();
    private final Map<String, String> spellings = new HashMap<>();
    private int points;
    private int firstPointLine;
    private int spans;
    private boolean startsEarly;
    private int reversed;
    private int firstReversedLine;
    private String firstReversed = "";

    /** @param certain whether the file says what its times mean, so that they were not guessed */
    Labels(TextReader file, Listener listener, boolean certain) {
        this(file, listener, certain, MOST_NAMES);
    }

    Labels(TextReader file, Listener listener, boolean certain, int mostNames) {
        this.mostNames = mostNames;
        this.certain = certain;
        this.file = file;
        this.listener = listener;
    }

    BigDecimal time(int line, String text) {
        try {
            return Times.parse(text);
        } catch (InputException e) {
            throw file.fault(line, String.valueOf(e.getMessage()));
        }
    }

    /** Gives {@code sink} the turn, unless it is a slip. */
    void add(int line, String label, BigDecimal start, BigDecimal end, Consumer<Utterance> sink) {
        if (start.compareTo(end) == 0) {
            firstPointLine = points++ == 0 ? line : firstPointLine;
            return;
        }
        if (label.indexOf('\n') >= 0) {
            throw file.fault(line, "the name " + TextFile.quote(label) + " runs over several lines; check its quotes.");
        }
        String name = lookalikes.of(label);
        if (start.compareTo(end) > 0) {
            if (reversed++ == 0) {
                firstReversedLine = line;
                firstReversed =
                        TextFile.quote(name) + " cannot sound from " + plain(start) + " to " + plain(end) + " s";
            }
            return;
        }
        boolean early = start.signum() < 0 && start.doubleValue() >= -MOST_EARLY;
        if (early) {
            warnOfEarlyStart(line);
            if (end.signum() <= 0) {
                return;
            }
        }
        spans++;
        Utterance turn = Utterance.of(name, early ? 0 : start.doubleValue(), end.doubleValue());
        try {
            Solos.builder().add(name, turn.start(), turn.end()); // Refuses it here, where its line is known.
        } catch (InputException e) {
            throw file.fault(line, String.valueOf(e.getMessage()));
        }
        sink.accept(turn);
        if (spellings.size() > mostNames) {
            throw file.fault(
                    line,
                    "the spans name over " + mostNames + " sources; give one name for all the spans of a"
                            + " source, in a column headed 'speaker'.");
        }
        String folded = name.toLowerCase(Locale.ROOT);
        String earlier = spellings.putIfAbsent(folded, name);
        if (earlier != null && !earlier.isEmpty() && !earlier.equals(name)) {
            listener.warn(file.at(
                    line,
                    TextFile.quote(name) + " and " + TextFile.quote(earlier)
                            + " are taken as two sources; if they are one, spell them alike."));
            spellings.put(folded, "");
        }
    }

    private void warnOfEarlyStart(int line) {
        if (!startsEarly) {
            listener.warn(file.at(line, "a span starts before the recording, and is cut at 0 s."));
        }
        startsEarly = true;
    }

    private static String plain(BigDecimal seconds) {
        return seconds.stripTrailingZeros().toPlainString();
    }

    void finish() {
        // A few are a diariser's slips. Many mean that the column holds durations, or something else.
        if (reversed * (certain ? 1 : 3) > spans) {
            throw file.fault(
                    firstReversedLine,
                    firstReversed + "; give a later end, or head the column 'duration' if it holds those.");
        }
        if (reversed > 0) {
            listener.warn(file.at(
                    firstReversedLine,
                    firstReversed + "; spans that end before they start are left out (" + reversed + " in all)."));
        }
        if (spellings.isEmpty()) {
            throw new InputException(file.path() + " holds no spans; give Audacity's region labels, RTTM, or CSV with"
                    + " start, end and name.");
        }
        if (points > 0) {
            listener.warn(file.at(
                    firstPointLine,
                    "a label of no length is left out (" + points + " in all); mark regions, not points."));
        }
    }
}
