package io.sunder.io.text;

import java.util.ArrayList;
import java.util.List;

/**
 * A table of text, quoted as in RFC 4180 and delimited by tabs, semicolons, bars or commas.
 *
 * @param delimiter the one that was found
 * @param rows those that are not blank
 */
public record Csv(char delimiter, List<Row> rows) {
    /** The comma comes last because it is also a decimal mark. */
    private static final String DELIMITERS = "\t;|,";

    /**
     * One row.
     *
     * @param line where it starts in the file, counted from 1
     * @param cells its text, unquoted and trimmed, up to the last cell that is not empty
     */
    public record Row(int line, List<String> cells) {
        /** Returns a cell, or "" beyond the last. */
        public String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    /** Splits by the delimiter that gives the most rows of at least {@code columns} cells, or that a sep= line names. */
    public static Csv parse(TextFile file, int columns) {
        return parse(file.content(), columns);
    }

    public static Csv parse(String text, int columns) {
        if (text.regionMatches(true, 0, "sep=", 0, 4) && text.indexOf('\n') == 5) {
            return new Csv(text.charAt(4), split(text.substring(5), text.charAt(4)));
        }
        Csv best = new Csv(',', split(text, ','));
        for (int i = DELIMITERS.length() - 2; i >= 0; i--) {
            char delimiter = DELIMITERS.charAt(i);
            if (text.indexOf(delimiter) >= 0) {
                Csv other = new Csv(delimiter, split(text, delimiter));
                int wide = other.rowsOfAtLeast(columns);
                best = wide > 0 && wide >= best.rowsOfAtLeast(columns) ? other : best;
            }
        }
        return best;
    }

    /** Counts the rows that have {@code columns} cells or more. */
    public int rowsOfAtLeast(int columns) {
        int count = 0;
        for (Row row : rows) {
            count += row.cells().size() >= columns ? 1 : 0;
        }
        return count;
    }

    private static List<Row> split(String text, char delimiter) {
        return split(text, delimiter, 1);
    }

    /** Returns the rows of text that starts at line {@code firstLine} of its file. */
    public static List<Row> split(String text, char delimiter, int firstLine) {
        List<Row> rows = new ArrayList<>();
        int line = firstLine;
        int at = 0;
        while (at < text.length()) {
            int rowStart = at;
            List<String> cells = new ArrayList<>();
            do {
                at = cell(text, at, delimiter, cells) + 1;
            } while (at <= text.length() && text.charAt(at - 1) != '\n');
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            if (!cells.isEmpty()) {
                rows.add(new Row(line, List.copyOf(cells)));
            }
            for (int i = rowStart; i < Math.min(at, text.length()); i++) {
                line += text.charAt(i) == '\n' ? 1 : 0;
            }
        }
        return rows;
    }

    /** Adds the cell at {@code start} and returns where it ends. Quotes that do not enclose it are plain text. */
    private static int cell(String text, int start, char delimiter, List<String> cells) {
        int open = skipBlanks(text, start, delimiter);
        if (text.startsWith("\"", open)) {
            int close = text.indexOf('"', open + 1);
            while (close >= 0 && text.startsWith("\"\"", close)) {
                close = text.indexOf('"', close + 2);
            }
            int end = skipBlanks(text, close + 1, delimiter);
            if (close >= 0 && endsCell(text, end, delimiter)) {
                cells.add(trim(text.substring(open + 1, close).replace("\"\"", "\"")));
                return end;
            }
        }
        int end = start;
        while (!endsCell(text, end, delimiter)) {
            end++;
        }
        cells.add(trim(text.substring(start, end)));
        return end;
    }

    private static boolean endsCell(String text, int at, char delimiter) {
        return at == text.length() || text.charAt(at) == delimiter || text.charAt(at) == '\n';
    }

    private static int skipBlanks(String text, int from, char delimiter) {
        int at = from;
        while (!endsCell(text, at, delimiter) && isBlank(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** Strips white space, with the no-break and zero-width kinds that pasting brings. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isBlank(text.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    private static boolean isBlank(char letter) {
        return Character.isWhitespace(letter) || Character.isSpaceChar(letter) || letter == '\u200B';
    }
}
