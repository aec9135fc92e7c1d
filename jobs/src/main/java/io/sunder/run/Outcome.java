package io.sunder.run;

import io.sunder.audio.Journal;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.report.RunRecord;
import io.sunder.report.RunResult;
import io.sunder.run.internal.JobRun;
import io.sunder.score.Score;
import io.sunder.separate.Findings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a {@link SeparationJob} came to. */
public final class Outcome {
    final JobRun job;
    final RunResult result;

    Outcome(JobRun job, RunResult result) {
        this.job = job;
        this.result = result;
    }

    /** Returns each track's file, in the tracks' order. */
    public Map<Track, Path> tracks() {
        Map<Track, Path> files = new LinkedHashMap<>();
        result.tracks()
                .forEach((track, file) -> files.put(track, result.folder().resolve(file)));
        return files;
    }

    /** Returns the further files that the recipe asked for, such as the report. */
    public List<Path> extras() {
        return result.extras().stream().map(result.folder()::resolve).toList();
    }

    /** Returns what the separation found out, such as the filters that it learnt. */
    public Findings findings() {
        return result.findings().orElseThrow();
    }

    /** Returns when each source sounds, under its track's name; none if that is not known. */
    public Optional<Solos> turns() {
        return result.turns();
    }

    /** Returns all that was chosen and said, from the reading of the files on. */
    public Journal journal() {
        return result.journal();
    }

    /** Returns the score of each source that has a reference, by name. */
    public Map<String, Score> scores() {
        return result.scores().after();
    }

    /** Returns what the mixture itself scores against the same references. */
    public Map<String, Score> mixtureScores() {
        return result.scores().before();
    }

    /** Returns the run's record, in JSON. Within a version of it, fields may be added but none is changed. */
    public String toJson() {
        return RunRecord.of(result);
    }
}
