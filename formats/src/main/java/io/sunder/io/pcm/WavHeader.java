package io.sunder.io.pcm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * The header of a WAV file that Sunder writes. Its size does not depend on the length, so it can be filled in last.
 *
 * @param sampleRate frames per second
 * @param channelCount samples per frame
 * @param bits 16 or 24 for integers, 32 for floats
 * @param lead for a filter file, its taps before time zero
 * @param timeReference for a broadcast WAV, the frames from midnight to its first
 */
public record WavHeader(int sampleRate, int channelCount, int bits, OptionalInt lead, OptionalLong timeReference) {
    private static final int DS64_BYTES = 28;

    public WavHeader(int sampleRate, int channelCount, int bits, OptionalInt lead) {
        this(sampleRate, channelCount, bits, lead, OptionalLong.empty());
    }

    public int frameBytes() {
        return channelCount * bits / 8;
    }

    /** Returns all that precedes {@code frames} frames: RF64 if sizes pass 32 bits, otherwise RIFF with room for it. */
    public ByteBuffer encode(long frames) {
        long dataBytes = frames * frameBytes();
        ByteBuffer out = ByteBuffer.allocate(168 + BroadcastChunk.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.position(12 + Chunk.HEADER + DS64_BYTES);
        putFormat(out);
        if (timeReference.isPresent()) {
            BroadcastChunk.put(chunk(out, BroadcastChunk.ID, BroadcastChunk.BYTES), timeReference.getAsLong());
        }
        if (lead.isPresent()) {
            chunk(out, WavParser.FILTER_CHUNK, 8)
                    .putInt(WavParser.FILTER_VERSION)
                    .putInt(lead.getAsInt());
        }
        int factBytes = bits == 32 ? Chunk.HEADER + 4 : 0;
        long riffBytes = out.position() + factBytes + dataBytes + dataBytes % 2;
        boolean wide = riffBytes >= Chunk.UNKNOWN_SIZE;
        if (factBytes > 0) {
            chunk(out, "fact", 4).putInt(wide ? -1 : (int) frames);
        }
        chunk(out, "data", wide ? -1 : dataBytes).flip();
        chunk(out, wide ? "RF64" : "RIFF", wide ? -1 : riffBytes).put("WAVE".getBytes(StandardCharsets.US_ASCII));
        chunk(out, wide ? "ds64" : "JUNK", DS64_BYTES);
        if (wide) {
            out.putLong(riffBytes).putLong(dataBytes).putLong(frames);
        }
        return out.rewind();
    }

    /** More than two channels need the extensible form; its empty mask says that they are not loudspeakers. */
    private void putFormat(ByteBuffer out) {
        int tag = bits == 32 ? WavParser.IEEE_FLOAT : WavParser.PCM;
        boolean extensible = channelCount > 2;
        chunk(out, "fmt ", extensible ? 40 : tag == WavParser.PCM ? 16 : 18);
        out.putShort((short) (extensible ? WavParser.EXTENSIBLE : tag)).putShort((short) channelCount);
        out.putInt(sampleRate).putInt(sampleRate * frameBytes());
        out.putShort((short) frameBytes()).putShort((short) bits);
        if (extensible) {
            out.putShort((short) 22).putShort((short) bits).putInt(0);
            out.putInt(tag).putInt(0x0010_0000).putLong(0x719B_3800_AA00_0080L);
        } else if (tag != WavParser.PCM) {
            out.putShort((short) 0);
        }
    }

    private static ByteBuffer chunk(ByteBuffer out, String id, long size) {
        return out.put(id.getBytes(StandardCharsets.US_ASCII)).putInt((int) size);
    }
}
