package io.sunder.io.label;

import static io.sunder.io.label.Dialect.timeCount;

import io.sunder.audio.Listener;
import io.sunder.io.text.Csv.Row;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.TextReader;
import io.sunder.io.text.TextReader.Page;
import io.sunder.io.text.Times;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Labels in rows: Audacity's export, CSV with or without a header, or start, end and name between spaces. */
final class LabelTable {
    /** A number whose mark could stand for thousands as well as for decimals. */
    private static final Pattern DOUBTFUL = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}");

    private static final Pattern UNIT = Pattern.compile("(?i)[(\\[]?(m?s|m?sec|seconds|(h+:)?m+:ss|-)[)\\]]?");

    private record Doubt(int line, String cell, boolean milliseconds) {}

    private final TextReader file;
    private final Dialect dialect;
    private final Listener listener;

    /** The marks that the file uses for decimals beyond doubt, and the first doubtful use of each. */
    private final Set<String> decimalMarks = new HashSet<>();

    private final Map<String, Doubt> doubts = new LinkedHashMap<>();

    /** The last row above the spans, whether or not it names their columns. */
    private Row header = new Row(0, List.of());

    private int linesAbove;

    private LabelTable(TextReader file, Dialect dialect, Listener listener) {
        this.file = file;
        this.dialect = dialect;
        this.listener = listener;
    }

    static List<Utterance> parse(TextReader file, Page head, Recordings recordings, Listener listener) {
        LabelTable table = new LabelTable(file, Dialect.of(head), listener);
        List<Row> rows = table.dialect.rows(head);
        Optional<Columns> named = table.findHeader(rows);
        List<Row> body = rows.stream().filter(table::isBody).toList();
        if (named.isPresent()) {
            return table.read(table.withRecording(named.get(), recordings), table.header, recordings);
        }
        if (!body.isEmpty() && table.linesAbove > 0 && !table.header.cell(0).startsWith("#")) {
            listener.warn(file.at(
                    table.header.line(),
                    "this line is left out, and the times below it are taken as start and"
                            + " end in seconds; to be sure of that, head the columns start, end and name."));
        }
        boolean fixed = body.isEmpty() || table.dialect.isAudacity();
        return table.read(
                fixed ? ColumnGuess.NAME_LAST : ColumnGuess.of(body, recordings, file),
                new Row(0, List.of()),
                recordings);
    }

    /** Titles and the header come before the first row that holds times. */
    private Optional<Columns> findHeader(List<Row> rows) {
        Optional<Columns> named = Optional.empty();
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
        linesAbove = first == 0 ? 0 : rows.get(first - 1).line();
        return named;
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

    private boolean isBody(Row row) {
        boolean frequencies = row.cell(0).equals("\\") && timeCount(row) == 2;
        return row.line() > linesAbove
                && !isComment(row)
                && !frequencies
                && !row.cells().equals(header.cells());
    }

    private void forEachRow(Consumer<Row> sink) {
        file.forEachPage(
                page -> dialect.rows(page).stream().filter(this::isBody).forEach(sink));
    }

    /** Under any heading, a column that holds the audio file's name, or only such names, tells the recordings apart. */
    private Columns withRecording(Columns columns, Recordings recordings) {
        List<Integer> spare = columns.spare();
        if (spare.isEmpty() || columns.name() < 0) {
            return columns;
        }
        Set<Integer> naming = new HashSet<>();
        Set<Integer> other = new HashSet<>();
        forEachRow(row -> {
            for (int column : spare) {
                String cell = row.cell(column);
                if (!naming.contains(column) && !Times.isTime(cell) && recordings.isNamed(cell)) {
                    naming.add(column);
                }
                if (!other.contains(column) && !Recordings.isSoundFile(cell)) {
                    other.add(column);
                }
            }
        });
        return columns.withRecording(spare.stream()
                .filter(naming::contains)
                .findFirst()
                .or(() -> spare.stream()
                        .filter(column -> column == columns.recording() || !other.contains(column))
                        .findFirst())
                .orElse(-1));
    }

    private List<Utterance> read(Columns columns, Row headings, Recordings recordings) {
        if (columns.name() < 0) {
            throw file.fault(headings.line(), "no column holds the sources' names; head one 'name'.");
        }
        boolean startInMs = inMilliseconds(headings, columns.start());
        boolean endInMs = inMilliseconds(headings, columns.end());
        if (columns.recording() >= 0) {
            forEachRow(row -> recordings.add(row.cell(columns.recording())));
        }
        String chosen = recordings.chosen(file.path(), listener);
        Labels labels = new Labels(file, listener, headings.line() > 0 || dialect.isAudacity());
        List<Utterance> turns = new ArrayList<>();
        forEachRow(row -> {
            if (row.cells().size() > columns.width()) {
                throw file.fault(
                        row.line(),
                        "there are " + row.cells().size() + " cells but " + columns.width()
                                + " columns; put quotes around cells that hold the delimiter, and head the columns start, end"
                                + " and name.");
            }
            if (columns.recording() < 0 || row.cell(columns.recording()).equals(chosen)) {
                BigDecimal start = time(row, columns.start(), startInMs, labels);
                BigDecimal end = time(row, columns.end(), endInMs, labels);
                labels.add(
                        row.line(),
                        row.cell(columns.name()),
                        start,
                        columns.isDuration() ? start.add(end) : end,
                        turns::add);
            }
        });
        checkMarks();
        labels.finish();
        return turns;
    }

    private boolean inMilliseconds(Row headings, int column) {
        String heading = headings.cell(column);
        if (Columns.inOtherUnits(heading)) {
            throw file.fault(
                    headings.line(), TextFile.quote(heading) + " is not in seconds; convert the times to seconds.");
        }
        return Columns.inMilliseconds(heading);
    }

    private BigDecimal time(Row row, int column, boolean headedMs, Labels labels) {
        String cell = row.cell(column);
        boolean milliseconds = headedMs && cell.indexOf(':') < 0;
        int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
        if (mark >= 0) {
            Matcher doubtful = DOUBTFUL.matcher(cell);
            if (doubtful.matches()) {
                doubts.putIfAbsent(doubtful.group(1), new Doubt(row.line(), cell, milliseconds));
            } else {
                decimalMarks.add(cell.substring(mark, mark + 1));
            }
        }
        return labels.time(row.line(), cell).movePointLeft(milliseconds ? 3 : 0);
    }

    private void checkMarks() {
        doubts.forEach((mark, doubt) -> {
            if (!decimalMarks.contains(mark) && (doubt.milliseconds() || !decimalMarks.isEmpty())) {
                throw file.fault(
                        doubt.line(),
                        "the mark in " + TextFile.quote(doubt.cell()) + " could stand for thousands or for"
                                + " decimals; write the times with one kind of decimal mark and none for thousands.");
            }
        });
    }
}
