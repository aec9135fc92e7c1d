package io.sunder.io;

import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.label.LabelTable;
import io.sunder.io.label.LabelText;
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

    /**
     * Returns the text of a label file that Audacity imports, to be saved as UTF-8. {@link #read} gives back its times
     * to the microsecond, and its names, in which only tabs, line ends and the like have become spaces.
     */
    public static String toAudacity(Solos turns) {
        return LabelText.audacity(turns);
    }

    /**
     * Returns the text of an RTTM file, to be saved as UTF-8. Other programs see underscores for the spaces in a name;
     * {@link #read} gives back the spaces, and the times to the millisecond.
     *
     * @param recording what the lines call the recording: by custom its file's name without the extension
     */
    public static String toRttm(Solos turns, String recording) {
        return LabelText.rttm(turns, recording);
    }
}
