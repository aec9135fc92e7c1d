package io.sunder.io.array;

import io.sunder.io.file.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Unpacks a file's compressed parts. Memory grows with what really comes out, and only while the heap allows. */
final class Unpacker {
    private final InputFile file;
    private long total;

    Unpacker(InputFile file) {
        this.file = file;
    }

    byte[] drain(InputStream stream) throws IOException {
        byte[] bytes = new byte[1 << 12];
        int count = 0;
        while ((count += stream.readNBytes(bytes, count, bytes.length - count)) == bytes.length) {
            file.checkFits(total + 1.5 * count);
            bytes = Arrays.copyOf(bytes, count + count / 2);
        }
        total += count;
        return Arrays.copyOf(bytes, count);
    }
}
