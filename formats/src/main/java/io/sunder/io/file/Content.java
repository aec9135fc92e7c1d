package io.sunder.io.file;

import io.sunder.audio.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** What a file holds, as a stream: unpacked if it is gzipped. */
public final class Content {
    private static final int BUFFER = 1 << 16;

    /** A table may have a title such as [Take 1]. */
    private static final Pattern JSON = Pattern.compile("[\\s\\u0080-\\u00FF]*(\\{\\s*[\"}]|\\[\\s*[\\[{\\]])");

    private Content() {}

    public static boolean isGzipped(InputFile file) {
        return file.text(0, 3).equals("\037\213\010");
    }

    /** Returns whether it starts as JSON does, in any Unicode form. */
    public static boolean isJson(InputFile file) {
        try (InputStream in = open(file)) {
            String head = new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
            return JSON.matcher(head.replace("\0", "")).lookingAt();
        } catch (IOException e) {
            throw fault(file, e);
        }
    }

    /** Starts from the beginning. Closing the stream leaves the file open. */
    public static InputStream open(InputFile file) throws IOException {
        return isGzipped(file)
                ? new GZIPInputStream(stored(file, 0, file.size()), BUFFER)
                : stored(file, 0, file.size());
    }

    /** Returns whether it has over {@code most} line ends, without reading past them. */
    public static boolean hasMoreLines(InputFile file, long most) {
        try (InputStream in = open(file)) {
            byte[] bytes = new byte[BUFFER];
            long lines = 0;
            for (int count = in.read(bytes); count >= 0 && lines <= most; count = in.read(bytes)) {
                lines += lineEnds(bytes, count);
            }
            return lines > most;
        } catch (IOException e) {
            throw fault(file, e);
        }
    }

    private static int lineEnds(byte[] bytes, int count) {
        int ends = 0;
        for (int i = 0; i < count; i++) {
            ends += bytes[i] == '\n' ? 1 : 0;
        }
        return ends;
    }

    /** Returns a temporary copy of the first {@code most} bytes, under the file's name. */
    public static InputFile unpacked(InputFile file, long most) {
        try (InputStream in = new GZIPInputStream(stored(file, 0, file.size()), BUFFER) {
            private long given;

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int count = given == most ? -1 : super.read(bytes, offset, (int) Math.min(length, most - given));
                given += Math.max(0, count);
                return count;
            }
        }) {
            return InputFile.spool(file.path(), in);
        } catch (IOException e) {
            throw fault(file, e);
        }
    }

    /** Puts a failure of one of these streams into words. */
    public static InputException fault(InputFile file, IOException failure) {
        if (failure instanceof EOFException) {
            return file.truncated("its gzip stream ends early");
        }
        return failure instanceof ZipException
                ? file.damaged("gzip says '" + failure.getMessage() + "'")
                : Faults.unreadable(file.path(), failure);
    }

    /** Returns a stretch of the file's own bytes. */
    static InputStream stored(InputFile file, long start, long end) {
        return new Stored(file, start, end);
    }

    private static final class Stored extends InputStream {
        private final InputFile file;
        private final long end;
        private long position;

        Stored(InputFile file, long start, long end) {
            this.position = start;
            this.end = end;
            this.file = file;
        }

        @Override
        public int read() {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) {
            int count = Math.min(length, available());
            file.fill(position, ByteBuffer.wrap(bytes, offset, count));
            position += count;
            return count == 0 && length > 0 ? -1 : count;
        }

        /** Gzip asks this to find the next of several files that were joined. */
        @Override
        public int available() {
            return (int) Math.min(Integer.MAX_VALUE, end - position);
        }
    }
}
