package io.sunder.io.text;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * A text file as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any
 * line ends.
 *
 * @param path its name, for messages
 * @param content its text, with {@code \n} for every line end
 */
public record TextFile(Path path, String content) {
    private static final int MAX_BYTES = 64 << 20;

    /** Reads a file. One that is not Unicode is taken as Windows-1252, with a warning. */
    public static TextFile read(Path path, Listener listener) {
        try (InputFile file = InputFile.open(path)) {
            if (file.size() > MAX_BYTES) {
                throw file.fault("is larger than 64 MB; check that it is the text file that you meant.");
            }
            if (file.text(0, 4).equals("PK\3\4") || file.text(0, 4).equals("\320\317\021\340")) {
                throw file.fault("is a workbook or an archive, not text; save it as CSV.");
            }
            // Files that were joined have marks in the middle too; DOS programs end with Ctrl-Z.
            String text = decode(file, listener)
                    .replace("\uFEFF", "")
                    .replace("\032", "")
                    .replace("\r\r\n", "\n")
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
            if (text.indexOf('\0') >= 0) {
                throw notText(file);
            }
            return new TextFile(path, text);
        }
    }

    private static String decode(InputFile file, Listener listener) {
        ByteBuffer bytes = file.bytes(0, (int) file.size(), ByteOrder.BIG_ENDIAN);
        String head = file.text(0, 512);
        Charset charset = unicodeForm(head);
        try {
            return charset.newDecoder().decode(bytes).toString();
        } catch (CharacterCodingException e) {
            boolean marked =
                    head.startsWith("\357\273\277") || head.startsWith("\377\376") || head.startsWith("\376\377");
            if (marked) {
                throw file.damaged("it is marked as " + charset + " but byte " + bytes.position() + " is not");
            }
            if (head.indexOf('\0') >= 0) {
                throw notText(file);
            }
            long line = (file.text(0, bytes.position()) + ".").lines().count();
            listener.warn(file.path() + " is not UTF-8 (see line " + line + ") and is read as Windows-1252. If names"
                    + " come out wrong, save it as UTF-8.");
            return Charset.forName("windows-1252").decode(bytes.rewind()).toString();
        }
    }

    private static Charset unicodeForm(String head) {
        if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
            return Charset.forName("UTF-32");
        }
        if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
            return StandardCharsets.UTF_16;
        }
        // Without a mark, UTF-16 shows in the zeros that digits and delimiters have as their high byte.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length(); i++) {
            zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= head.length() / 8) {
            return StandardCharsets.UTF_8;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    private static InputException notText(InputFile file) {
        return file.fault("is not a text file; give plain text or CSV, saved as UTF-8.");
    }

    /** Returns an error at a line, counted from 1. */
    public InputException fault(int line, String message) {
        return new InputException(at(line, message));
    }

    /** Returns {@code message} behind the file's name and the line. */
    public String at(int line, String message) {
        return path + ", line " + line + ": " + message;
    }

    /** Returns the start of a user's text in quotes, for a message. */
    public static String quote(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text).replace('\n', ' ') + "'";
    }
}
