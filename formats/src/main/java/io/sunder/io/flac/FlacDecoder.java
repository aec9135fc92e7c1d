package io.sunder.io.flac;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.Id3Tags;
import io.sunder.io.file.InputFile;
import io.sunder.io.flac.FrameReader.Format;
import io.sunder.io.pcm.Decoder;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;

/**
 * FLAC (RFC 9639) with random access. Opening checks every frame and notes where it lies, so damage shows before any
 * long work, and a later read decodes only the frames that it needs.
 */
public final class FlacDecoder implements Decoder {
    private static final int STREAMINFO_BYTES = 34;

    /** More than the largest frame. Noise of this length holds a frame's first two bytes about 128 times. */
    private static final int SEARCH_BYTES = 4 << 20;

    private static final int MOST_TRIES = 400;

    private final InputFile file;
    private final Format format;
    // For each FLAC frame, its position in the file and its first sample.
    private long[] positions = new long[64];
    private long[] firstSamples = new long[64];
    private int indexed;
    private long frames;

    private FlacDecoder(InputFile file, Format format) {
        this.file = file;
        this.format = format;
    }

    /** Some taggers put an ID3v2 tag first. */
    public static boolean recognises(InputFile file) {
        return file.text(Id3Tags.after(file, 0), 4).equals("fLaC");
    }

    /** Checks and indexes the file. The decoder takes it over. */
    public static Decoder open(InputFile file, Listener listener) {
        long position = Id3Tags.after(file, 0) + 4;
        int header = file.bytes(position, 4, ByteOrder.BIG_ENDIAN).getInt();
        if ((header & 0x7FFF_FFFF) != STREAMINFO_BYTES) {
            throw file.damaged("it does not start with a STREAMINFO block");
        }
        // 20 bits of rate, 3 of channels, 5 of depth and 36 of length.
        long info =
                file.bytes(position + 4, STREAMINFO_BYTES, ByteOrder.BIG_ENDIAN).getLong(10);
        Format format = new Format((int) (info >>> 44), (int) (info >>> 41 & 7) + 1, (int) (info >>> 36 & 31) + 1);
        long promised = info & (1L << 36) - 1;
        if (format.sampleRate() == 0) {
            throw file.damaged("its header gives a sample rate of 0 Hz");
        }
        // An encoder fills in the frames' sizes and the MD5 sum last, so a crash leaves them empty.
        boolean unfinished = promised == 0
                || file.text(position + 8, 3)
                        .concat(file.text(position + 22, 16))
                        .equals("\0".repeat(19));
        do {
            header = file.bytes(position, 4, ByteOrder.BIG_ENDIAN).getInt();
            position += 4 + (header & 0xFF_FFFF);
        } while (header >= 0); // The top bit marks the last block.
        FlacDecoder decoder = new FlacDecoder(file, format);
        long end = decoder.index(position, promised, unfinished);
        if (unfinished
                && decoder.frames > 0
                && (decoder.frames < promised || (promised == 0 && !decoder.isOver(end)))) {
            listener.warn(String.format(
                    Locale.ROOT,
                    "%s was never finished and is truncated, as when a recorder crashes. Its first %.3f s are whole and"
                            + " are used; check that nothing is missing.",
                    file.path(),
                    (double) decoder.frames / format.sampleRate()));
            return decoder;
        }
        if (decoder.frames < promised) {
            throw file.truncated("its header promises " + promised + " samples but " + decoder.frames + " follow");
        }
        if (promised == 0) {
            listener.warn(Decoder.openEndWarning(file));
        } else if (decoder.frames > promised || !decoder.isOver(end)) {
            listener.warn(Decoder.surplusWarning(file));
            decoder.frames = promised;
        }
        return decoder;
    }

    private long index(long start, long promised, boolean unfinished) {
        FrameReader reader = new FrameReader(file, format, start, false);
        long origin = 0;
        while ((promised == 0 || frames < promised) && !isOver(reader.position())) {
            if (indexed == positions.length) {
                positions = Arrays.copyOf(positions, 2 * indexed);
                firstSamples = Arrays.copyOf(firstSamples, 2 * indexed);
            }
            positions[indexed] = reader.position();
            firstSamples[indexed] = frames;
            int length;
            try {
                length = reader.next();
            } catch (InputException e) {
                if (unfinished && indexed > 0 && !hasFrameAfter(positions[indexed])) {
                    return positions[indexed];
                }
                throw e;
            }
            // A stream that was cut from a longer one does not start at 0.
            origin = indexed == 0 ? reader.number() : origin;
            if (reader.number() - origin != indexed && reader.number() - origin != frames) {
                throw reader.damaged("is out of sequence");
            }
            indexed++;
            frames += length;
        }
        return reader.position();
    }

    /** Tells damage in the middle from a torn end, after which a disk may hold zeros or anything else. */
    private boolean hasFrameAfter(long torn) {
        long end = Math.min(file.size(), torn + SEARCH_BYTES);
        String bytes = file.text(torn, (int) (end - torn));
        int tries = 0;
        for (int at = bytes.indexOf(0xFF, 1); at >= 0 && at + 1 < bytes.length(); at = bytes.indexOf(0xFF, at + 1)) {
            if ((bytes.charAt(at + 1) & 0xFE) == 0xF8 && (++tries > MOST_TRIES || isFrame(torn + at))) {
                return true;
            }
        }
        return false;
    }

    private boolean isFrame(long position) {
        try {
            return new FrameReader(file, format, position, false).next() > 0;
        } catch (InputException e) {
            return false;
        }
    }

    private boolean isOver(long position) {
        return position >= file.size()
                || (file.size() - position == 128 && file.text(position, 3).equals("TAG"));
    }

    @Override
    public int sampleRate() {
        return format.sampleRate();
    }

    @Override
    public int channelCount() {
        return format.channelCount();
    }

    @Override
    public long frames() {
        return frames;
    }

    @Override
    public boolean isFloating() {
        return false;
    }

    @Override
    public void read(long start, int count, int[] channels, float[][] into) {
        int found = Arrays.binarySearch(firstSamples, 0, indexed, start);
        int frame = found >= 0 ? found : -found - 2;
        FrameReader reader = new FrameReader(file, format, positions[frame], true);
        float scale = Math.scalb(1f, 1 - format.bits());
        int skip = (int) (start - firstSamples[frame]);
        for (int done = 0; done < count; skip = 0) {
            int length = Math.min(reader.next() - skip, count - done);
            for (int c = 0; c < channels.length; c++) {
                toFloats(reader.samples(channels[c]), skip, scale, into[c], done, length);
            }
            done += length;
        }
    }

    private static void toFloats(long[] from, int first, float scale, float[] to, int at, int count) {
        for (int i = 0; i < count; i++) {
            to[at + i] = scale * (float) (int) from[first + i];
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
