package io.sunder.report;

import io.sunder.audio.Cue;
import io.sunder.audio.Journal;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.io.SampleFormat;
import io.sunder.separate.Findings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a run came to, for its record and its report.
 *
 * @param mixture open only until the run ends
 * @param tracks each track's file within {@code folder}, in order
 * @param extras the further files that the recipe asked for
 * @param gain what all tracks were scaled by so that integers do not clip
 * @param findings none if the blocks were separated elsewhere
 * @param turns under the tracks' names
 * @param seconds the time from reading the inputs to having written the tracks
 */
public record RunResult(
        Call call,
        Recording mixture,
        Cue cue,
        Path folder,
        Map<Track, String> tracks,
        List<String> extras,
        double gain,
        TrackScores scores,
        Optional<Findings> findings,
        Optional<Solos> turns,
        Journal journal,
        double seconds) {
    /** What was asked for. */
    public record Call(
            List<Path> mixtureFiles,
            List<Path> cueFiles,
            List<Path> references,
            String method,
            Map<String, String> settings,
            boolean images,
            SampleFormat format,
            int threads) {}

    /** Returns the kind of cue, in the record's words. */
    String given() {
        return cue.filters().isPresent() ? "filters" : cue.solos().isPresent() ? "solos" : "sources";
    }
}
