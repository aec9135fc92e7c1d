package io.sunder.io.text;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import java.nio.file.Path;

/**
 * All of a text file, as a {@link TextReader} decodes it.
 *
 * @param path its name, for messages
 * @param content its text, with {@code \n} for every line end
 */
public record TextFile(Path path, String content) {
    /** Reads and closes {@code file}. */
    public static TextFile read(InputFile file, Listener listener) {
        try (TextReader reader = TextReader.open(file, listener)) {
            return new TextFile(file.path(), reader.content());
        }
    }

    /** Returns an error at a line, counted from 1. */
    public InputException fault(int line, String message) {
        return new InputException(at(line, message));
    }

    /** Returns {@code message} behind the file's name and the line. */
    public String at(int line, String message) {
        return at(path, line, message);
    }

    static String at(Path path, int line, String message) {
        return path + ", line " + line + ": " + message;
    }

    /** Returns the start of a user's text in quotes, for a message. */
    public static String quote(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text).replace('\n', ' ') + "'";
    }
}
