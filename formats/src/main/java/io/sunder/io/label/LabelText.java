package io.sunder.io.label;

import io.sunder.audio.Solos;
import io.sunder.io.text.Csv;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Writes turns in order of time. No name can break a line or a field, and names that differ stay apart. */
public final class LabelText {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\uFEFF]+");

    private record Turn(int source, BigDecimal start, BigDecimal end) {}

    private LabelText() {}

    public static String audacity(Solos solos) {
        List<String> names = distinct(solos.names(), LabelText::printable);
        StringBuilder text = new StringBuilder();
        for (Turn turn : turns(solos, 6)) {
            String start = turn.start().toPlainString();
            text.append(String.join("\t", start, turn.end().toPlainString(), names.get(turn.source())));
            text.append('\n');
        }
        return text.toString();
    }

    public static String rttm(Solos solos, String recording) {
        String file = RttmNames.field(printable(recording));
        List<String> names = distinct(solos.names(), LabelText::printable);
        List<String> fields = distinct(names, RttmNames::field);
        StringBuilder text = new StringBuilder();
        for (Turn turn : turns(solos, 3)) {
            String field = fields.get(turn.source());
            text.append(String.join(
                    " ",
                    "SPEAKER",
                    file,
                    "1",
                    turn.start().toPlainString(),
                    turn.end().subtract(turn.start()).toPlainString(),
                    RttmNames.orthography(names.get(turn.source()), field),
                    "<NA>",
                    field,
                    "<NA> <NA>\n"));
        }
        return text.toString();
    }

    private static List<Turn> turns(Solos solos, int decimals) {
        List<Turn> turns = new ArrayList<>();
        for (int source = 0; source < solos.names().size(); source++) {
            for (Solos.Span span : solos.spans(source)) {
                BigDecimal start = BigDecimal.valueOf(span.start()).setScale(decimals, RoundingMode.HALF_UP);
                BigDecimal end = BigDecimal.valueOf(span.end()).setScale(decimals, RoundingMode.HALF_UP);
                turns.add(new Turn(source, start, end.max(start.add(start.ulp()))));
            }
        }
        turns.sort(Comparator.comparing(Turn::start));
        return turns;
    }

    private static String printable(String name) {
        String line = Csv.trim(UNPRINTABLE.matcher(name).replaceAll(" "));
        return line.isEmpty() ? "_" : Normalizer.normalize(line, Normalizer.Form.NFC);
    }

    /** Mends the names that need it, and numbers those that would then be taken for another. */
    private static List<String> distinct(List<String> names, UnaryOperator<String> mend) {
        Map<String, String> owners = new HashMap<>();
        names.stream()
                .filter(name -> mend.apply(name).equals(name))
                .forEach(name -> owners.putIfAbsent(Spellings.key(name), name));
        List<String> distinct = new ArrayList<>();
        for (String name : names) {
            String mended = mend.apply(name);
            String chosen = mended;
            for (int number = 2;
                    !owners.computeIfAbsent(Spellings.key(chosen), key -> name).equals(name);
                    number++) {
                chosen = mended + "-" + number;
            }
            distinct.add(chosen);
        }
        return distinct;
    }
}
