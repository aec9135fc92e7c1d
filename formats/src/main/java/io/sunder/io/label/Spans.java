package io.sunder.io.label;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.io.text.Csv;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.Times;
import java.util.List;

/** Solos as they are typed on the command line. */
public final class Spans {
    private Spans() {}

    /** Reads spans written {@code NAME=START-END}, such as {@code cello=1:05-1:20.5}. A name may come many times. */
    public static Solos parse(List<String> spans) {
        Solos.Builder solos = Solos.builder();
        Spellings names = new Spellings();
        for (String span : spans) {
            int equals = span.lastIndexOf('=');
            String[] times = span.substring(equals + 1).split("[-–]", -1);
            if (equals < 0 || times.length != 2) {
                throw new InputException(
                        TextFile.quote(span) + " is not a span; write NAME=START-END, such as cello=1:05-1:20.5.");
            }
            solos.add(names.of(Csv.trim(span.substring(0, equals))), seconds(span, times[0]), seconds(span, times[1]));
        }
        return solos.build();
    }

    private static double seconds(String span, String time) {
        try {
            return Times.parse(Csv.trim(time)).doubleValue();
        } catch (InputException e) {
            throw new InputException("In " + TextFile.quote(span) + ", " + e.getMessage(), e);
        }
    }
}
