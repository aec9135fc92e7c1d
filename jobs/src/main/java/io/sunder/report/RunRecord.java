package io.sunder.report;

import io.sunder.audio.Recording;
import io.sunder.io.SampleFormat;
import io.sunder.json.Json;
import io.sunder.output.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A separation as JSON. Within a version, fields may be added, but none is renamed, removed or given a new meaning. */
public final class RunRecord {
    private static final int VERSION = 1;

    private RunRecord() {}

    public static String of(RunResult result) {
        RunResult.Call call = result.call();
        Map<String, @Nullable Object> record = Json.object("version", VERSION, "sunder", Release.version());
        record.put("inputs", inputs(result));
        record.put("method", call.method());
        record.put("settings", call.settings());
        record.put(
                "chosen",
                result.journal().choices().stream()
                        .map(it -> Json.object("setting", it.setting(), "value", it.value(), "reason", it.reason()))
                        .toList());
        record.put("images", call.images());
        record.put("bits", bits(call.format()));
        record.put("gain", result.gain());
        record.put("tracks", tracks(result));
        record.put("notes", result.journal().notes());
        record.put("warnings", result.journal().warnings());
        record.put("threads", call.threads());
        record.put("seconds", Json.round(result.seconds(), 3));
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

    private static Object inputs(RunResult result) {
        Recording mixture = result.mixture();
        Map<String, @Nullable Object> inputs =
                Json.object("mixture", result.call().mixtureFiles());
        inputs.put("sample_rate", mixture.sampleRate());
        inputs.put("channels", mixture.channelCount());
        inputs.put("frames", mixture.frames());
        inputs.put("given", result.given());
        inputs.put("given_files", result.call().cueFiles());
        inputs.put("references", result.call().references());
        return inputs;
    }

    private static List<Object> tracks(RunResult result) {
        List<Object> tracks = new ArrayList<>();
        result.tracks().forEach((track, file) -> {
            Map<String, @Nullable Object> fields =
                    Json.object("name", track.name(), "file", result.folder().resolve(file));
            fields.put("kind", track.kind().name().toLowerCase(Locale.ROOT));
            result.scores().line(track.name()).ifPresent(line -> fields.putAll(line.figures()));
            tracks.add(fields);
        });
        return tracks;
    }
}
