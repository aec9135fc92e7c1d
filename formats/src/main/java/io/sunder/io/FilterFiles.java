package io.sunder.io;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.io.file.FileNames;
import io.sunder.io.pcm.WavHeader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * Reads and writes rooms. A filter file is an audio file with one source's impulse responses, a channel per
 * microphone. Any fault in a file is an {@link InputException} that names it.
 */
public final class FilterFiles {
    private FilterFiles() {}

    /** Reads filter files, or folders of them, as {@link FilterReader#read} does. */
    public static Filters read(List<Path> files) {
        return reader().read(files);
    }

    /** Returns a reader that can be set to resample, to choose microphones, and to pick from SOFA files and arrays. */
    public static FilterReader reader() {
        return FilterReader.PLAIN;
    }

    /**
     * Writes each source to {@code NAME.wav} in {@code folder}, which is created if need be: 32-bit float WAV that also
     * records {@link Filters#lead()}. Names are made safe as by {@link TrackWriter}, and files of those names replaced.
     *
     * @return the files, in the sources' order
     */
    public static List<Path> write(Path folder, Filters filters) {
        TrackWriter.createFolder(folder);
        WavHeader header = new WavHeader(
                filters.sampleRate(),
                filters.microphoneCount(),
                SampleFormat.FLOAT_32.bits,
                OptionalInt.of(filters.lead()));
        List<Path> files = new ArrayList<>();
        List<WavWriter> writers = new ArrayList<>();
        try {
            for (String stem : FileNames.stems(filters.names())) {
                int source = files.size();
                files.add(folder.resolve(stem + ".wav"));
                writers.add(new WavWriter(files.get(source), header));
                writers.get(source).append(filters.response(source));
            }
            TrackWriter.finishAll(writers);
        } finally {
            writers.forEach(WavWriter::close);
        }
        return List.copyOf(files);
    }
}
