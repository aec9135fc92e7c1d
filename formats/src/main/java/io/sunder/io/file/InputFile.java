package io.sunder.io.file;

import io.sunder.audio.InputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A user's file, read by position from any thread. Every fault is reported under the name that the user gave. An
 * interrupt ends only that thread's read, which is why this is no FileChannel: that would close, for every thread.
 */
public final class InputFile implements AutoCloseable {
    private static final int COPY_BYTES = 1 << 16;

    private final Path path;
    private final RandomAccessFile content;
    private final long size;
    private final boolean spooled;
    /** A temporary file that the system would not remove while it is open. */
    private final @Nullable Path leftover;

    private boolean closed;

    private InputFile(Path path, RandomAccessFile content, boolean spooled, @Nullable Path leftover)
            throws IOException {
        this.path = path;
        this.content = content;
        this.size = content.length();
        this.spooled = spooled;
        this.leftover = leftover;
    }

    /** Opens a file. A pipe, or an entry of an archive, is first drained into a temporary file, since parsers seek. */
    public static InputFile open(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder; give a file.");
        }
        try {
            if (Files.isRegularFile(path)) {
                try {
                    return new InputFile(path, new RandomAccessFile(path.toFile(), "r"), false, null);
                } catch (FileNotFoundException | UnsupportedOperationException beyondJavaIo) {
                    // The stream below reads it all the same, or says exactly why it cannot.
                }
            } else if (isDevice(path)) {
                throw new InputException(path + " is a device or a terminal; give a file or a pipe.");
            }
            try (InputStream pipe = Files.newInputStream(path)) {
                return spool(path, pipe);
            }
        } catch (IOException e) {
            throw Faults.unreadable(path, e);
        }
    }

    private static boolean isDevice(Path path) throws IOException {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix")
                && (long) Files.getAttribute(path, "unix:rdev") != 0;
    }

    /** Keeps what {@code content} delivers in a temporary file that goes by the name {@code path}. */
    public static InputFile spool(Path path, InputStream content) throws IOException {
        Path temporary = TemporaryFiles.create(".tmp");
        RandomAccessFile copy = new RandomAccessFile(temporary.toFile(), "rw");
        // Without a name, it cannot outlive even a kill.
        Path leftover = temporary.toFile().delete() ? null : temporary;
        try {
            byte[] buffer = new byte[COPY_BYTES];
            for (int count; (count = content.read(buffer)) >= 0; ) {
                Faults.checkInterrupt(path);
                copy.write(buffer, 0, count);
            }
            return new InputFile(path, copy, true, leftover);
        } catch (IOException | RuntimeException e) {
            copy.close();
            Files.deleteIfExists(temporary);
            throw e;
        }
    }

    public Path path() {
        return path;
    }

    public long size() {
        return size;
    }

    /** Returns the channel, for a library that reads by itself. An interrupt while that reads closes this file. */
    public FileChannel channel() {
        return content.getChannel();
    }

    /** Lends the content to a reader that needs a file with a name; what came from a pipe is copied for it. */
    public <T> T lend(Function<Path, T> reader) {
        try {
            if (!spooled) {
                return reader.apply(path.toRealPath()); // To another process, /dev/stdin is something else.
            }
            Path copy = TemporaryFiles.create(".tmp");
            try (OutputStream out = Files.newOutputStream(copy)) {
                for (long at = 0; at < size; at += COPY_BYTES) {
                    out.write(bytes(at, (int) Math.min(COPY_BYTES, size - at), ByteOrder.BIG_ENDIAN)
                            .array());
                }
                return reader.apply(copy);
            } finally {
                Files.delete(copy);
            }
        } catch (IOException e) {
            throw Faults.unreadable(path, e);
        }
    }

    /** Refuses to hold {@code bytes} of this file in memory if they would take more than a third of the heap. */
    public void checkFits(double bytes) {
        if (bytes > Math.min(Runtime.getRuntime().maxMemory() / 3, Integer.MAX_VALUE - 16)) {
            throw fault("holds more than fits in memory; save only the part that is needed.");
        }
    }

    /** Returns {@code count} bytes. It allocates only after checking that the file holds them. */
    public ByteBuffer bytes(long position, int count, ByteOrder order) {
        if (position < 0 || count < 0 || count > size - position) {
            throw truncated("it ends at byte " + size + ", sooner than its headers say");
        }
        ByteBuffer buffer = ByteBuffer.allocate(count).order(order);
        fill(position, buffer);
        return buffer.flip();
    }

    /** Returns up to {@code count} bytes as Latin-1 text: fewer at the end of the file. */
    public String text(long position, int count) {
        int present = (int) Math.min(count, size - position);
        if (present <= 0) {
            return "";
        }
        return new String(bytes(position, present, ByteOrder.BIG_ENDIAN).array(), StandardCharsets.ISO_8859_1);
    }

    /**
     * Fills what remains of {@code buffer}, which must have an array, with the bytes from {@code position} on.
     *
     * @throws java.util.concurrent.CancellationException if this thread is interrupted, which it stays
     */
    public synchronized void fill(long position, ByteBuffer buffer) {
        Faults.checkInterrupt(path);
        if (closed) {
            throw new IllegalStateException(path + " has been closed");
        }
        try {
            content.seek(position);
            content.readFully(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
            buffer.position(buffer.limit());
        } catch (EOFException e) {
            throw fault("became shorter while it was being read; wait until it is complete.");
        } catch (IOException e) {
            throw Faults.unreadable(path, e);
        }
    }

    /** Returns an error whose message is the file's name followed by {@code predicate}. */
    public InputException fault(String predicate) {
        return new InputException(path + " " + predicate);
    }

    public InputException truncated(String evidence) {
        return fault("is truncated: " + evidence + ". Copy or export it again.");
    }

    public InputException damaged(String evidence) {
        return fault("is damaged: " + evidence + ". Copy or export it again.");
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            content.close();
            if (leftover != null) {
                Files.deleteIfExists(leftover);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
