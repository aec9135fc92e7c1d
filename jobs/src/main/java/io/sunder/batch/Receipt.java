package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.Attempt;
import io.sunder.json.Json;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What is stored about one row.
 *
 * @param call the row's fingerprint
 * @param inputs a fingerprint of its files' sizes and times
 * @param files the sizes of the files in the row's folder that are Sunder's to replace, by name
 * @param figures the summary's numbers, by column
 */
record Receipt(
        String status,
        String call,
        String inputs,
        Map<String, Long> files,
        Map<String, Double> figures,
        String message) {
    static final String DONE = "done";
    static final String FAILED = "failed";
    /** Also the status while a row's files are being renamed. */
    static final String PENDING = "pending";

    static final Receipt NONE = new Receipt(PENDING, "", "", Map.of(), Map.of(), "");
    static final List<String> FIGURES = List.of("seconds", "audio_seconds", "sdr", "sir", "sar", "mixture_sdr");

    private static final int VERSION = 1;

    static Receipt of(Attempt result, String call, String inputs, Map<String, Long> files) {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("seconds", result.seconds());
        figures.put("audio_seconds", result.audioSeconds());
        figures.putAll(result.scores());
        figures.values().removeIf(value -> value.isNaN());
        figures.replaceAll((name, value) -> Json.round(value, 3));
        return new Receipt(
                result.status() == Attempt.Status.DONE ? DONE : FAILED, call, inputs, files, figures, result.message());
    }

    String json() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("version", VERSION);
        fields.put("status", status);
        fields.put("call", call);
        fields.put("inputs", inputs);
        fields.put("files", files);
        fields.put("figures", figures);
        fields.put("message", message);
        return Json.write(fields) + "\n";
    }

    /** Reads the receipt stored at {@code location}. A damaged one says nothing, so its row is done again. */
    static Receipt parse(String json, String location) {
        try {
            Map<String, Object> fields = Json.parse(json);
            if (Integer.parseInt(String.valueOf(fields.get("version"))) > VERSION) {
                throw new InputException(
                        location + " was written by a later Sunder; use that, or another output folder.");
            }
            Map<String, Long> files = new TreeMap<>();
            Map<String, Double> figures = new LinkedHashMap<>();
            if (fields.get("files") instanceof Map<?, ?> sizes && fields.get("figures") instanceof Map<?, ?> numbers) {
                sizes.forEach((name, size) -> files.put(name.toString(), Long.valueOf(size.toString())));
                numbers.forEach((name, value) -> figures.put(name.toString(), Double.valueOf(value.toString())));
            }
            // These files get deleted when they are outdated, so none may lie outside the row's folder.
            if (files.keySet().stream()
                    .anyMatch(name -> !name.matches("[^./\\\\:][^/\\\\:]*(/[^./\\\\:][^/\\\\:]*)?"))) {
                return NONE;
            }
            return new Receipt(
                    String.valueOf(fields.get("status")),
                    String.valueOf(fields.get("call")),
                    String.valueOf(fields.get("inputs")),
                    files,
                    figures,
                    String.valueOf(fields.get("message")));
        } catch (IOException | NumberFormatException damaged) {
            return NONE;
        }
    }
}
