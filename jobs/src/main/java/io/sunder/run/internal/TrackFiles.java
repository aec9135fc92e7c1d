package io.sunder.run.internal;

import io.sunder.audio.Audio;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.io.TrackWriter;
import io.sunder.io.file.FileNames;
import io.sunder.output.OutputFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Streams tracks to their files. It refuses a taken name as soon as the track is announced. */
final class TrackFiles implements TrackSink {
    private final TrackWriter writer;
    private final OutputFolder folder;
    private final TrackNames names;
    private final List<String> announced = new ArrayList<>();
    private final FileNames stems = new FileNames();
    private final Map<Track, String> files = new LinkedHashMap<>();

    TrackFiles(TrackWriter writer, OutputFolder folder, TrackNames names) {
        this.names = names;
        this.writer = writer;
        this.folder = folder;
    }

    @Override
    public void begin(Track own) {
        announced.add(own.name());
        Track track = new Track(names.of(own.name()), own.kind());
        String file = stems.claim(track.name()) + ".wav";
        try {
            folder.file(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        files.put(track, file);
    }

    @Override
    public void append(String track, Audio piece) {
        names.check(announced);
        writer.append(names.of(track), piece);
    }

    /** Completes the files, and returns each track's within the folder. */
    Map<Track, String> finish() {
        writer.finish();
        return files;
    }

    /** Returns where the sources' files are staged, by name. */
    Map<String, Path> sources() {
        Map<String, Path> sources = new LinkedHashMap<>();
        files.forEach((track, file) -> {
            if (track.kind() == Track.Kind.SOURCE) {
                sources.put(track.name(), folder.staging().resolve(file));
            }
        });
        return sources;
    }
}
