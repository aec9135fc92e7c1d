package io.sunder.web;

import io.sunder.audio.Audio;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.io.AudioFile;
import io.sunder.repair.Ensemble;
import io.sunder.report.Picture;
import io.sunder.report.Stereo;
import io.sunder.report.Waveform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Supplier;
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
    private final Recording sound;
    private final Recording heard;
    private final Scale scale;
    private volatile boolean closed;

    private Lane(AudioFile file, Recording sound, @Nullable Lane mixture) {
        this.file = file;
        this.sound = sound;
        heard = new Stereo(sound, 1);
        scale = mixture != null
                ? mixture.scale
                : new Scale(
                        Waveform.glance(heard, 0, file.frames(), 200).peak(),
                        HEADROOM * new Picture(heard, 0, file.frames(), 100).loudest());
    }

    /** Takes {@code file} over, and brings its recorders into step as a separation does. */
    static Lane ofMixture(AudioFile file, Listener listener) {
        try {
            return new Lane(file, Ensemble.inStep(file, listener), null);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Takes {@code file} over. */
    static Lane ofTrack(AudioFile file, Lane mixture) {
        return new Lane(file, file, mixture);
    }

    AudioFile file() {
        return file;
    }

    Recording recording() {
        return sound;
    }

    byte[] picture(boolean spectrogram, double start, double end, int columns) throws IOException {
        long from = Math.round(start * file.sampleRate());
        long to = Math.min(file.frames(), Math.round(end * file.sampleRate()));
        if (from < 0 || to <= from || columns < 1 || columns > MOST_COLUMNS) {
            throw new BadRequest("No such picture.");
        }
        return spectrogram
                ? whileOpen(() -> new Picture(heard, from, to, columns)).png(scale.power)
                : whileOpen(() -> Waveform.glance(heard, from, to, columns)).bytes(scale.peak);
    }

    /** Returns the left samples and then the right, as little-endian floats. */
    byte[] samples(long from, int count) {
        if (from < 0 || count < 1 || count > MOST_SECONDS * file.sampleRate() || count > file.frames() - from) {
            throw new BadRequest("No such samples.");
        }
        Audio piece = whileOpen(() -> new Stereo(sound, Stereo.gainFor(scale.peak)).read(from, count));
        ByteBuffer bytes = ByteBuffer.allocate(8 * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(piece.channel(0)).put(piece.channel(piece.channelCount() - 1));
        return bytes.array();
    }

    private <T> T whileOpen(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalStateException e) {
            throw closed ? new BadRequest("This lane has just been replaced.") : e;
        }
    }

    @Override
    public void close() {
        closed = true;
        file.close();
    }
}
