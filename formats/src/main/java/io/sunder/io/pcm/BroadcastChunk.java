package io.sunder.io.pcm;

import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;

/** The {@code bext} chunk of a broadcast WAV (EBU Tech 3285), of which only the time reference matters here. */
final class BroadcastChunk {
    static final String ID = "bext";
    static final int BYTES = 602;

    private static final int ORIGINATOR = 256;
    private static final int TIME_REFERENCE = 338;
    private static final int VERSION = 346;

    /** Decades at any rate. Writers that have no time fill the field with ones, or leave rubbish in it. */
    private static final long MAX_FRAMES = 1L << 48;

    private BroadcastChunk() {}

    static OptionalLong timeReference(InputFile file, Chunk chunk, ByteOrder order) {
        if (Math.min(chunk.size(), file.size() - chunk.start()) < VERSION) {
            return OptionalLong.empty();
        }
        // Two words, the low one first in either byte order.
        ByteBuffer words = file.bytes(chunk.start() + TIME_REFERENCE, 8, order);
        long frames = Integer.toUnsignedLong(words.getInt()) | (long) words.getInt() << 32;
        return frames >= 0 && frames < MAX_FRAMES ? OptionalLong.of(frames) : OptionalLong.empty();
    }

    /** Fills the next {@link #BYTES} of a zeroed buffer. It gives no date, so that equal runs give equal files. */
    static void put(ByteBuffer out, long timeReference) {
        int start = out.position();
        out.put(start + ORIGINATOR, "Sunder".getBytes(StandardCharsets.US_ASCII));
        // Version 1 has no loudness fields, in which zeros would mean 0 LUFS.
        out.putLong(start + TIME_REFERENCE, timeReference).putShort(start + VERSION, (short) 1);
        out.position(start + BYTES);
    }
}
