package io.sunder.run;

import io.sunder.audio.Cue;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.report.RunResult;
import io.sunder.run.internal.JobRun;
import io.sunder.separate.Findings;
import io.sunder.separate.Separator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** Stands in for a separation that was done before, from the tracks that it wrote. */
record Replay(RunResult earlier) implements JobRun.Separating {
    private static final int PIECE_FRAMES = 1 << 16;

    @Override
    public Optional<Findings> separate(
            Separator separator, Recording mixture, Cue cue, TrackSink sink, Listener listener) {
        Journal said = earlier.journal();
        said.choices().forEach(it -> listener.chose(it.setting(), it.value(), it.reason()));
        said.histories().forEach(it -> listener.history(it.quantity(), it.values()));
        said.notes().forEach(listener::note);
        said.warnings().forEach(listener::warn);
        List<Track> tracks = earlier.findings().orElseThrow().tracks();
        List<String> files = List.copyOf(earlier.tracks().values());
        tracks.forEach(sink::begin);
        for (int n = 0; n < tracks.size(); n++) {
            try (AudioFile track = AudioFiles.open(earlier.folder().resolve(files.get(n)))) {
                for (long start = 0; start < track.frames(); start += PIECE_FRAMES) {
                    if (listener.cancelled()) {
                        throw new CancellationException("The job was stopped.");
                    }
                    listener.progress((n + (double) start / track.frames()) / tracks.size());
                    sink.append(tracks.get(n).name(), track.read(start, (int)
                            Math.min(PIECE_FRAMES, track.frames() - start)));
                }
            }
        }
        listener.progress(1);
        return earlier.findings();
    }
}
