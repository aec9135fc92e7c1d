package io.sunder.output;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A folder whose new files appear whole and together, or not at all. They are written in a staging folder inside it and
 * renamed by {@link #commit()}; {@link #close()} or Ctrl-C removes whatever was not committed.
 *
 * <pre>{@code
 * try (OutputFolder out = OutputFolder.open(folder, force, inputs)) {
 *     Path file = out.file("filters/a.wav"); // before the long work, so that a refusal comes early
 *     AudioFiles.write(file, work());
 *     out.commit();
 * }
 * }</pre>
 */
public final class OutputFolder implements AutoCloseable {
    /** How the names of staging folders start. One outlives its run only after a kill that cannot be caught. */
    public static final String STAGING_PREFIX = "sunder-unfinished-";

    private static final int MOST_TRIES = 200;
    private static final long PAUSE_NANOS = 5_000_000;

    private final Path folder;
    private final boolean force;
    private final List<Path> inputs;
    private final Path staging;
    private final Thread onShutdown = new Thread(this::discard, "sunder-clean-up");
    private final Set<Path> outdated = new HashSet<>();
    private boolean newAndEmpty;
    private boolean closed;

    private OutputFolder(Path folder, boolean force, List<Path> inputs) {
        this.folder = folder;
        this.force = force;
        this.inputs = inputs;
        // Files.createTempDirectory would spend 20 ms on a secure random generator.
        this.staging = folder.resolve(STAGING_PREFIX
                + Long.toString(System.nanoTime() & Long.MAX_VALUE, 36)
                + Integer.toString(System.identityHashCode(this), 36));
    }

    /**
     * Makes the folder if need be, and checks that it can be written.
     *
     * @param force whether earlier outputs may be replaced
     * @param inputs files, or folders of files, that are never replaced
     */
    public static OutputFolder open(Path folder, boolean force, Collection<Path> inputs) {
        OutputFolder output = new OutputFolder(folder, force, List.copyOf(inputs));
        Runtime.getRuntime().addShutdownHook(output.onShutdown);
        try {
            output.create();
        } catch (IOException e) {
            output.close();
            throw Failures.unwritable(folder.toString(), e);
        }
        return output;
    }

    /** Opens the folder of a command's only output, which is then {@code file(target.getFileName().toString())}. */
    public static OutputFolder around(Path target, boolean force, Collection<Path> inputs) {
        if (Files.isDirectory(target)) {
            throw new InputException(target + " is a folder; give the name of a file.");
        }
        Path parent = target.getParent();
        return open(parent == null ? Path.of("") : parent, force, inputs);
    }

    private synchronized void create() throws IOException {
        checkOpen();
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
            newAndEmpty = true;
        }
        Files.createDirectory(staging);
    }

    /** Returns where to write the output {@code name}, which may lie in a subfolder; refuses one that is taken. */
    public synchronized Path file(String name) throws IOException {
        checkOpen();
        Path staged = inside(name);
        checkFree(folder.resolve(name));
        Files.createDirectories(staged.getParent());
        return staged;
    }

    /** Returns the staging folder, for a writer that picks its own names. They are checked by {@link #commit()}. */
    public Path staging() {
        return staging;
    }

    /** Returns where the output {@code name} will be after {@link #commit()}. */
    public Path destination(String name) {
        return folder.resolve(name);
    }

    private Path inside(String name) {
        Path staged = staging.resolve(name);
        if (!staged.normalize().startsWith(staging.normalize())) {
            throw new InputException("The name '" + name + "' leads out of " + folder + "; choose another.");
        }
        return staged;
    }

    private void checkFree(Path target) throws IOException {
        for (Path p = target.getParent(); p != null && !p.equals(folder); p = p.getParent()) {
            if (exists(p) && !Files.isDirectory(p)) {
                throw new InputException(
                        p + " is a file where a folder must go; move it or choose another output folder.");
            }
        }
        if (!exists(target)) {
            return;
        }
        if (Files.isDirectory(target)) {
            throw new InputException(
                    target + " is a folder where a file must go; move it or choose another output folder.");
        }
        if (isInput(target)) {
            throw new InputException("The output " + target + " would replace an input; choose another output folder.");
        }
        if (!force) {
            throw new InputException(
                    target + " exists already; use force to replace it, or choose another output folder.");
        }
    }

    private boolean isInput(Path target) throws IOException {
        if (!Files.exists(target)) { // A link that leads nowhere.
            return false;
        }
        for (Path input : inputs) {
            if (Files.isDirectory(input)) {
                try (Stream<Path> files = Files.list(input)) {
                    for (Path file : files.filter(Files::exists).toList()) {
                        if (Files.isSameFile(file, target)) {
                            return true;
                        }
                    }
                }
            } else if (Files.exists(input) && Files.isSameFile(input, target)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Warns, if outputs may replace earlier ones, of files that would stay among the staged ones and could be taken for
     * this run's. They are not deleted, since nothing shows who wrote them.
     */
    public synchronized void warnOfLeftovers(Listener listener) throws IOException {
        if (!force) {
            return;
        }
        List<Path> folders = new ArrayList<>();
        collect(staging, folders);
        List<String> names = new ArrayList<>();
        for (Path staged : folders) {
            Path place = folder.resolve(staging.relativize(staged));
            if (Files.isDirectory(staged) && Files.isDirectory(place)) {
                try (Stream<Path> files = Files.list(place)) {
                    for (Path file : files.toList()) {
                        Path own = staged.resolve(file.getFileName());
                        if (Leftovers.couldBeOutput(file.getFileName().toString())
                                && !exists(own)
                                && !outdated.contains(file)
                                && !isInput(file)) {
                            names.add(staging.relativize(own).toString());
                        }
                    }
                }
            }
        }
        Leftovers.warning(folder.toString(), names).ifPresent(listener::warn);
    }

    /** Has {@link #commit()} delete a file that an earlier run is known to have written, unless it is written anew. */
    public synchronized void retire(String name) throws IOException {
        if (force && !exists(inside(name)) && !isInput(folder.resolve(name))) {
            outdated.add(folder.resolve(name));
        }
    }

    /** Gives every staged file its final name, and returns those names in alphabetical order. */
    public synchronized List<Path> commit() throws IOException {
        checkOpen();
        List<Path> targets = new ArrayList<>();
        List<Path> staged = new ArrayList<>();
        collect(staging, staged);
        staged.removeIf(Files::isDirectory);
        staged.sort(null);
        for (Path file : staged) {
            Path target = folder.resolve(staging.relativize(file));
            checkFree(target);
            targets.add(target);
        }
        for (int i = 0; i < staged.size(); i++) {
            Path parent = targets.get(i).getParent();
            if (parent != null && !Files.isDirectory(parent)) {
                Files.createDirectories(parent);
            }
            Files.move(staged.get(i), targets.get(i), StandardCopyOption.ATOMIC_MOVE);
        }
        newAndEmpty = false;
        for (Path file : outdated) {
            Files.deleteIfExists(file);
        }
        return targets;
    }

    private void checkOpen() {
        if (closed) {
            throw new CancellationException("The job was stopped.");
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and finds nothing left to do.
        }
    }

    private synchronized void discard() {
        if (closed) {
            return;
        }
        closed = true;
        // After Ctrl-C the work goes on for a moment, and may add files until the folder is gone. Renaming the folder
        // would stop that at once, but Windows refuses to while a file in it is open.
        for (int tries = 0; tries < MOST_TRIES && exists(staging); tries++) {
            try {
                deleteTree(staging);
            } catch (IOException busy) {
                // What stays says by its name that it is unfinished, and must not hide why the run ended.
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
        if (newAndEmpty) {
            folder.toFile().delete(); // Does nothing if another run has put files there meanwhile.
        }
    }

    /** Deletes a folder and all that is in it, following no links. */
    public static void deleteTree(Path root) throws IOException {
        List<Path> paths = new ArrayList<>();
        collect(root, paths);
        for (Path path : paths) {
            Files.deleteIfExists(path);
        }
    }

    /** Adds all that is under {@code path}, and then {@code path}. */
    private static void collect(Path path, List<Path> paths) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            try (var children = Files.newDirectoryStream(path)) {
                for (Path child : children) {
                    collect(child, paths);
                }
            }
        }
        paths.add(path);
    }

    private static boolean exists(Path path) {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    }
}
