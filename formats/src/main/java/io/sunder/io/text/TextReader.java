package io.sunder.io.text;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.Content;
import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Reads a text file a page at a time, as often as asked, in memory that does not grow with it. It takes what editors
 * and spreadsheets save: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line ends, gzipped or
 * not. A byte that is not UTF-8 is read as Windows-1252, and leaves the text around it as it is.
 */
public final class TextReader implements AutoCloseable {
    private static final int MAX_BYTES = 64 << 20;
    private static final int PAGE = 1 << 16;
    private static final Charset LEGACY = Charset.forName("windows-1252");

    /** Until its page is done a stray byte is this plus its value: half a surrogate pair, which no text holds. */
    private static final int STRAY = 0xDC00;

    private static final Pattern STRAY_LINE = Pattern.compile("(?md)^[\\x{DC00}-\\x{DCFF}\\x00]++$");

    /** Whole lines, each ended by {@code \n}, of which the first has the number {@code firstLine}. */
    public record Page(int firstLine, String text) {}

    private final InputFile file;
    private Charset charset;
    private int strays;
    private int lines;

    private TextReader(InputFile file) {
        this.file = file;
        this.charset = unicodeForm(file.text(0, 512));
    }

    /** Checks that a file is text, and tells {@code listener} if it is not all Unicode. It takes over the file. */
    public static TextReader open(InputFile file, Listener listener) {
        return open(file, MAX_BYTES, listener);
    }

    /** Takes a file of up to {@code mostBytes}, once unpacked. */
    public static TextReader open(InputFile stored, int mostBytes, Listener listener) {
        InputFile file = stored;
        if (Content.isGzipped(stored)) {
            try (stored) {
                file = Content.unpacked(stored, mostBytes + 1L);
            }
        }
        try {
            if (file.size() > mostBytes) {
                throw file.fault("is larger than the limit of " + (mostBytes >> 20) + " MB; check that it is the text"
                        + " file that you meant, or split it.");
            }
            if (file.text(0, 4).equals("PK\3\4") || file.text(0, 4).equals("\320\317\021\340")) {
                throw file.fault("is a workbook or an archive, not text; save it as CSV.");
            }
            TextReader reader = new TextReader(file);
            reader.survey(listener);
            return reader;
        } catch (RuntimeException e) {
            file.close();
            throw e;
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

    private void survey(Listener listener) {
        class Tally implements Predicate<CharBuffer> {
            int beyondAscii;
            int zeros;
            int firstOddLine;
            char last = '\n';

            @Override
            public boolean test(CharBuffer letters) {
                while (letters.hasRemaining()) {
                    char letter = letters.get();
                    lines += last == '\n' || (last == '\r' && letter != '\n' && letter != '\r') ? 1 : 0;
                    boolean stray = isStray(last, letter);
                    strays += stray ? 1 : 0;
                    zeros += letter == 0 ? 1 : 0;
                    beyondAscii += letter > 0x7F && !stray ? 1 : 0;
                    firstOddLine = firstOddLine == 0 && (stray || letter == 0) ? lines : firstOddLine;
                    last = letter;
                }
                return true;
            }
        }
        Tally tally = new Tally();
        decode(tally);
        if (tally.zeros > 1) {
            throw notText();
        }
        strays += tally.zeros;
        // Legacy text holds a pair that happens to be UTF-8 now and then, such as a German sharp s before a quote.
        if (strays - tally.zeros > 10 * tally.beyondAscii && charset.equals(StandardCharsets.UTF_8)) {
            charset = LEGACY;
            listener.warn(path() + " is not UTF-8 (see line " + tally.firstOddLine + ") and is read as Windows-1252."
                    + " If names come out wrong, save it as UTF-8.");
        } else if (strays > 0) {
            listener.warn(at(
                    tally.firstOddLine,
                    "a stray byte (" + strays + " in all) is read as Windows-1252, and the rest as " + charset
                            + ". If names come out wrong, save it as UTF-8."));
        }
    }

    private static boolean isStray(char before, char letter) {
        return (letter & 0xFF00) == STRAY && !Character.isHighSurrogate(before);
    }

    /** Hands over the text in pieces until {@code sink} returns false. */
    private void decode(Predicate<CharBuffer> sink) {
        boolean legacy = charset.equals(LEGACY);
        CharsetDecoder decoder = (legacy ? StandardCharsets.US_ASCII : charset).newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(PAGE, file.size()));
        CharBuffer letters = CharBuffer.allocate(bytes.capacity());
        for (long position = 0; position < file.size(); bytes.compact()) {
            int count = (int) Math.min(bytes.remaining(), file.size() - position);
            file.fill(position, bytes.limit(bytes.position() + count));
            position += count;
            bytes.flip();
            letters.clear();
            CoderResult result = decoder.decode(bytes, letters, position == file.size());
            while (result.isError()) {
                if (!legacy && !charset.equals(StandardCharsets.UTF_8)) {
                    throw file.damaged("it is " + charset + " but byte " + (position - bytes.remaining()) + " is not");
                }
                for (int i = 0; i < result.length(); i++) {
                    letters.put((char) (STRAY + (bytes.get() & 0xFF)));
                }
                result = decoder.decode(bytes, letters, position == file.size());
            }
            if (!sink.test(letters.flip())) {
                return;
            }
        }
    }

    public Path path() {
        return file.path();
    }

    public int lineCount() {
        return lines;
    }

    /** Returns all of the text. */
    String content() {
        StringBuilder all = new StringBuilder((int) file.size());
        pages(MAX_BYTES, page -> {
            all.append(page.text());
            return true;
        });
        return all.toString();
    }

    /** Returns the first page, from which to tell the format. */
    public Page head() {
        Page[] first = {new Page(1, "")};
        pages(16 * PAGE, page -> {
            first[0] = page;
            return false;
        });
        return first[0];
    }

    /** Hands over all pages in order. None ends between quotes, unless those are never closed. */
    public void forEachPage(Consumer<Page> sink) {
        pages(16 * PAGE, page -> {
            sink.accept(page);
            return true;
        });
    }

    private void pages(int longestLine, Predicate<Page> sink) {
        class Binder implements Predicate<CharBuffer> {
            final StringBuilder text = new StringBuilder();
            int firstLine = 1;
            int lineStart;
            boolean quoted;
            boolean wanted = true;
            char last;

            @Override
            public boolean test(CharBuffer letters) {
                while (wanted && letters.hasRemaining()) {
                    char letter = letters.get();
                    if (last == '\n' || (last == '\r' && letter != '\n' && letter != '\r')) {
                        if (text.length() >= (quoted ? 4 * PAGE : PAGE)) {
                            turn();
                        }
                        lineStart = text.length();
                    }
                    if (text.length() - lineStart > longestLine) {
                        throw file.fault("has a line of over a million characters; check that it is the text file"
                                + " that you meant.");
                    }
                    quoted ^= letter == '"';
                    text.append(letter);
                    last = letter;
                }
                return wanted;
            }

            void turn() {
                Page page = new Page(firstLine, tidied(text.toString()));
                firstLine += (int) page.text().lines().count();
                text.setLength(0);
                quoted = false;
                wanted = sink.test(page);
            }
        }
        Binder binder = new Binder();
        decode(binder);
        if (binder.wanted) {
            binder.turn();
        }
    }

    private String tidied(String raw) {
        // Files that were joined have marks in the middle too; DOS programs end with Ctrl-Z.
        String text = raw.replace("\uFEFF", "")
                .replace("\032", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        if (strays == 0) {
            return text;
        }
        char[] letters = STRAY_LINE.matcher(text).replaceAll("").toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if (isStray(i == 0 ? '\n' : letters[i - 1], letters[i])) {
                letters[i] = new String(new byte[] {(byte) letters[i]}, LEGACY).charAt(0);
            }
        }
        // Fixed-width exports pad a cell with zeros. Between two digits one must not vanish.
        return new String(letters).replace('\0', ' ');
    }

    private InputException notText() {
        return file.fault("is not a text file; give plain text or CSV, saved as UTF-8.");
    }

    /** Returns an error at a line, counted from 1. */
    public InputException fault(int line, String message) {
        return new InputException(at(line, message));
    }

    /** Returns {@code message} behind the file's name and the line. */
    public String at(int line, String message) {
        return TextFile.at(path(), line, message);
    }

    @Override
    public void close() {
        file.close();
    }
}
