package io.sunder.io.flac;

import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;

/** Reads a file bit by bit, most significant first, and sums FLAC's CRC-16 over what it has read. */
final class BitReader {
    private static final int WINDOW = 1 << 15;
    private static final char[] CRC_TABLE = crcTable();

    private final InputFile file;
    private final byte[] window = new byte[WINDOW + Long.BYTES];
    /** The file position of window[0]. */
    private long origin;

    private int filled;
    /** The next byte of the window to enter the cache. */
    private int next;
    /** The window's bytes before this one are in the checksum. */
    private int summed;

    private int crc;
    /** Its top {@code cached} bits come next; the rest are zero. */
    private long cache;

    private int cached;

    BitReader(InputFile file, long position) {
        this.file = file;
        this.origin = position;
    }

    /** Returns the position of the byte that holds the next bit. */
    long position() {
        return origin + next - (cached + 7) / 8;
    }

    /** Reads 0 to 33 bits. */
    long unsigned(int bits) {
        if (cached < bits) {
            refill(bits);
        }
        long value = cache >>> 1 >>> (63 - bits);
        cache <<= bits;
        cached -= bits;
        return value;
    }

    int bits(int bits) {
        return (int) unsigned(bits);
    }

    long signed(int bits) {
        return unsigned(bits) << (64 - bits) >> (64 - bits);
    }

    /** Counts the zeros before the next one, and skips that too. */
    long unary() {
        long zeros = 0;
        while (cache == 0) {
            zeros += cached;
            cached = 0;
            refill(1);
        }
        int run = Long.numberOfLeadingZeros(cache);
        cache = cache << run << 1;
        cached -= run + 1;
        return zeros + run;
    }

    /** Reads Rice codes of signed values, which are folded as 0, -1, 1, -2... */
    void rice(int parameter, long[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            long folded = unary() << parameter | unsigned(parameter);
            out[i] = folded >>> 1 ^ -(folded & 1);
        }
    }

    /** Skips to a whole byte, reads a CRC-16, and returns whether it fits all bytes since the last one. */
    boolean checksumHolds() {
        unsigned(cached % 8 + 16);
        sum();
        return crc == 0;
    }

    private void refill(int needed) {
        while (cached <= 56 && (next < filled || slide())) {
            cache |= (window[next++] & 0xFFL) << (56 - cached);
            cached += 8;
        }
        if (cached < needed) {
            throw file.truncated("it ends inside a frame");
        }
    }

    /** Reads on, keeping the bytes that are cached but not yet in the checksum. */
    private boolean slide() {
        sum();
        System.arraycopy(window, summed, window, 0, filled - summed);
        origin += summed;
        next = filled - summed;
        summed = 0;
        int count = (int) Math.min(WINDOW, file.size() - origin - next);
        file.fill(origin + next, ByteBuffer.wrap(window, next, count));
        filled = next + count;
        return count > 0;
    }

    private void sum() {
        int end = (int) (position() - origin);
        int sum = crc;
        for (int i = summed; i < end; i++) {
            sum = (sum << 8 & 0xFFFF) ^ CRC_TABLE[sum >>> 8 ^ (window[i] & 0xFF)];
        }
        crc = sum;
        summed = end;
    }

    private static char[] crcTable() {
        char[] table = new char[256];
        for (int i = 0; i < table.length; i++) {
            int remainder = i << 8;
            for (int bit = 0; bit < 8; bit++) {
                remainder = remainder << 1 ^ ((remainder & 0x8000) == 0 ? 0 : 0x8005);
            }
            table[i] = (char) remainder;
        }
        return table;
    }
}
