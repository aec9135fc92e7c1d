package io.sunder.lab.train;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** All that a training needs to go on where it stopped: the number of steps taken, the seed, and its arrays. */
record Checkpoint(Path file, long seed, List<float[]> arrays) {
    private int size() {
        return Integer.BYTES
                + Long.BYTES
                + Float.BYTES * arrays.stream().mapToInt(array -> array.length).sum();
    }

    void save(int steps) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(size()).putInt(steps).putLong(seed);
        arrays.forEach(bytes.asFloatBuffer()::put);
        replace(file, bytes.array());
    }

    /** Fills the arrays from the file if there is one, and returns the number of steps taken. */
    int load() throws IOException {
        if (!Files.exists(file)) {
            return 0;
        }
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        if (bytes.capacity() != size() || bytes.getLong(Integer.BYTES) != seed) {
            throw new InputException(file + " is damaged, or from a training with another seed, width or depth; give"
                    + " the same, or delete it to start again.");
        }
        FloatBuffer floats = bytes.position(Integer.BYTES + Long.BYTES).asFloatBuffer();
        arrays.forEach(floats::get);
        return bytes.getInt(0);
    }

    /** Writes a file so that an interruption leaves the old one whole. */
    static void replace(Path file, byte[] bytes) throws IOException {
        Path part = Files.write(file.resolveSibling(file.getFileName() + ".part"), bytes);
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
