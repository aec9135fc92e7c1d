package io.sunder.io.pcm;

import io.sunder.io.file.InputFile;
import java.nio.ByteBuffer;
import java.util.OptionalLong;

/** Interleaved samples of a fixed size at a known place in a file: the body of WAV and AIFF. */
final class PcmDecoder implements Decoder {
    private static final int CHUNK_SAMPLES = 1 << 14;

    /** What a header says about each frame. */
    record Layout(int sampleRate, int channelCount, Encoding encoding) {
        static Layout checked(InputFile file, double rate, int channels, Encoding encoding) {
            if (channels < 1) {
                throw file.damaged("its header gives " + channels + " channels");
            }
            if (!(rate >= 1 && rate <= Integer.MAX_VALUE)) {
                throw file.damaged("its header gives a sample rate of " + rate + " Hz");
            }
            if (!encoding.isValid()) {
                throw file.damaged(
                        "its header gives samples of " + encoding.bytes() + " bytes, which its encoding lacks");
            }
            return new Layout((int) Math.round(rate), channels, encoding);
        }

        int frameBytes() {
            return channelCount * encoding.bytes();
        }
    }

    private final InputFile file;
    private final Layout layout;
    private final long offset;
    private final long frames;
    private final int lead;
    private final OptionalLong timeReference;

    PcmDecoder(InputFile file, Layout layout, long offset, long frames) {
        this(file, layout, offset, frames, 0, OptionalLong.empty());
    }

    PcmDecoder(InputFile file, Layout layout, long offset, long frames, int lead, OptionalLong timeReference) {
        this.timeReference = timeReference;
        this.file = file;
        this.layout = layout;
        this.offset = offset;
        this.frames = frames;
        this.lead = lead;
    }

    @Override
    public int sampleRate() {
        return layout.sampleRate();
    }

    @Override
    public int channelCount() {
        return layout.channelCount();
    }

    @Override
    public long frames() {
        return frames;
    }

    @Override
    public boolean isFloating() {
        return layout.encoding().kind() == Encoding.Kind.FLOAT;
    }

    @Override
    public int lead() {
        return lead;
    }

    @Override
    public OptionalLong timeReference() {
        return timeReference;
    }

    @Override
    public void read(long start, int count, int[] channels, float[][] into) {
        int width = layout.channelCount();
        int chunk = Math.min(count, Math.max(1, CHUNK_SAMPLES / width));
        ByteBuffer raw = ByteBuffer.allocate(chunk * layout.frameBytes());
        float[] interleaved = new float[chunk * width];
        for (int done = 0; done < count; done += chunk) {
            int length = Math.min(chunk, count - done);
            raw.clear().limit(length * layout.frameBytes());
            file.fill(offset + (start + done) * layout.frameBytes(), raw);
            layout.encoding().decode(raw.flip(), interleaved);
            for (int c = 0; c < channels.length; c++) {
                gather(interleaved, channels[c], width, into[c], done, length);
            }
        }
    }

    private static void gather(float[] from, int first, int stride, float[] to, int at, int count) {
        if (stride == 1) {
            System.arraycopy(from, 0, to, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            to[at + i] = from[first + i * stride];
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
