package io.sunder.run;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.io.TrackWriter;
import io.sunder.io.file.FileNames;
import io.sunder.separate.Separator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One recording to be separated into files, as separate, demo, batch and Spark all do it. */
public record SeparationJob(List<Path> mixtureFiles, Recording mixture, Cue cue, Recipe recipe) {
    /** Returns whether tracks have a channel per microphone. Without filters, only images can be found. */
    public boolean givesImages() {
        return recipe.images() || cue.filters().isEmpty();
    }

    /** Streams the tracks into {@code folder}, which the caller then commits, and scores them. */
    public Outcome run(OutputFolder folder, Scoring scoring, int threads, Journal journal) throws IOException {
        Separator separator = recipe.separator().withThreads(threads).withListener(journal);
        scoring.check(mixture, cue.names().size(), givesImages());
        List<String> expected = new ArrayList<>(cue.names());
        if (recipe.residual()) {
            expected.add(Track.RESIDUAL.name());
        }
        for (String stem : FileNames.stems(expected)) {
            folder.file(stem + ".wav");
        }
        try (TrackWriter writer = TrackWriter.create(folder.staging(), recipe.format(), journal)) {
            cue.separate(separator, mixture, new Checked(writer, folder));
            Map<String, Path> written = writer.finish();
            double seconds = journal.seconds();
            Map<String, String> tracks = new LinkedHashMap<>();
            Map<String, Path> sources = new LinkedHashMap<>();
            for (Map.Entry<String, Path> track : written.entrySet()) {
                tracks.put(track.getKey(), track.getValue().getFileName().toString());
                if (isSource(track.getKey())) {
                    sources.put(track.getKey(), track.getValue());
                }
            }
            List<Scoring.Line> scores = scoring.score(mixture, sources, writer.gain(), threads, journal);
            return new Outcome(this, tracks, writer.gain(), scores, journal, threads, seconds);
        }
    }

    private boolean isSource(String track) {
        return cue.names().isEmpty()
                ? !track.equals(Track.RESIDUAL.name())
                : cue.names().contains(track);
    }

    /** Refuses a taken name at its first piece, for tracks that could not be foreseen: layers and counted sources. */
    private static final class Checked implements TrackSink {
        private final TrackSink writer;
        private final OutputFolder folder;
        private final FileNames stems = new FileNames();
        private final Set<String> seen = new HashSet<>();

        Checked(TrackSink writer, OutputFolder folder) {
            this.writer = writer;
            this.folder = folder;
        }

        @Override
        public void append(String track, Audio piece) {
            try {
                if (seen.add(track)) {
                    folder.file(stems.claim(track) + ".wav");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            writer.append(track, piece);
        }
    }
}
