package io.sunder.batch.runner;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Where a batch's files live: this machine's disks, or whatever a cluster can reach. Safe for many threads. */
public interface Storage {
    /** A file or folder; {@code modified} is in milliseconds since 1970. */
    record Entry(String name, boolean folder, long size, long modified) {}

    /** Returns the location of {@code name}, which is taken as relative to {@code folder} unless it is absolute. */
    String resolve(String folder, String name);

    /** Returns the folder that holds {@code location}. */
    String parent(String location);

    /** Returns a text that is the same for all the names of one existing file, as far as that can be told. */
    String identity(String location) throws IOException;

    Optional<Entry> find(String location) throws IOException;

    /** Returns what a folder holds, by name; nothing if there is no such folder. */
    List<Entry> list(String folder) throws IOException;

    /** Reads a small file; empty if there is none. */
    Optional<byte[]> read(String file) throws IOException;

    /** Writes a small file, making its folders. */
    void write(String file, byte[] content) throws IOException;

    /** Renames a file, making its folders and replacing any file of that name, in one step where the storage can.
     * Elsewhere {@code to} may be gone for a while, but {@code from} stays until {@code to} is whole. */
    void rename(String from, String to) throws IOException;

    /** Deletes a file or a whole folder, if it exists. */
    void delete(String location) throws IOException;

    /** Returns {@code location} as a path of this machine, if it has one. */
    Optional<Path> path(String location);

    /** Copies a file to this machine. */
    void download(String from, Path to) throws IOException;

    /** Copies a file from this machine, making its folders. */
    void upload(Path from, String to) throws IOException;
}
