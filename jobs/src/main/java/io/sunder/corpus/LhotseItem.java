package io.sunder.corpus;

import io.sunder.audio.InputException;
import io.sunder.io.text.TextFile;
import java.util.List;
import java.util.Map;

/** One object of a lhotse manifest. Its complaints lack the file and the line, which the caller adds. */
record LhotseItem(int line, Map<?, ?> fields) {
    boolean has(String name) {
        return fields.get(name) != null && !"".equals(fields.get(name));
    }

    boolean isRecording() {
        return fields.get("sources") instanceof List<?>;
    }

    boolean isCut() {
        return fields.get("type") instanceof String type && type.endsWith("Cut");
    }

    boolean isSupervision() {
        return has("recording_id") && has("id") && has("start");
    }

    /** Returns empty text for a field that is missing. */
    String text(String name) {
        Object value = fields.get(name);
        if (value != null && !(value instanceof String)) {
            throw wrong(name, "text");
        }
        return value == null ? "" : (String) value;
    }

    String name(String name) {
        if (!has(name)) {
            throw wrong(name, "a name");
        }
        return text(name);
    }

    double seconds(String name) {
        try {
            double seconds = Double.parseDouble(text(name));
            if (Double.isFinite(seconds)) {
                return seconds;
            }
        } catch (NumberFormatException e) {
            // Refused below.
        }
        throw wrong(name, "a number of seconds");
    }

    /** Takes one number as a list of one. */
    List<Integer> integers(String name) {
        try {
            return list(name).stream().map(it -> Integer.valueOf(it.toString())).toList();
        } catch (NumberFormatException e) {
            throw wrong(name, "whole numbers");
        }
    }

    LhotseItem item(String name) {
        if (fields.get(name) instanceof Map<?, ?> inner) {
            return new LhotseItem(line, inner);
        }
        throw wrong(name, "an object");
    }

    List<LhotseItem> items(String name) {
        if (!list(name).stream().allMatch(Map.class::isInstance)) {
            throw wrong(name, "a list of objects");
        }
        return list(name).stream()
                .map(inner -> new LhotseItem(line, (Map<?, ?>) inner))
                .toList();
    }

    private List<?> list(String name) {
        Object value = fields.get(name);
        return value instanceof List<?> list ? list : value == null || value.equals("") ? List.of() : List.of(value);
    }

    private InputException wrong(String name, String kind) {
        return new InputException("'" + name + "' is "
                + (has(name) ? TextFile.quote(String.valueOf(fields.get(name))) : "missing") + "; give " + kind + ".");
    }
}
