package io.sunder.batch.runner;

import io.sunder.audio.InputException;
import io.sunder.output.OutputFolder;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** This machine's disks, and shared ones that it has mounted. */
public class LocalStorage implements Storage {
    @Override
    public String resolve(String folder, String name) {
        try {
            return Path.of(folder).resolve(name).toString();
        } catch (InvalidPathException e) {
            throw new InputException("'" + name + "' cannot be a file's name (" + e.getReason() + "); correct it.", e);
        }
    }

    @Override
    public String parent(String location) {
        Path parent = Path.of(location).getParent();
        return parent == null ? "" : parent.toString();
    }

    @Override
    public String identity(String location) throws IOException {
        return Path.of(location).toRealPath().toString();
    }

    @Override
    public Optional<Entry> find(String location) throws IOException {
        Path path = Path.of(location);
        if (!Files.exists(path)) {
            return Optional.empty();
        }
        BasicFileAttributes found = Files.readAttributes(path, BasicFileAttributes.class);
        return Optional.of(new Entry(
                String.valueOf(path.getFileName()),
                found.isDirectory(),
                found.size(),
                found.lastModifiedTime().toMillis()));
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        List<Entry> entries = new ArrayList<>();
        if (Files.isDirectory(Path.of(folder))) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(Path.of(folder))) {
                for (Path child : children) {
                    try {
                        find(child.toString()).ifPresent(entries::add);
                    } catch (NoSuchFileException gone) {
                        // Another shard has just tidied it away.
                    }
                }
            }
        }
        entries.sort(Comparator.comparing(Entry::name));
        return entries;
    }

    @Override
    public void write(String file, byte[] content) throws IOException {
        Files.write(withFolders(file), content);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        Files.move(Path.of(from), withFolders(to), StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path withFolders(String file) throws IOException {
        Path folder = Path.of(file).getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        return Path.of(file);
    }

    @Override
    public void delete(String location) throws IOException {
        OutputFolder.deleteTree(Path.of(location));
    }

    @Override
    public Optional<Path> path(String location) {
        return Optional.of(Path.of(location));
    }

    @Override
    public Optional<byte[]> read(String file) throws IOException {
        try {
            return Files.isRegularFile(Path.of(file))
                    ? Optional.of(Files.readAllBytes(Path.of(file)))
                    : Optional.empty();
        } catch (NoSuchFileException gone) {
            return Optional.empty(); // Another shard has just renamed it.
        }
    }

    @Override
    public void download(String from, Path to) throws IOException {
        Files.copy(Path.of(from), to);
    }

    @Override
    public void upload(Path from, String to) throws IOException {
        Files.copy(from, withFolders(to));
    }
}
