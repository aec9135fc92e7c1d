package io.sunder.lab.sheet;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A table of results, written as Markdown. */
public final class Table {
    private final String title;
    private final List<List<String>> rows = new ArrayList<>();

    /** Starts a table whose first column, headed {@code corner}, names the rows. */
    public Table(String title, String corner, List<?> columns) {
        this.title = title;
        add(corner, columns);
    }

    /** Adds a row; cells that are doubles get one decimal. */
    public Table add(Object name, List<?> cells) {
        List<String> row = new ArrayList<>(List.of(text(name)));
        cells.forEach(cell -> row.add(text(cell)));
        rows.add(row);
        return this;
    }

    public static String decimals(double value, int count) {
        return String.format(Locale.ROOT, "%." + count + "f", value);
    }

    private static String text(Object cell) {
        return cell instanceof Double value ? decimals(value, 1) : cell.toString();
    }

    String markdown() {
        StringBuilder text = new StringBuilder("## " + title + "\n\n");
        for (int i = 0; i < rows.size(); i++) {
            text.append("| ").append(String.join(" | ", rows.get(i))).append(" |\n");
            if (i == 0) {
                text.append("|---|")
                        .append("--:|".repeat(rows.get(0).size() - 1))
                        .append('\n');
            }
        }
        return text.toString();
    }
}
