package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.io.file.Faults;
import io.sunder.io.pcm.WavHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a WAV file a piece at a time; past 4 GB it becomes RF64. The file appears, whole, at {@link #finish()}, and
 * then replaces any file of that name. Closing an unfinished writer leaves nothing behind. For one thread at a time.
 */
public final class WavWriter implements AutoCloseable {
    private static final int CHUNK_SAMPLES = 1 << 14;
    private static final int MAX_FRAME_BYTES = 0xFFFF;

    private final Path target;
    private final Path draft;
    private final WavHeader header;
    private final FileChannel channel;
    private final float[] interleaved;
    private final ByteBuffer raw;
    private long frames;

    WavWriter(Path target, WavHeader header) {
        if (header.sampleRate() < 1 || header.channelCount() < 1 || header.frameBytes() > MAX_FRAME_BYTES) {
            throw new InputException(target + " cannot hold " + header.channelCount() + " channels at "
                    + header.sampleRate() + " Hz; give a positive rate and from 1 to 16383 channels.");
        }
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new InputException(target + " is a folder or a device; give the name of a file.");
        }
        this.target = target;
        this.header = header;
        this.interleaved = new float[Math.max(CHUNK_SAMPLES, header.channelCount())];
        this.raw = ByteBuffer.allocate(4 * interleaved.length).order(ByteOrder.LITTLE_ENDIAN);
        this.draft = target.resolveSibling(
                ".sunder-".concat(Long.toHexString(ThreadLocalRandom.current().nextLong())));
        try {
            this.channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw Faults.unwritable(target, e);
        }
        try {
            channel.position(header.encode(0).limit());
        } catch (IOException e) {
            close();
            throw Faults.unwritable(target, e);
        }
    }

    /**
     * Starts a file in a folder that exists.
     *
     * @throws InputException if it cannot be written
     */
    public static WavWriter create(Path file, int sampleRate, int channelCount, SampleFormat format) {
        return new WavWriter(file, new WavHeader(sampleRate, channelCount, format.bits, OptionalInt.empty()));
    }

    /**
     * Adds samples at the end.
     *
     * @throws InputException if the rate or channels differ from the file's, or a sample is not finite, or is beyond
     *     full scale in an integer format
     */
    public void append(Audio piece) {
        int width = header.channelCount();
        if (piece.channelCount() != width || piece.sampleRate() != header.sampleRate()) {
            throw new InputException(target + " has " + width + " channels at " + header.sampleRate()
                    + " Hz and cannot take " + piece + "; convert it first.");
        }
        int chunk = interleaved.length / width;
        for (int done = 0; done < piece.length(); done += chunk) {
            int count = Math.min(chunk, piece.length() - done);
            for (int c = 0; c < width; c++) {
                scatter(piece.channel(c), done, count, c, width);
            }
            encode(count * width);
            write(raw);
            frames += count;
        }
    }

    private void scatter(float[] samples, int from, int count, int first, int stride) {
        float limit = header.bits() == 32 ? Float.MAX_VALUE : 1;
        for (int i = 0; i < count; i++) {
            float sample = samples[from + i];
            if (!(sample <= limit && sample >= -limit)) {
                throw new InputException(target + " cannot hold the sample " + sample + "; "
                        + (Float.isFinite(sample) ? "lower the level or write floats." : "give finite samples."));
            }
            interleaved[first + i * stride] = sample;
        }
    }

    private void encode(int count) {
        int bytes = header.bits() / 8;
        raw.clear().limit(count * bytes);
        if (bytes == 4) {
            raw.asFloatBuffer().put(interleaved, 0, count);
            return;
        }
        byte[] out = raw.array();
        int fullScale = 1 << (header.bits() - 1);
        for (int i = 0; i < count; i++) {
            int value = Math.min(fullScale - 1, (int) Math.rint(interleaved[i] * fullScale));
            for (int b = 0; b < bytes; b++) {
                out[i * bytes + b] = (byte) (value >> (8 * b));
            }
        }
    }

    private void write(ByteBuffer bytes) {
        if (!channel.isOpen()) {
            throw new IllegalStateException(target + " is finished or closed");
        }
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException e) {
            throw Faults.unwritable(target, e);
        }
    }

    /** Completes the file under its temporary name, which is returned. */
    Path seal() {
        if (channel.isOpen()) {
            write(ByteBuffer.allocate((int) (frames * header.frameBytes() % 2)));
            try (channel) {
                channel.position(0);
                write(header.encode(frames));
            } catch (IOException e) {
                throw Faults.unwritable(target, e);
            }
        }
        return draft;
    }

    /**
     * Completes the file and gives it its name.
     *
     * @throws InputException if it cannot be written
     */
    public void finish() {
        try {
            Files.move(seal(), target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw Faults.unwritable(target, e);
        }
    }

    /** Discards what was written, unless it was finished. */
    @Override
    public void close() {
        try {
            channel.close();
            Files.deleteIfExists(draft);
        } catch (IOException e) {
            throw Faults.unwritable(target, e);
        }
    }
}
