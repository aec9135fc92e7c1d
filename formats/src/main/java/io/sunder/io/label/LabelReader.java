package io.sunder.io.label;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.file.InputFile;
import io.sunder.io.text.TextReader;
import java.nio.file.Path;
import java.util.List;

/** Reads the turns of a label file one by one, as they are written, whatever its format. */
public final class LabelReader {
    private static final int MAX_LINES = 1_000_000;

    private LabelReader() {}

    /** Returns the turns of the recording that {@code recordings} picks, and closes the file. It must not be JSON. */
    public static List<Utterance> read(InputFile file, Recordings recordings, Listener listener) {
        try (TextReader text = TextReader.open(file, listener)) {
            if (text.lineCount() > MAX_LINES) {
                throw file.fault("has " + text.lineCount() + " lines and the limit is " + MAX_LINES
                        + "; keep only this recording's, or a few minutes of each source.");
            }
            TextReader.Page head = text.head();
            return Rttm.recognises(head)
                    ? Rttm.parse(text, recordings, listener)
                    : LabelTable.parse(text, head, recordings, listener);
        }
    }

    /** Returns when each speaker of {@code turns}, which come from {@code file}, sounds. */
    public static Solos solos(List<Utterance> turns, Path file) {
        try {
            Solos.Builder solos = Solos.builder();
            turns.forEach(turn -> solos.add(turn.speaker(), turn.start(), turn.end()));
            return solos.build();
        } catch (InputException e) {
            throw new InputException(file + ": " + e.getMessage(), e);
        }
    }
}
