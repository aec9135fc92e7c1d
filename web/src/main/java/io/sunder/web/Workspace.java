package io.sunder.web;

import io.sunder.audio.InputException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The server's own folder, which only its user can read: dropped files, and tracks that are not saved yet. */
final class Workspace implements AutoCloseable {
    /** Eight hours of 16 channels at 48 kHz in floats are 88 GB. */
    static final long MOST_BYTES = 100_000_000_000L;

    private static final int MOST_NAME_BYTES = 255;

    /** ffmpeg would take these for lists of other files, and read those. It looks no further than the first zero. */
    private static final Pattern PLAYLIST =
            Pattern.compile("#EXTM3U|ffconcat version|(?i)(?=[^\\x00]*<MPD)[^\\x00]*dash:profile");

    private final Path root;
    private final long limit;
    private final AtomicInteger folders = new AtomicInteger();
    private final Map<String, GivenFile> uploads = new ConcurrentHashMap<>();

    Workspace(Path temporary, long limit) throws IOException {
        this.root = Files.createTempDirectory(temporary, "sunder-open-").toRealPath();
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    Path newFolder() throws IOException {
        return Files.createDirectory(root.resolve(Integer.toString(folders.incrementAndGet())));
    }

    /** Streams a dropped file to disk, and returns the key by which to {@link #take} it. It keeps its name. */
    String receive(String name, long statedBytes, InputStream content) throws IOException {
        if (!name.matches("[^/\\\\\\p{Cntrl}]+")
                || name.matches("\\.\\.?")
                || name.getBytes(StandardCharsets.UTF_8).length > MOST_NAME_BYTES) {
            throw new InputException("'" + name + "' cannot be a file's name here; rename it.");
        }
        checkSize(name, statedBytes);
        Path folder = newFolder();
        boolean whole = false;
        try {
            Path file = within(folder, name);
            copy(content, file, name);
            String key = folder.getFileName().toString();
            uploads.put(key, new GivenFile(file, name));
            whole = true;
            return key;
        } catch (IOException e) {
            throw new InputException(
                    name + " cannot be copied to " + root.getParent() + " (" + e.getMessage()
                            + "); free some space there, or name the file after 'sunder open', which needs no copy.",
                    e);
        } finally {
            if (!whole) {
                delete(folder);
            }
        }
    }

    /** On Windows a name such as C:x would lead elsewhere. */
    private static Path within(Path folder, String name) {
        try {
            if (folder.equals(folder.resolve(name).getParent())) {
                return folder.resolve(name);
            }
        } catch (InvalidPathException unfit) {
            // Refused below.
        }
        throw new InputException("'" + name + "' cannot be a file's name here; rename it.");
    }

    private void copy(InputStream content, Path file, String name) throws IOException {
        byte[] buffer = new byte[1 << 20];
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            long total = 0;
            for (int count; (count = fill(buffer, content, name)) > 0; total += count) {
                if (total == 0
                        && PLAYLIST.matcher(new String(buffer, 0, count, StandardCharsets.ISO_8859_1))
                                .lookingAt()) {
                    throw new InputException(name + " is a playlist; drop the recording itself.");
                }
                checkSize(name, total + count);
                out.write(buffer, 0, count);
            }
        }
    }

    private static int fill(byte[] buffer, InputStream content, String name) {
        try {
            return content.readNBytes(buffer, 0, buffer.length);
        } catch (IOException e) {
            throw new InputException(name + " did not arrive whole, as after a reload; drop it again.", e);
        }
    }

    private void checkSize(String name, long bytes) {
        if (bytes > limit) {
            throw new InputException(name + " is larger than " + limit / 1_000_000_000
                    + " GB, the limit for a dropped file; name it after 'sunder open' instead.");
        }
    }

    /** Hands over dropped files, each just once. */
    List<GivenFile> take(List<String> keys) {
        List<GivenFile> files = keys.stream()
                .flatMap(key -> Stream.ofNullable(uploads.remove(key)))
                .toList();
        if (files.isEmpty() || files.size() < keys.size()) {
            throw new InputException("The files did not all arrive; drop them again.");
        }
        return files;
    }

    /** Removes those of these files that are copies; named files are the user's own. */
    void discard(List<GivenFile> files) {
        files.forEach(file ->
                delete(Objects.requireNonNull(file.path().toAbsolutePath().getParent())));
    }

    /** Returns whether a path, which need not exist, lies in this folder under any of its names. */
    boolean holds(Path path) throws IOException {
        Path existing = path.toAbsolutePath();
        while (existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        return existing.toRealPath().startsWith(root)
                || path.toAbsolutePath().normalize().startsWith(root);
    }

    /** Returns a message in which copies have the names that the user knows. */
    String inUsersTerms(String message) {
        return message.replaceAll(Pattern.quote(root + File.separator) + "\\d+[/\\\\]", "");
    }

    /** Removes a folder of this workspace, and never any other. What cannot go now goes with the workspace. */
    void delete(Path folder) {
        if (folder.startsWith(root)) {
            try (Stream<Path> paths = Files.walk(folder)) {
                paths.sorted(Comparator.reverseOrder())
                        .forEach(path -> path.toFile().delete());
            } catch (IOException | UncheckedIOException changing) {
                // Work that is ending has just removed a part of it.
            }
        }
    }

    @Override
    public void close() throws IOException {
        for (int tries = 0; tries < 3 && Files.exists(root); tries++) {
            delete(root);
        }
        Files.deleteIfExists(root);
    }
}
