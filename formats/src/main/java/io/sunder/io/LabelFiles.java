package io.sunder.io;

import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.label.LabelTable;
import io.sunder.io.label.Rttm;
import io.sunder.io.text.TextFile;
import java.nio.file.Path;

/**
 * Reads when each source sounds: from an Audacity label export, RTTM, or CSV with start, end and name. The format
 * comes from the content. Times are seconds, m:ss or h:mm:ss. Any fault is an {@link io.sunder.audio.InputException} that names the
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
}
