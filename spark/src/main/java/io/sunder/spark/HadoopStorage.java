package io.sunder.spark;

import io.sunder.audio.InputException;
import io.sunder.batch.LocalStorage;
import io.sunder.batch.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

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
        try {
            return Optional.of(entry(system(location).getFileStatus(new Path(location))));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        if (find(folder).filter(Entry::folder).isEmpty()) {
            return List.of();
        }
        if (isMounted(folder)) {
            return MOUNTED.list(mounted(folder));
        }
        return Arrays.stream(system(folder).listStatus(new Path(folder)))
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
        try (OutputStream out = system(file).create(new Path(file))) {
            out.write(content);
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        if (isMounted(from)) {
            MOUNTED.rename(mounted(from), mounted(to));
            return;
        }
        system(to).mkdirs(new Path(parent(to)));
        FileUtil.rename(system(from), new Path(from), new Path(to), Options.Rename.OVERWRITE);
    }

    @Override
    public void delete(String location) throws IOException {
        if (isMounted(location)) {
            MOUNTED.delete(mounted(location));
        } else {
            system(location).delete(new Path(location), true);
        }
    }

    @Override
    public Optional<java.nio.file.Path> path(String location) {
        return isMounted(location) ? MOUNTED.path(mounted(location)) : Optional.empty();
    }

    @Override
    public InputStream open(String file) throws IOException {
        return system(file).open(new Path(file));
    }

    @Override
    public void upload(java.nio.file.Path from, String to) throws IOException {
        try (OutputStream out = system(to).create(new Path(to))) {
            Files.copy(from, out);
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
