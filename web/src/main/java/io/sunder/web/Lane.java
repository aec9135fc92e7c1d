package io.sunder.web;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import io.sunder.io.AudioFile;
import io.sunder.report.Picture;
import io.sunder.report.Stereo;
import io.sunder.report.Waveform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** One sound on the timeline: the mixture or a track. It can be drawn and played from any place, by many threads. */
final class Lane implements AutoCloseable {
    private static final int MOST_COLUMNS = 4000;
    private static final int MOST_SECONDS = 5;

    /** A close look shows louder moments than the overview, whose columns are means. */
    private static final double HEADROOM = 2;

    /** What stands for full height and brightness. Tracks share their mixture's, so that a faint one looks faint. */
    private record Scale(float peak, double power) {}

    private final AudioFile file;
    private final Recording heard;

    private final Scale scale;

    /** Takes {@code file} over. A track is given its mixture. */
    Lane(AudioFile file, @Nullable Lane mixture) {
        this.file = file;
        heard = new Stereo(file, 1);
        try {

            scale = mixture != null
                    ? mixture.scale
                    : new Scale(
                            Waveform.glance(heard, 0, file.frames(), 200).peak(),
                            HEADROOM * new Picture(heard, 0, file.frames(), 100).loudest());
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    Recording recording() {
        return file;
    }

    byte[] picture(boolean spectrogram, double start, double end, int columns) throws IOException {
        long from = Math.round(start * file.sampleRate());
        long to = Math.min(file.frames(), Math.round(end * file.sampleRate()));
        if (from < 0 || to <= from || columns < 1 || columns > MOST_COLUMNS) {
            throw new IllegalArgumentException("No such picture.");
        }
        return spectrogram
                ? new Picture(heard, from, to, columns).png(scale.power)
                : Waveform.glance(heard, from, to, columns).bytes(scale.peak);
    }

    /** Returns the left samples and then the right, as little-endian floats. */
    byte[] samples(long from, int count) {
        if (from < 0 || count < 1 || count > MOST_SECONDS * file.sampleRate() || count > file.frames() - from) {
            throw new IllegalArgumentException("No such samples.");
        }
        Audio piece = new Stereo(file, Stereo.gainFor(scale.peak)).read(from, count);
        ByteBuffer bytes = ByteBuffer.allocate(8 * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(piece.channel(0)).put(piece.channel(piece.channelCount() - 1));
        return bytes.array();
    }

    @Override
    public void close() {
        file.close();
    }
}
