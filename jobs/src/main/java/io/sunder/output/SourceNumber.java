package io.sunder.output;

import io.sunder.audio.Cue;
import io.sunder.audio.InputException;

/** The number of sources as users write it, in a flag or a manifest. */
public final class SourceNumber {
    private SourceNumber() {}

    /** Reads a number or {@code auto}. */
    public static Cue parse(String text) {
        if (text.equalsIgnoreCase("auto")) {
            return Cue.none();
        }
        // Spreadsheets and data frames write 3 as 3.0.
        if (!text.matches("0*[1-9]\\d{0,2}([.,]0{1,2})?")) {
            throw new InputException("'" + text + "' is no number of sources; give one such as 3, or auto.");
        }
        return Cue.ofSources(Integer.parseInt(text.replaceFirst("[.,].*", "")));
    }
}
