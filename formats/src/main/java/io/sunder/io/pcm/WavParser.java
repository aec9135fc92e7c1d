package io.sunder.io.pcm;

import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import io.sunder.io.pcm.Encoding.Kind;
import io.sunder.io.pcm.PcmDecoder.Layout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalLong;

/** Finds the samples in RIFF, RIFX, RF64 (EBU Tech 3306) and BW64 files. */
public final class WavParser {
    static final int PCM = 1;
    static final int IEEE_FLOAT = 3;
    static final int EXTENSIBLE = 0xFFFE;

    /** The chunk of a filter file: a version and the taps before time zero, as two 32-bit integers. */
    static final String FILTER_CHUNK = "sndr";

    static final int FILTER_VERSION = 1;

    private static final int A_LAW = 6;
    private static final int MU_LAW = 7;
    private static final int SCAN_BYTES = 1 << 16;

    private WavParser() {}

    /** Returns whether a file that starts with {@code magic} is a WAV file. */
    public static boolean recognises(String magic) {
        boolean riff = magic.startsWith("RIFF")
                || magic.startsWith("RIFX")
                || magic.startsWith("RF64")
                || magic.startsWith("BW64");
        return riff && magic.startsWith("WAVE", 8);
    }

    /** Reads the header. The decoder takes over the file. */
    public static Decoder open(InputFile file, Listener listener) throws ForeignCodec {
        ByteOrder order = file.text(0, 4).equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        Chunk format = null;
        Chunk data = null;
        long wideSize = Chunk.UNKNOWN_SIZE;
        int lead = 0;
        OptionalLong timeReference = OptionalLong.empty();
        boolean openEnded = false;
        long position = Chunk.FIRST;
        while (Chunk.standsAt(file, position)) {
            Chunk chunk = Chunk.at(file, position, order);
            if (chunk.id().equals("ds64")) {
                wideSize = chunk.head(file, 16, 16, order).getLong(8);
            } else if (chunk.id().equals("fmt ") && format == null) {
                format = chunk;
            } else if (chunk.id().equals(FILTER_CHUNK)) {
                lead = lead(file, chunk.head(file, 8, 8, order));
            } else if (chunk.id().equals(BroadcastChunk.ID)) {
                timeReference = BroadcastChunk.timeReference(file, chunk, order);
            } else if (chunk.id().equals("data") && data == null) {
                long size = chunk.size() == Chunk.UNKNOWN_SIZE ? wideSize : chunk.size();
                openEnded = isOpenEnded(file, chunk.start(), size, order);
                chunk = new Chunk(chunk.id(), chunk.start(), openEnded ? file.size() - chunk.start() : size);
                chunk.checkWhole(file);
                data = chunk;
            } else if (data != null && chunk.size() > file.size() - chunk.start() + Chunk.HEADER) {
                break;
            }
            position = chunk.next(file);
        }
        if (format == null || data == null) {
            throw Chunk.missing(file, position, format == null ? "its format" : "its samples");
        }
        Layout layout = layout(file, format, data, order);
        if (openEnded) {
            listener.warn(Decoder.openEndWarning(file));
        } else if (endsInsideFrame(data.size(), layout.frameBytes()) || hasStrayTail(file, position)) {
            listener.warn(Decoder.surplusWarning(file));
        }
        return new PcmDecoder(file, layout, data.start(), data.size() / layout.frameBytes(), lead, timeReference);
    }

    /** A size of zero is true only if nothing, or another chunk, follows. */
    private static boolean isOpenEnded(InputFile file, long start, long size, ByteOrder order) {
        long available = file.size() - start;
        if (size != 0) {
            return size < 0 || Chunk.isPlaceholder(size, available);
        }
        boolean chunkFollows =
                Chunk.standsAt(file, start) && Chunk.at(file, start, order).size() <= available;
        return available > 0 && !chunkFollows;
    }

    /** Some writers count the byte that pads an odd size. */
    private static boolean endsInsideFrame(long bytes, int frameBytes) {
        return bytes % frameBytes > (bytes % 2 == 0 ? 1 : 0);
    }

    /** Bytes that are no chunk, tag or padding are most likely samples that the header leaves out. */
    private static boolean hasStrayTail(InputFile file, long position) {
        String tail = file.text(position, 4096);
        return tail.length() > 1
                && !tail.startsWith("ID3")
                && !tail.startsWith("TAG")
                && (file.size() - position > tail.length()
                        || !tail.replace("\0", "").isEmpty());
    }

    private static int lead(InputFile file, ByteBuffer content) {
        int version = content.getInt(0);
        if (version != FILTER_VERSION) {
            throw file.fault("is a filter file of version " + Integer.toUnsignedString(version)
                    + ", which this release cannot read; update Sunder.");
        }
        return content.getInt(4);
    }

    private static Layout layout(InputFile file, Chunk chunk, Chunk data, ByteOrder order) throws ForeignCodec {
        ByteBuffer format = chunk.head(file, 16, 16, order);
        int tag = format.getChar(0);
        int channels = format.getChar(2);
        long rate = Integer.toUnsignedLong(format.getInt(4));
        int frameBytes = format.getChar(12);
        int bits = format.getChar(14);
        if (tag == EXTENSIBLE) {
            // The sub-format's GUID starts with the plain tag, for ambisonic B-format too.
            tag = chunk.head(file, 40, 40, order).getInt(24);
        }
        int bytes = (bits + 7) / 8;
        boolean padded = channels > 0 && frameBytes % channels == 0 && frameBytes / channels > bytes;
        if (padded) {
            bytes = frameBytes / channels;
        }
        Kind kind = switch (tag) {
            case PCM -> bytes == 1 ? Kind.UNSIGNED : Kind.SIGNED;
            case IEEE_FLOAT -> Kind.FLOAT;
            case A_LAW -> Kind.A_LAW;
            case MU_LAW -> Kind.MU_LAW;
            default -> throw new ForeignCodec("compressed WAV (format 0x" + Integer.toHexString(tag) + ")");
        };
        if (kind == Kind.SIGNED && bits == 24 && bytes == 4 && fillsLowBytes(file, data, order)) {
            kind = Kind.LOW_24;
        }
        Layout layout = Layout.checked(file, (double) rate, channels, new Encoding(kind, bytes, order));
        if (layout.frameBytes() != frameBytes) {
            throw file.damaged("its header puts " + channels + " channels of " + bits + " bits into frames of "
                    + frameBytes + " bytes");
        }
        return layout;
    }

    /** A header that gives 24 bits in 4 bytes does not say which byte is padding, but the samples do. */
    private static boolean fillsLowBytes(InputFile file, Chunk data, ByteOrder order) {
        for (long done = 0; done < data.size(); done += SCAN_BYTES) {
            ByteBuffer samples = file.bytes(data.start() + done, (int) Math.min(SCAN_BYTES, data.size() - done), order);
            while (samples.remaining() >= 4) {
                int sample = samples.getInt();
                boolean topUsed = sample >> 24 != 0 && sample >> 24 != -1;
                if (topUsed || (sample & 0xFF) != 0) {
                    return !topUsed;
                }
            }
        }
        return false;
    }
}
