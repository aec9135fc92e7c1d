package io.sunder.io.pcm;

import io.sunder.audio.InputException;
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
    static final int FIRST = 12;
    static final long UNKNOWN_SIZE = 0xFFFF_FFFFL;

    static boolean standsAt(InputFile file, long position) {
        return position + HEADER <= file.size() && isNamedAt(file, position);
    }

    /** A writer that cannot seek may leave a huge size: all ones from ffmpeg, about 2 GB from sox and arecord. */
    static boolean isPlaceholder(long size, long available) {
        return size == UNKNOWN_SIZE || (size >= 0x7EFF_0000L && size <= 0x8000_0000L && size > available);
    }

    /** Explains why a walk over the chunks, which ended at {@code position}, did not find {@code what}. */
    static InputException missing(InputFile file, long position, String what) {
        return position + HEADER > file.size()
                ? file.truncated("it ends before " + what)
                : file.damaged("its chunks do not lead to " + what);
    }

    static Chunk at(InputFile file, long position, ByteOrder order) {
        long size = Integer.toUnsignedLong(file.bytes(position + 4, 4, order).getInt());
        return new Chunk(file.text(position, 4), position + HEADER, size);
    }

    /** Returns whether four printable letters stand at {@code position}, as at the start of every chunk. */
    private static boolean isNamedAt(InputFile file, long position) {
        String id = file.text(position, 4);
        for (int i = 0; i < id.length(); i++) {
            if (id.charAt(i) < ' ' || id.charAt(i) > '~') {
                return false;
            }
        }
        return id.length() == 4;
    }

    void checkWhole(InputFile file) {
        if (size > file.size() - start) {
            throw file.truncated(
                    "its header promises " + size + " bytes of samples but " + (file.size() - start) + " follow");
        }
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
