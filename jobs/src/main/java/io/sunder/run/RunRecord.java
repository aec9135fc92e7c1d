package io.sunder.run;

import io.sunder.audio.Recording;
import io.sunder.io.SampleFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A separation as JSON. Within a version, fields may be added, but none is renamed, removed or given a new meaning. */
public final class RunRecord {
    private static final int VERSION = 1;

    private RunRecord() {}

    public static String of(Outcome outcome, Scoring scoring, OutputFolder folder) {
        SeparationJob job = outcome.job();
        Map<String, @Nullable Object> record = Json.object("version", VERSION, "sunder", Release.version());
        record.put("inputs", inputs(job, scoring));
        record.put("method", job.recipe().method());
        record.put("settings", job.recipe().settings());
        record.put(
                "chosen",
                outcome.journal().choices().stream()
                        .map(it -> Json.object("setting", it.setting(), "value", it.value(), "reason", it.reason()))
                        .toList());
        record.put("images", job.givesImages());
        record.put("bits", bits(job.recipe().format()));
        record.put("gain", outcome.gain());
        record.put("tracks", tracks(outcome, folder));
        record.put("notes", outcome.journal().notes());
        record.put("warnings", outcome.journal().warnings());
        record.put("threads", outcome.threads());
        record.put("seconds", Json.round(outcome.seconds(), 3));
        return Json.write(record) + "\n";
    }

    /** Returns how users name a format. */
    public static int bits(SampleFormat format) {
        return switch (format) {
            case FLOAT_32 -> 32;
            case PCM_24 -> 24;
            case PCM_16 -> 16;
        };
    }

    private static Object inputs(SeparationJob job, Scoring scoring) {
        Recording mixture = job.mixture();
        Map<String, @Nullable Object> inputs = Json.object("mixture", job.mixtureFiles());
        inputs.put("sample_rate", mixture.sampleRate());
        inputs.put("channels", mixture.channelCount());
        inputs.put("frames", mixture.frames());
        inputs.put("given", job.cue().kind());
        inputs.put("given_files", job.cue().files());
        inputs.put("references", scoring.paths());
        return inputs;
    }

    private static List<Object> tracks(Outcome outcome, OutputFolder folder) {
        List<Object> tracks = new ArrayList<>();
        outcome.tracks().forEach((name, file) -> {
            Map<String, @Nullable Object> track = Json.object("name", name, "file", folder.destination(file));
            for (Scoring.Line line : outcome.scores()) {
                if (line.track().equals(name)) {
                    track.put("sdr", Json.round(line.sdr(), 3));
                    track.put("sir", Json.round(line.sir(), 3));
                    track.put("sar", Json.round(line.sar(), 3));
                    track.put("mixture_sdr", Json.round(line.mixtureSdr(), 3));
                }
            }
            tracks.add(track);
        });
        return tracks;
    }
}
