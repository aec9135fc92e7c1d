package io.sunder.io.label;

import io.sunder.io.text.Csv;
import io.sunder.io.text.Csv.Row;
import io.sunder.io.text.TextReader.Page;
import io.sunder.io.text.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How the lines of a label table fall into cells.
 *
 * @param delimiter what parts the cells; a space stands for any blanks, which part three at most
 * @param isAudacity whether it is Audacity's own export, which quotes nothing and has the name last
 */
record Dialect(char delimiter, boolean isAudacity) {
    private static final Pattern SPACED = Pattern.compile("(\\S+)\\h+(\\S+)\\h*(.*)");
    private static final Pattern AUDACITY = Pattern.compile("\\d+\\.\\d{6}\t\\d+\\.\\d{6}\t[^\t]*|\\\\\t.*|");

    static Dialect of(Page head) {
        if (head.text().lines().allMatch(line -> AUDACITY.matcher(line).matches())) {
            return new Dialect('\t', true);
        }
        Dialect table = new Dialect(Csv.parse(head.text(), 3).delimiter(), false);
        Dialect spaced = new Dialect(' ', false);
        return spaced.spanCount(head) > table.spanCount(head) ? spaced : table;
    }

    private long spanCount(Page page) {
        return rows(page).stream().filter(row -> timeCount(row) >= 2).count();
    }

    static int timeCount(Row row) {
        int count = 0;
        for (String cell : row.cells()) {
            count += Times.isTime(cell) ? 1 : 0;
        }
        return count;
    }

    List<Row> rows(Page page) {
        if (isAudacity) {
            return byLine(
                    page, line -> Stream.of(line.split("\t", -1)).map(Csv::trim).toList());
        }
        if (delimiter == ' ') {
            return byLine(page, line -> {
                Matcher cells = SPACED.matcher(line);
                return cells.matches() ? List.of(cells.group(1), cells.group(2), cells.group(3)) : List.of(line);
            });
        }
        boolean named = page.firstLine() == 1 && page.text().regionMatches(true, 0, "sep=" + delimiter + "\n", 0, 6);
        return Csv.split(page.text().substring(named ? 5 : 0), delimiter, page.firstLine());
    }

    /** Returns the lines that are not blank, trimmed and split. */
    static List<Row> byLine(Page page, Function<String, List<String>> split) {
        List<Row> rows = new ArrayList<>();
        int number = page.firstLine();
        for (String line : page.text().lines().map(Csv::trim).toList()) {
            if (!line.isEmpty()) {
                rows.add(new Row(number, split.apply(line)));
            }
            number++;
        }
        return rows;
    }
}
