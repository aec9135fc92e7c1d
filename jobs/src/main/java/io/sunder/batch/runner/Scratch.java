package io.sunder.batch.runner;

import io.sunder.output.OutputFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives stored files paths on this machine: their own if they have any, and otherwise those of passing copies. */
public final class Scratch implements AutoCloseable {
    private final Storage storage;
    private final Map<Path, String> origins = new LinkedHashMap<>();
    private @Nullable Path root;

    public Scratch(Storage storage) {
        this.storage = storage;
    }

    /** Returns a path from which to read a file or folder. It keeps its name, since tracks are named after files. */
    public Path fetch(String location) throws IOException {
        Optional<Path> own = storage.path(location);
        if (own.isPresent()) {
            return own.get();
        }
        Path copy = newFolder().resolve(location.substring(location.lastIndexOf('/') + 1));
        origins.put(copy, location);
        if (storage.find(location).filter(Storage.Entry::folder).isPresent()) {
            Files.createDirectory(copy);
            for (Storage.Entry child : storage.list(location)) {
                if (!child.folder()) {
                    storage.download(storage.resolve(location, child.name()), copy.resolve(child.name()));
                }
            }
        } else {
            storage.download(location, copy);
        }
        return copy;
    }

    public List<Path> fetch(List<String> locations) throws IOException {
        List<Path> paths = new ArrayList<>();
        for (String location : locations) {
            paths.add(fetch(location));
        }
        return paths;
    }

    /** Returns a folder in which to write the files of the stored {@code folder}; {@link #deliver} each one. */
    public Path outbox(String folder) throws IOException {
        Optional<Path> own = storage.path(folder);
        return own.isPresent() ? own.get() : newFolder();
    }

    /** Sees to it that {@code file}, written in an {@link #outbox}, is at {@code location}. */
    public void deliver(Path file, String location) throws IOException {
        if (storage.path(location).isEmpty()) {
            storage.upload(file, location);
            Files.delete(file);
        }
    }

    /** Delivers all files of an {@link #outbox}, and returns their sizes by name within it. */
    Map<String, Long> deliverAll(Path outbox, String folder) throws IOException {
        Map<String, Long> sizes = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(outbox)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                String name = outbox.relativize(file).toString().replace(File.separatorChar, '/');
                sizes.put(name, Files.size(file));
                deliver(file, storage.resolve(folder, name));
            }
        }
        return sizes;
    }

    /** Returns {@code message} with the names of copies replaced by the names that the user knows. */
    public String inUsersTerms(String message) {
        for (Map.Entry<Path, String> origin : origins.entrySet()) {
            message = message.replace(origin.getKey().toString(), origin.getValue());
        }
        return message;
    }

    private Path newFolder() throws IOException {
        if (root == null) {
            root = Files.createTempDirectory("sunder-");
        }
        return Files.createTempDirectory(root, "");
    }

    @Override
    public void close() throws IOException {
        if (root != null) {
            OutputFolder.deleteTree(root);
        }
    }
}
