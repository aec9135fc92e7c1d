package io.sunder.io.label;

import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.text.Csv;
import io.sunder.io.text.Csv.Row;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.Times;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Labels in rows: Audacity's export, CSV with or without a header, or start, end and name between spaces. */
public final class LabelTable {
    private static final Pattern SPACED = Pattern.compile("(\\S+)\\h+(\\S+)\\h*(.*)");
    /** A number whose mark could stand for thousands as well as for decimals. */
    private static final Pattern DOUBTFUL = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}");

    /** Audacity quotes nothing, so in its export quotes are part of a name. */
    private static final Pattern AUDACITY = Pattern.compile("\\d+\\.\\d{6}\t\\d+\\.\\d{6}\t[^\t]*");

    private static final Pattern UNIT = Pattern.compile("(?i)[(\\[]?(m?s|m?sec|seconds|(h+:)?m+:ss|-)[)\\]]?");

    private final TextFile file;
    private final Labels labels;
    private final Columns columns;
    private final Row header;

    private LabelTable(TextFile file, Listener listener, Columns columns, Row header) {
        this.file = file;
        this.labels = new Labels(file, listener);
        this.columns = columns;
        this.header = header;
    }

    public static Solos parse(TextFile file, Listener listener) {
        List<Row> rows = rows(file);
        Optional<Columns> named = Optional.empty();
        Row header = new Row(0, List.of());
        // Titles and the header come before the first row that holds times.
        int first = 0;
        for (; first < rows.size() && named.isEmpty() && !startsData(rows.get(first)); first++) {
            header = rows.get(first);
            named = Columns.named(header);
        }
        if (named.isPresent()
                && first < rows.size()
                && timeCount(rows.get(first)) == 0
                && UNIT.matcher(rows.get(first).cell(named.get().start())).matches()) {
            header = withUnits(header, rows.get(first++));
        }
        List<Row> body = new ArrayList<>();
        for (Row row : rows.subList(first, rows.size())) {
            boolean frequencies = row.cell(0).equals("\\") && timeCount(row) == 2;
            if (!isComment(row) && !frequencies && !row.cells().equals(header.cells())) {
                body.add(row);
            }
        }
        if (body.isEmpty()) {
            return new Labels(file, listener).finish();
        }
        if (named.isEmpty() && first > 0 && !header.cell(0).startsWith("#")) {
            listener.warn(file.at(
                    header.line(),
                    "this line is left out, and the times below it are taken as start and"
                            + " end in seconds; to be sure of that, head the columns start, end and name."));
        }
        Columns columns = named.orElse(Columns.guessed(body.get(0)));
        return new LabelTable(file, listener, columns, named.isEmpty() ? new Row(0, List.of()) : header).read(body);
    }

    private static Row withUnits(Row header, Row units) {
        List<String> headings = new ArrayList<>();
        for (String heading : header.cells()) {
            headings.add(heading + " " + units.cell(headings.size()));
        }
        return new Row(header.line(), headings);
    }

    private static boolean startsData(Row row) {
        return !isComment(row) && timeCount(row) >= (row.cells().size() >= 3 ? 1 : 2);
    }

    /** A spreadsheet's errors, such as #REF!, and some names start with a hash too. */
    private static boolean isComment(Row row) {
        return row.cell(0).startsWith("# ") || (row.cell(0).startsWith("#") && timeCount(row) == 0);
    }

    private static int timeCount(Row row) {
        return (int) row.cells().stream().filter(Times::isTime).count();
    }

    private static List<Row> rows(TextFile file) {
        if (file.content().lines().allMatch(line -> AUDACITY.matcher(line).matches())) {
            List<Row> exported = new ArrayList<>();
            file.content()
                    .lines()
                    .forEach(line -> exported.add(new Row(
                            exported.size() + 1,
                            Stream.of(line.split("\t", -1)).map(Csv::trim).toList())));
            return exported;
        }
        Csv table = Csv.parse(file, 3);
        List<Row> spaced = new ArrayList<>();
        List<String> lines = file.content().lines().toList();
        for (int line = 1; line <= lines.size(); line++) {
            String text = Csv.trim(lines.get(line - 1));
            Matcher cells = SPACED.matcher(text);
            if (!text.isEmpty()) {
                spaced.add(new Row(
                        line,
                        cells.matches() ? List.of(cells.group(1), cells.group(2), cells.group(3)) : List.of(text)));
            }
        }
        return spanCount(spaced) > spanCount(table.rows()) ? spaced : table.rows();
    }

    private static long spanCount(List<Row> rows) {
        return rows.stream().filter(row -> timeCount(row) >= 2).count();
    }

    private Solos read(List<Row> body) {
        if (columns.name() < 0) {
            throw file.fault(header.line(), "no column holds the sources' names; head one 'name'.");
        }
        String marks = decimalMarks(body);
        for (Row row : body) {
            if (row.cells().size() > columns.width()) {
                throw file.fault(
                        row.line(),
                        "there are " + row.cells().size() + " cells but " + columns.width()
                                + " columns; put quotes around cells that hold the delimiter, and head the columns start, end"
                                + " and name.");
            }
            BigDecimal start = time(row, columns.start(), marks);
            BigDecimal end = time(row, columns.end(), marks);
            labels.add(row.line(), row.cell(columns.name()), start, columns.isDuration() ? start.add(end) : end);
        }
        return labels.finish();
    }

    /** Returns the marks that the file uses for decimals beyond doubt. */
    private String decimalMarks(List<Row> body) {
        StringBuilder marks = new StringBuilder();
        for (Row row : body) {
            for (String cell : List.of(row.cell(columns.start()), row.cell(columns.end()))) {
                int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
                if (mark >= 0
                        && !DOUBTFUL.matcher(cell).matches()
                        && marks.indexOf(cell.substring(mark, mark + 1)) < 0) {
                    marks.append(cell.charAt(mark));
                }
            }
        }
        return marks.toString();
    }

    private BigDecimal time(Row row, int column, String marks) {
        String cell = row.cell(column);
        String heading = header.cell(column);
        if (Columns.inOtherUnits(heading)) {
            throw file.fault(
                    header.line(), TextFile.quote(heading) + " is not in seconds; convert the times to seconds.");
        }
        boolean milliseconds = Columns.inMilliseconds(heading) && cell.indexOf(':') < 0;
        Matcher doubtful = DOUBTFUL.matcher(cell);
        if (doubtful.matches() && !marks.contains(doubtful.group(1)) && (milliseconds || !marks.isEmpty())) {
            throw file.fault(
                    row.line(),
                    "the mark in " + TextFile.quote(cell) + " could stand for thousands or for"
                            + " decimals; write the times with one kind of decimal mark and none for thousands.");
        }
        return labels.time(row.line(), cell).movePointLeft(milliseconds ? 3 : 0);
    }
}
