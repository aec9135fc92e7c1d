package io.sunder.io.label;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.Times;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Gathers the labels of one file, whatever its format, and puts the file and line into each complaint. */
final class Labels {
    private final TextFile file;
    private final Listener listener;
    private final Solos.Builder solos = Solos.builder();
    private final Map<String, String> spellings = new HashMap<>();
    private int points;
    private int firstPointLine;

    Labels(TextFile file, Listener listener) {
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

    void add(int line, String label, BigDecimal start, BigDecimal end) {
        if (start.compareTo(end) == 0) {
            firstPointLine = points++ == 0 ? line : firstPointLine;
            return;
        }
        if (label.indexOf('\n') >= 0) {
            throw file.fault(line, "the name " + TextFile.quote(label) + " runs over several lines; check its quotes.");
        }
        String name = Normalizer.normalize(label, Normalizer.Form.NFC);
        try {
            solos.add(name, start.doubleValue(), end.doubleValue());
        } catch (InputException e) {
            throw file.fault(line, String.valueOf(e.getMessage()));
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

    Solos finish() {
        if (spellings.isEmpty()) {
            throw new InputException(file.path() + " holds no spans; give Audacity's region labels, RTTM, or CSV with"
                    + " start, end and name.");
        }
        if (points > 0) {
            listener.warn(file.at(
                    firstPointLine,
                    "a label of no length is left out (" + points + " in all); mark regions, not points."));
        }
        try {
            return solos.build();
        } catch (InputException e) {
            throw new InputException(file.path() + ": " + e.getMessage(), e);
        }
    }
}
