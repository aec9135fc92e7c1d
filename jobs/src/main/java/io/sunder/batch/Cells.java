package io.sunder.batch;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.text.Csv;
import io.sunder.io.text.TextFile;
import io.sunder.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * One row of a manifest as it was written, in CSV or in JSON Lines.
 *
 * @param columns each cell's items, by the lower-case name of its column
 */
record Cells(int number, Map<String, List<String>> columns) {
    static final List<String> COLUMNS = List.of("id", "mixture", "filters", "solos", "sources", "method", "reference");

    List<String> items(String column) {
        return columns.getOrDefault(column, List.of());
    }

    String text(String column) {
        return String.join("|", items(column));
    }

    /** Reads all rows. The format comes from the first line that is no comment. */
    static List<Cells> read(TextFile file, Problems problems, Listener listener) throws IOException {
        String start = file.content()
                .lines()
                .map(Csv::trim)
                .filter(line ->
                        !line.isEmpty() && !line.startsWith("#") && !line.startsWith("//") && !line.startsWith("/*"))
                .findFirst()
                .orElse("");
        if (start.startsWith("[")) {
            throw new InputException(file.path() + " is a JSON array; give JSON Lines, with one object to a line.");
        }
        List<Cells> rows = start.startsWith("{") ? fromJsonLines(file, problems) : fromCsv(file, problems);
        Set<String> unknown = new TreeSet<>();
        rows.forEach(row -> unknown.addAll(row.columns().keySet()));
        unknown.removeAll(COLUMNS);
        unknown.remove("");
        if (!unknown.isEmpty()) {
            listener.warn(file.path() + " has columns that are not used: " + String.join(", ", unknown)
                    + ". Check the spelling if you meant one of " + String.join(", ", COLUMNS) + ".");
        }
        return rows;
    }

    private static List<Cells> fromCsv(TextFile file, Problems problems) {
        List<String> header = List.of();
        List<Cells> rows = new ArrayList<>();
        Csv table = Csv.parse(file, 3);
        if (table.rows().stream().map(Cells::names).noneMatch(Cells::isHeader)) {
            table = Csv.parse(file, 2);
        }
        for (Csv.Row row : table.rows()) {
            List<String> names = names(row);
            // A title may stand above the header, and files that were joined repeat it.
            if (isHeader(names)) {
                header = names;
                checkHeader(file, row.line(), header);
            } else if (!header.isEmpty() && row.cells().size() > header.size()) {
                problems.add(
                        row.line(),
                        "",
                        "it has more cells than the header; put quotes around a cell that holds a"
                                + " comma, and list several files with |.");
            } else if (!header.isEmpty()) {
                Map<String, List<String>> columns = new HashMap<>();
                for (int c = 0; c < header.size(); c++) {
                    columns.put(header.get(c), split(row.cell(c)));
                }
                rows.add(new Cells(row.line(), columns));
            }
        }
        if (header.isEmpty()) {
            throw new InputException(
                    file.path() + " has no header with the columns id and mixture; start it with a"
                            + " line such as id,mixture,filters. A Kaldi data folder will also do, or lhotse's manifests as JSON.");
        }
        return rows;
    }

    private static List<String> names(Csv.Row row) {
        return row.cells().stream().map(Cells::columnName).toList();
    }

    private static boolean isHeader(List<String> names) {
        return names.contains("id") && names.contains("mixture");
    }

    private static void checkHeader(TextFile file, int line, List<String> header) {
        for (String column : COLUMNS) {
            if (header.indexOf(column) != header.lastIndexOf(column)) {
                throw file.fault(
                        line, "the column " + column + " comes twice; list several files in one cell, with |.");
            }
        }
    }

    private static List<Cells> fromJsonLines(TextFile file, Problems problems) throws IOException {
        List<Cells> rows = new ArrayList<>();
        List<String> lines = file.content().lines().toList();
        for (int n = 0; n < lines.size(); n++) {
            try {
                Map<String, List<String>> columns = new HashMap<>();
                if (!Csv.trim(lines.get(n)).isEmpty()) {
                    Json.parse(lines.get(n)).forEach((name, value) -> columns.put(columnName(name), itemsOf(value)));
                }
                if (!columns.isEmpty()) {
                    rows.add(new Cells(n + 1, columns));
                }
            } catch (StreamConstraintsException e) {
                problems.add(
                        n + 1,
                        "",
                        "it is nested over 1000 deep, or holds a number or text of absurd length;"
                                + " give each column as text or as a list of files.");
            } catch (JsonProcessingException e) {
                problems.add(
                        n + 1,
                        "",
                        "it is not valid JSON near column " + e.getLocation().getColumnNr()
                                + "; give one whole object to a line, with each key once.");
            }
        }
        return rows;
    }

    private static List<String> itemsOf(Object json) {
        return json instanceof List<?> list ? list.stream().map(String::valueOf).toList() : split(json.toString());
    }

    private static String columnName(String written) {
        return Csv.trim(written).toLowerCase(Locale.ROOT);
    }

    private static List<String> split(String cell) {
        return Arrays.stream(cell.split("\\|"))
                .map(Csv::trim)
                .filter(item -> !item.isEmpty())
                .toList();
    }
}
