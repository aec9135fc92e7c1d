package io.sunder.io.label;

import io.sunder.io.text.Csv.Row;
import io.sunder.io.text.TextReader;
import io.sunder.io.text.Times;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Predicate;

/** Tells the columns of a table without a header from what they hold: a name before or after two times. */
final class ColumnGuess {
    static final Columns NAME_LAST = new Columns(0, 1, false, 2, -1, 3);

    private final List<Row> rows;

    /** The column of the three that comes first; before it may stand the recording. */
    private final int first;

    private ColumnGuess(List<Row> rows, int first) {
        this.rows = rows;
        this.first = first;
    }

    /** Takes the first rows of {@code file}. */
    static Columns of(List<Row> rows, Recordings recordings, TextReader file) {
        boolean filed = rows.stream().allMatch(row -> row.cells().size() == 4 && !Times.isTime(row.cell(0)))
                && rows.stream()
                        .anyMatch(row -> Recordings.isSoundFile(row.cell(0)) || recordings.isNamed(row.cell(0)));
        int first = filed ? 1 : 0;
        return new ColumnGuess(rows, first).isNameFirst(file)
                ? new Columns(first + 1, first + 2, false, first, first - 1, first + 3)
                : new Columns(first, first + 1, false, first + 2, first - 1, first + 3);
    }

    private boolean isNameFirst(TextReader file) {
        long textFirst = count(row -> !isTime(row, 0) && isTime(row, 1) && isTime(row, 2));
        long textLast = count(row -> !isTime(row, 2));
        if (textFirst + textLast > 0
                || count(row -> row.cells().size() == first + 3 && isTime(row, 0) && isTime(row, 1)) < rows.size()) {
            return textFirst > textLast;
        }
        // All is numbers. Speakers are counted in whole ones, and a span ends after it starts.
        if (count(row -> isWhole(row, 0)) < rows.size()) {
            return false;
        }
        boolean nameFirst = 2 * count(row -> rises(row, 1)) > rows.size();
        boolean nameLast = 2 * count(row -> rises(row, 0)) > rows.size()
                && count(row -> isWhole(row, 2) && (isDigits(row, 2) || !isDigits(row, 0))) == rows.size();
        if (nameFirst == nameLast) {
            throw file.fault(
                    rows.get(0).line(),
                    "all three columns hold numbers, and it is not clear which is the speaker; put a line above them"
                            + " that names them, such as speaker,start,end.");
        }
        return nameFirst;
    }

    private long count(Predicate<Row> test) {
        return rows.stream().filter(test).count();
    }

    private boolean isTime(Row row, int column) {
        return Times.isTime(row.cell(first + column));
    }

    private BigDecimal value(Row row, int column) {
        return Times.parse(row.cell(first + column));
    }

    private boolean rises(Row row, int column) {
        return value(row, column).compareTo(value(row, column + 1)) < 0;
    }

    private boolean isWhole(Row row, int column) {
        return row.cell(first + column).indexOf(':') < 0
                && value(row, column).stripTrailingZeros().scale() <= 0;
    }

    private boolean isDigits(Row row, int column) {
        return row.cell(first + column).chars().allMatch(Character::isDigit);
    }
}
