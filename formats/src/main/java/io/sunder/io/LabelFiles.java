package io.sunder.io;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.file.Content;
import io.sunder.io.file.InputFile;
import io.sunder.io.label.LabelReader;
import io.sunder.io.label.LabelText;
import io.sunder.io.label.Recordings;
import io.sunder.io.label.Slips;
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
        return parse(file, List.of(), LoggedWarnings.unless(listener));
    }

    /**
     * Reads the labels of one recording as a diariser wrote them. Of a file that covers several recordings it takes the
     * one that is named as the audio. It leaves out turns just past the end, and speakers who are heard too briefly to
     * be learnt, and warns {@code listener} of each.
     *
     * @param audio the recording's files, of which only the names are used
     * @param seconds how long the whole recording lasts; infinity if that is not known
     */
    public static Solos read(Path file, List<Path> audio, double seconds, Listener listener) {
        Listener told = LoggedWarnings.unless(listener);
        return Slips.without(parse(file, audio, told), seconds, file, told);
    }

    private static Solos parse(Path path, List<Path> audio, Listener told) {
        try (InputFile file = InputFile.open(path)) {
            if (Content.isJson(file)) {
                throw file.fault("is JSON; give RTTM or Audacity labels here, or give lhotse's supervisions to a job.");
            }
            return LabelReader.solos(LabelReader.read(file, new Recordings(audio, ""), told), path);
        }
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
