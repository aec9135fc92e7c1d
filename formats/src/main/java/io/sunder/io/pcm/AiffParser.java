package io.sunder.io.pcm;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import io.sunder.io.pcm.Encoding.Kind;
import io.sunder.io.pcm.PcmDecoder.Layout;
import java.nio.ByteBuffer;
import java.util.Locale;

/** Finds the samples in AIFF and AIFF-C files. */
public final class AiffParser {
    private static final int COMMON_BYTES = 18;
    /** The offset and block size that precede the samples. */
    private static final int SOUND_HEADER = 8;

    private AiffParser() {}

    /** Returns whether a file that starts with {@code magic} is AIFF or AIFF-C. */
    public static boolean recognises(String magic) {
        return magic.startsWith("FORM") && (magic.startsWith("AIFF", 8) || magic.startsWith("AIFC", 8));
    }

    /** Reads the header. The decoder takes over the file. */
    public static Decoder open(InputFile file, Listener listener) throws ForeignCodec {
        Chunk common = null;
        Chunk sound = null;
        long position = Chunk.FIRST;
        while ((common == null || sound == null) && Chunk.standsAt(file, position)) {
            Chunk chunk = Chunk.at(file, position, BIG_ENDIAN);
            common = chunk.id().equals("COMM") ? chunk : common;
            sound = chunk.id().equals("SSND") ? chunk : sound;
            position = chunk.next(file);
        }
        if (common == null || sound == null) {
            throw Chunk.missing(file, position, common == null ? "its format" : "its samples");
        }
        long available = file.size() - sound.start();
        boolean openEnded = sound.size() == 0 || Chunk.isPlaceholder(sound.size(), available);
        if (!openEnded) {
            sound.checkWhole(file);
        }
        long skip = SOUND_HEADER
                + Integer.toUnsignedLong(
                        file.bytes(sound.start(), SOUND_HEADER, BIG_ENDIAN).getInt());
        long bytes = (openEnded ? available : sound.size()) - skip;
        ByteBuffer fields = common.head(file, COMMON_BYTES, COMMON_BYTES, BIG_ENDIAN);
        boolean compressed = file.text(8, 4).equals("AIFC") && common.size() >= COMMON_BYTES + 4;
        Encoding encoding =
                encoding(file, compressed ? file.text(common.start() + COMMON_BYTES, 4) : "NONE", fields.getShort(6));
        Layout layout = Layout.checked(file, extended(fields, 8), fields.getShort(0), encoding);
        long present = Math.floorDiv(bytes, layout.frameBytes());
        long frames = openEnded ? present : Integer.toUnsignedLong(fields.getInt(2));
        if (present < 0 || frames > present) {
            throw file.damaged("its header promises more samples than it holds");
        }
        long blockSize = file.bytes(sound.start() + 4, 4, BIG_ENDIAN).getInt();
        if (openEnded) {
            listener.warn(Decoder.openEndWarning(file));
        } else if (bytes - frames * layout.frameBytes() > Math.max(1, blockSize)) {
            listener.warn(Decoder.surplusWarning(file));
        }
        return new PcmDecoder(file, layout, sound.start() + skip, frames);
    }

    private static Encoding encoding(InputFile file, String compression, int bits) throws ForeignCodec {
        int bytes = (bits + 7) / 8;
        return switch (compression.toLowerCase(Locale.ROOT)) {
            case "none", "twos" -> new Encoding(Kind.SIGNED, bytes, BIG_ENDIAN);
            case "sowt" -> new Encoding(Kind.SIGNED, bytes, LITTLE_ENDIAN);
            case "in24" -> new Encoding(Kind.SIGNED, 3, BIG_ENDIAN);
            case "in32" -> new Encoding(Kind.SIGNED, 4, BIG_ENDIAN);
            case "42ni", "42n1" -> new Encoding(Kind.SIGNED, 3, LITTLE_ENDIAN);
            case "23ni" -> new Encoding(Kind.SIGNED, 4, LITTLE_ENDIAN);
            case "raw " -> new Encoding(Kind.UNSIGNED, 1, BIG_ENDIAN);
            case "fl32" -> new Encoding(Kind.FLOAT, 4, BIG_ENDIAN);
            case "fl64" -> new Encoding(Kind.FLOAT, 8, BIG_ENDIAN);
            case "ulaw" -> new Encoding(Kind.MU_LAW, 1, BIG_ENDIAN);
            case "alaw" -> new Encoding(Kind.A_LAW, 1, BIG_ENDIAN);
            case "able" -> throw file.fault("is encrypted by Ableton Live; export it from Live as WAV.");
            default -> throw new ForeignCodec("compressed AIFF-C");
        };
    }

    /** An 80-bit float: a sign, 15 bits of exponent, and 64 of mantissa whose first stands before the point. */
    private static double extended(ByteBuffer bytes, int at) {
        int exponent = bytes.getShort(at);
        double magnitude = Math.scalb((double) (bytes.getLong(at + 2) >>> 1), (exponent & 0x7FFF) - 16383 - 62);
        return exponent < 0 ? -magnitude : magnitude;
    }
}
