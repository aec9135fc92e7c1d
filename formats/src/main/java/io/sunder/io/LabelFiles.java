package io.sunder.io;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.label.LabelTable;
import io.sunder.io.label.Rttm;
import io.sunder.io.text.Csv;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.Times;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads when each source sounds: from an Audacity label export, RTTM, or CSV with start, end and name. The format
 * comes from the content. Times are seconds, m:ss or h:mm:ss. Any fault is an {@link InputException} that names the
 * file and the line.
 */
public final class LabelFiles {
    private LabelFiles() {}

    /** Reads a label file. Warnings go to the system's log. */
    public static Solos read(Path file) {
        return read(file, Listener.NONE);
    }

    /** Reads a label file, and tells {@code listener} of anything in it that is doubtful or left out. */
    public static Solos read(Path file, Listener listener) {
        Listener told = LoggedWarnings.unless(listener);
        TextFile text = TextFile.read(file, told);
        return Rttm.recognises(text) ? Rttm.parse(text, told) : LabelTable.parse(text, told);
    }

    /** Reads spans written {@code NAME=START-END}, such as {@code cello=1:05-1:20.5}. A name may come many times. */
    public static Solos parse(List<String> spans) {
        Solos.Builder solos = Solos.builder();
        for (String span : spans) {
            int equals = span.lastIndexOf('=');
            String[] times = span.substring(equals + 1).split("[-–]", -1);
            if (equals < 0 || times.length != 2) {
                throw new InputException(
                        TextFile.quote(span) + " is not a span; write NAME=START-END, such as cello=1:05-1:20.5.");
            }
            solos.add(Csv.trim(span.substring(0, equals)), seconds(span, times[0]), seconds(span, times[1]));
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
