package io.sunder.io.file;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Function;

/** A user's file, read by position from any thread. Every fault is reported under the name that the user gave. */
public final class InputFile implements AutoCloseable {
    private final Path path;
    private final FileChannel channel;
    private final long size;
    private final boolean spooled;

    private InputFile(Path path, FileChannel channel, boolean spooled) throws IOException {
        this.spooled = spooled;
        this.path = path;
        this.channel = channel;
        this.size = channel.size();
    }

    /** Opens a file. A pipe is first drained into a temporary file, since parsers seek. */
    public static InputFile open(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder; give a file.");
        }
        try {
            if (Files.isRegularFile(path)) {
                return new InputFile(path, FileChannel.open(path), false);
            }
            if (isDevice(path)) {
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
        FileChannel channel = FileChannel.open(
                Files.createTempFile("sunder-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try {
            content.transferTo(Channels.newOutputStream(channel));
            return new InputFile(path, channel, true);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    public Path path() {
        return path;
    }

    public long size() {
        return size;
    }

    /** Returns the channel, for a library that reads by itself. */
    public FileChannel channel() {
        return channel;
    }

    /** Lends the content to a reader that needs a file with a name; what came from a pipe is copied for it. */
    public <T> T lend(Function<Path, T> reader) {
        try {
            if (!spooled) {
                return reader.apply(path.toRealPath()); // To another process, /dev/stdin is something else.
            }
            Path copy = Files.createTempFile("sunder-", ".tmp");
            try (OutputStream out = Files.newOutputStream(copy)) {
                Channels.newInputStream(channel.position(0)).transferTo(out);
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

    /** Fills what remains of {@code buffer} with the bytes from {@code position} on. */
    public void fill(long position, ByteBuffer buffer) {
        try {
            long origin = position - buffer.position();
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, origin + buffer.position()) < 0) {
                    throw fault("became shorter while it was being read; wait until it is complete.");
                }
            }
        } catch (ClosedChannelException e) {
            throw new IllegalStateException(path + " has been closed", e);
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
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
