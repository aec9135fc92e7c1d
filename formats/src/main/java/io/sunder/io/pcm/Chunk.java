package io.sunder.io.pcm;

import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A chunk of RIFF or IFF as its header describes it, which the file may not bear out.
 *
 * @param id four letters
 * @param start the position of its content
 * @param size the bytes of its content, without the padding to an even size
 */
record Chunk(String id, long start, long size) {
    static final int HEADER = 8;

    static Chunk at(InputFile file, long position, ByteOrder order) {
        long size = Integer.toUnsignedLong(file.bytes(position + 4, 4, order).getInt());
        return new Chunk(file.text(position, 4), position + HEADER, size);
    }

    /** Returns whether four printable letters stand at {@code position}, as at the start of every chunk. */
    static boolean isNamedAt(InputFile file, long position) {
        String id = file.text(position, 4);
        for (int i = 0; i < id.length(); i++) {
            if (id.charAt(i) < ' ' || id.charAt(i) > '~') {
                return false;
            }
        }
        return id.length() == 4;
    }

    /** Returns where the next chunk starts. Some writers leave out the padding, which is a zero. */
    long next(InputFile file) {
        long end = start + size;
        return size % 2 == 0 || isNamedAt(file, end) ? end : end + 1;
    }

    /** Returns the start of the content: at least {@code least} bytes, and at most {@code most}. */
    ByteBuffer head(InputFile file, int least, int most, ByteOrder order) {
        if (size < least) {
            throw file.damaged("its '" + id + "' chunk has " + size + " bytes but needs " + least);
        }
        return file.bytes(start, (int) Math.min(size, most), order);
    }
}
