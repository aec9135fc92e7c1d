package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads WAV, AIFF and FLAC, and through ffmpeg whatever else it knows; writes WAV. A file's format comes from its
 * content. Any fault in a file is an {@link InputException} that names it.
 */
public final class AudioFiles {
    private AudioFiles() {}

    /** Reads a whole file into memory. */
    public static Audio read(Path file) {
        return reader().read(List.of(file));
    }

    /** Opens a file of any length, to be read a piece at a time. */
    public static AudioFile open(Path file) {
        return open(List.of(file));
    }

    /** Opens one recording that is spread over several files, as {@link AudioReader#open} does. */
    public static AudioFile open(List<Path> files) {
        return reader().open(files);
    }

    /** Returns a reader that can be set to choose channels or an excerpt, and to report doubts. */
    public static AudioReader reader() {
        return AudioReader.WHOLE;
    }

    /** Writes 32-bit float WAV. The file appears whole or not at all, and replaces any of that name. */
    public static void write(Path file, Audio audio) {
        write(file, audio, SampleFormat.FLOAT_32);
    }

    /** Writes WAV in the given format. Integers refuse samples beyond full scale; {@link TrackWriter} scales them. */
    public static void write(Path file, Audio audio, SampleFormat format) {
        try (WavWriter writer = WavWriter.create(file, audio.sampleRate(), audio.channelCount(), format)) {
            writer.append(audio);
            writer.finish();
        }
    }
}
