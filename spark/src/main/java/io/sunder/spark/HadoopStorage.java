package io.sunder.spark;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.LocalStorage;
import io.sunder.batch.runner.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.functional.CallableRaisingIOE;

/**
 * Any storage that Hadoop has a file system for; locations are full addresses. Mounted disks are changed through
 * {@link LocalStorage}: there Hadoop cannot replace a file in one step, and starts a process for each that it makes.
 */
record HadoopStorage(Configuration configuration) implements Storage {
    private static final Storage MOUNTED = new LocalStorage();

    @Override
    public String resolve(String folder, String name) {
        try {
            // Path's own resolving takes a colon in a name for the end of a scheme.
            Path path;
            if (folder.isEmpty() || name.matches("[A-Za-z][-+.\\w]*:/.*")) {
                path = new Path(name);
            } else if (name.startsWith("/")) {
                path = new Path(new Path(folder), name);
            } else {
                path = new Path(folder + "/" + name);
            }
            return path.getFileSystem(configuration).makeQualified(path).toString();
        } catch (IOException | RuntimeException e) {
            throw new InputException(
                    "Spark cannot reach '" + name + "' (" + e.getMessage()
                            + "); check the address, and that Hadoop's connector for it is installed.",
                    e);
        }
    }

    @Override
    public String parent(String location) {
        Path parent = new Path(location).getParent();
        return parent == null ? location : parent.toString();
    }

    @Override
    public String identity(String location) throws IOException {
        return isMounted(location) ? MOUNTED.identity(mounted(location)) : location;
    }

    @Override
    public Optional<Entry> find(String location) throws IOException {
        return ifThere(() -> entry(system(location).getFileStatus(new Path(location))));
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        if (isMounted(folder)) {
            return MOUNTED.list(mounted(folder));
        }
        Path path = new Path(folder);
        return ifThere(() -> system(folder).listStatus(path)).stream()
                .flatMap(Arrays::stream)
                .filter(child -> child.getPath().depth() > path.depth()) // A file lists itself.
                .map(HadoopStorage::entry)
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    private static Entry entry(FileStatus found) {
        return new Entry(found.getPath().getName(), found.isDirectory(), found.getLen(), found.getModificationTime());
    }

    @Override
    public void write(String file, byte[] content) throws IOException {
        if (isMounted(file)) {
            MOUNTED.write(mounted(file), content);
            return;
        }
        retried(() -> {
            try (OutputStream out = system(file).create(new Path(file))) {
                out.write(content);
            }
            return true;
        });
    }

    @Override
    public void rename(String from, String to) throws IOException {
        if (isMounted(from)) {
            MOUNTED.rename(mounted(from), mounted(to));
            return;
        }
        AtomicBoolean tried = new AtomicBoolean();
        retried(() -> {
            // A rename may have worked although its answer was lost.
            if (tried.getAndSet(true)
                    && !system(from).exists(new Path(from))
                    && system(to).exists(new Path(to))) {
                return true;
            }
            system(to).mkdirs(new Path(parent(to)));
            FileUtil.rename(system(from), new Path(from), new Path(to), Options.Rename.OVERWRITE);
            return true;
        });
    }

    @Override
    public void delete(String location) throws IOException {
        if (isMounted(location)) {
            MOUNTED.delete(mounted(location));
        } else {
            retried(() -> system(location).delete(new Path(location), true));
        }
    }

    @Override
    public Optional<java.nio.file.Path> path(String location) {
        return isMounted(location) ? MOUNTED.path(mounted(location)) : Optional.empty();
    }

    @Override
    public Optional<byte[]> read(String file) throws IOException {
        return ifThere(() -> {
            try (InputStream in = system(file).open(new Path(file))) {
                return in.readAllBytes();
            }
        });
    }

    @Override
    public void download(String from, java.nio.file.Path to) throws IOException {
        retried(() -> {
            try (InputStream in = system(from).open(new Path(from))) {
                return Files.copy(in, to, StandardCopyOption.REPLACE_EXISTING);
            }
        });
    }

    @Override
    public void upload(java.nio.file.Path from, String to) throws IOException {
        retried(() -> {
            try (OutputStream out = system(to).create(new Path(to))) {
                return Files.copy(from, out);
            }
        });
    }

    private <T> Optional<T> ifThere(CallableRaisingIOE<T> request) throws IOException {
        try {
            return Optional.of(retried(request));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    /** Repeats a request after ever longer pauses, unless its failure is one that will not pass. */
    private <T> T retried(CallableRaisingIOE<T> request) throws IOException {
        long pause = configuration.getLong("sunder.retry.millis", 200);
        for (int left = configuration.getInt("sunder.retries", 6); ; left--, pause *= 2) {
            try {
                return request.apply();
            } catch (FileNotFoundException | AccessDeniedException | AccessControlException lasting) {
                throw lasting;
            } catch (IOException e) {
                if (left <= 0 || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                // Rows that failed together, as under throttling, must not all return together.
                LockSupport.parkNanos(
                        (long) (pause * 1e6 * ThreadLocalRandom.current().nextDouble(0.5, 1.5)));
            }
        }
    }

    private FileSystem system(String location) throws IOException {
        FileSystem system = new Path(location).getFileSystem(configuration);
        // The checksummed kind would look for a hidden file beside each real one.
        return system instanceof LocalFileSystem local ? local.getRaw() : system;
    }

    private static boolean isMounted(String location) {
        return location.startsWith("file:");
    }

    private static String mounted(String location) {
        return new Path(location).toUri().getPath();
    }
}
