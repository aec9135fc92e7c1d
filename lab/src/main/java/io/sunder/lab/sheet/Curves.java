package io.sunder.lab.sheet;

import io.sunder.report.Chart;
import io.sunder.report.PlotAxis;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Curves over one set of positions, as a table and as a chart. */
public final class Curves {
    private final String title;
    private final String xTitle;
    private final String yTitle;
    private final List<? extends Number> positions;
    private final Map<String, List<Double>> curves = new LinkedHashMap<>();
    private boolean logarithmic;

    /** Starts a chart of at least two rising positions. */
    public Curves(String title, String xTitle, List<? extends Number> positions, String yTitle) {
        this.title = title;
        this.xTitle = xTitle;
        this.yTitle = yTitle;
        this.positions = positions;
    }

    /** Spaces the positions by their logarithms. */
    public Curves logarithmic() {
        logarithmic = true;
        return this;
    }

    /** Adds a curve with a finite value for each position. */
    public Curves add(String name, List<Double> values) {
        curves.put(name, values);
        return this;
    }

    /** Returns the same figures for reading. */
    Table table() {
        Table table = new Table(
                title,
                yTitle + " by " + xTitle,
                positions.stream().map(Curves::label).toList());
        curves.forEach(table::add);
        return table;
    }

    String svg() {
        DoubleSummaryStatistics range = curves.values().stream()
                .flatMap(List::stream)
                .mapToDouble(v -> v)
                .summaryStatistics();
        double first = positions.get(0).doubleValue(),
                last = positions.get(positions.size() - 1).doubleValue();
        double margin = Math.max(0.05 * (range.getMax() - range.getMin()), 0.1);
        Chart chart = new Chart(
                title,
                (logarithmic ? PlotAxis.logarithmic(xTitle, first, last) : PlotAxis.linear(xTitle, first, last))
                        .at(positions),
                PlotAxis.linear(yTitle, range.getMin() - margin, range.getMax() + margin));
        curves.forEach((name, values) -> chart.add(
                name,
                n -> positions.get(n).doubleValue(),
                values.stream().mapToDouble(v -> v).toArray()));
        return chart.document();
    }

    private static String label(Number value) {
        return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }
}
