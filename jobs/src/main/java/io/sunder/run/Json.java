package io.sunder.run;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON from maps, collections, {@code double[]}, numbers, booleans and null; anything else becomes its text. A
 * library would take longer to load than a short separation takes to run.
 */
public final class Json {
    private Json() {}

    /** Returns a map that keeps the order of its fields, given as name, value, name, value. */
    public static Map<String, @Nullable Object> object(@Nullable Object... namesAndValues) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            fields.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
        }
        return fields;
    }

    /** Returns {@code value} rounded to {@code decimals} places, so that it prints without false precision. */
    public static double round(double value, int decimals) {
        double scale = Math.pow(10, decimals);
        return Math.rint(value * scale) / scale + 0.0; // Adding zero turns -0.0 into 0.0.
    }

    /** Returns indented JSON, safe inside an HTML script too. JSON has no infinity or NaN: they become null. */
    public static String write(@Nullable Object value) {
        StringBuilder json = new StringBuilder();
        append(json, value, "\n");
        return json.toString();
    }

    private static void append(StringBuilder json, @Nullable Object value, String newLine) {
        if (value instanceof Map<?, ?> fields) {
            appendFields(json, fields, newLine);
        } else if (value instanceof Collection<?> items) {
            appendItems(json, items, newLine);
        } else if (value instanceof double[] numbers) {
            appendItems(json, Arrays.stream(numbers).boxed().toList(), newLine);
        } else if (value instanceof Number number) {
            json.append(Double.isFinite(number.doubleValue()) ? number.toString() : "null");
        } else if (value == null || value instanceof Boolean) {
            json.append(value);
        } else {
            appendText(json, value.toString());
        }
    }

    private static void appendFields(StringBuilder json, Map<?, ?> fields, String newLine) {
        String separator = "";
        json.append('{');
        for (Map.Entry<?, ?> field : fields.entrySet()) {
            json.append(separator).append(newLine).append("  ");
            appendText(json, String.valueOf(field.getKey()));
            append(json.append(": "), field.getValue(), newLine + "  ");
            separator = ",";
        }
        json.append(fields.isEmpty() ? "" : newLine).append('}');
    }

    private static void appendItems(StringBuilder json, Collection<?> items, String newLine) {
        boolean oneLine = items.isEmpty() || items.iterator().next() instanceof Number;
        String separator = "";
        json.append('[');
        for (Object item : items) {
            append(json.append(separator).append(oneLine ? "" : newLine + "  "), item, newLine + "  ");
            separator = oneLine ? ", " : ",";
        }
        json.append(oneLine ? "" : newLine).append(']');
    }

    private static void appendText(StringBuilder json, String text) {
        json.append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                json.append('\\').append(c);
            } else if (Character.isISOControl(c) || c == '<') {
                json.append(String.format("\\u%04x", (int) c));
            } else {
                json.append(c);
            }
        }
        json.append('"');
    }
}
