package io.sunder.lab.sheet;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Curves over one set of positions, written as SVG. Its texts are the lab's own, never a user's. */
public final class Chart {
    private static final int LEFT = 60, RIGHT = 500, TOP = 40, BOTTOM = 330;
    /** Okabe and Ito's colours, which the colour-blind can tell apart. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

    private final String title;
    private final String xTitle;
    private final String yTitle;
    private final List<? extends Number> positions;
    private final Map<String, List<Double>> curves = new LinkedHashMap<>();
    private boolean logarithmic;

    /** Starts a chart with a tick at each of at least two rising positions. */
    public Chart(String title, String xTitle, List<? extends Number> positions, String yTitle) {
        this.title = title;
        this.xTitle = xTitle;
        this.yTitle = yTitle;
        this.positions = positions;
    }

    /** Spaces the positions by their logarithms. */
    public Chart logarithmic() {
        logarithmic = true;
        return this;
    }

    /** Adds a curve with a finite value for each position. */
    public Chart add(String name, List<Double> values) {
        curves.put(name, values);
        return this;
    }

    /** Returns the same figures for reading. */
    Table table() {
        Table table = new Table(
                title,
                yTitle + " by " + xTitle,
                positions.stream().map(Chart::label).toList());
        curves.forEach(table::add);
        return table;
    }

    String svg() {
        DoubleSummaryStatistics range = curves.values().stream()
                .flatMap(List::stream)
                .mapToDouble(v -> v)
                .summaryStatistics();
        double step = step(range.getMax() - range.getMin());
        long first = (long) Math.floor(range.getMin() / step), last = (long) Math.floor(range.getMax() / step) + 1;
        double scale = (BOTTOM - TOP) / ((last - first) * step), zero = BOTTOM + first * step * scale;
        StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 385'"
                + " font-family='sans-serif' font-size='13'>\n<rect width='760' height='385' fill='white'/>\n");
        svg.append(text(LEFT, 22, "start", title)).append(text((LEFT + RIGHT) / 2.0, 372, "middle", xTitle));
        svg.append("<g transform='rotate(-90)'>")
                .append(text(-(TOP + BOTTOM) / 2.0, 18, "middle", yTitle))
                .append("</g>\n");
        for (long tick = first; tick <= last; tick++) {
            double y = zero - tick * step * scale;
            svg.append(line(point(LEFT, y) + point(RIGHT, y), "stroke='#ddd'"));
            svg.append(text(LEFT - 8, y + 4, "end", label((float) (tick * step))));
        }
        for (Number position : positions) {
            svg.append(text(across(position), BOTTOM + 20, "middle", label(position)));
        }
        int index = 0;
        for (Map.Entry<String, List<Double>> curve : curves.entrySet()) {
            String style = "stroke-width='2' stroke='" + COLOURS.get(index % COLOURS.size()) + "'"
                    + (index < COLOURS.size() ? "" : " stroke-dasharray='6 3'");
            StringBuilder points = new StringBuilder();
            for (int i = 0; i < positions.size(); i++) {
                points.append(
                        point(across(positions.get(i)), zero - curve.getValue().get(i) * scale));
            }
            double y = TOP + 8 + 22.0 * index++;
            svg.append(line(points.toString(), style)).append(line(point(RIGHT + 20, y) + point(RIGHT + 46, y), style));
            svg.append(text(RIGHT + 52, y + 4, "start", curve.getKey()));
        }
        return svg + "</svg>\n";
    }

    private static double step(double span) {
        double least = Math.max(span, 1e-3) / 7, power = Math.pow(10, Math.floor(Math.log10(least)));
        return power * (least > 5 * power ? 10 : least > 2 * power ? 5 : 2);
    }

    private double across(Number position) {
        double from = warp(positions.get(0)), to = warp(positions.get(positions.size() - 1));
        return LEFT + (RIGHT - LEFT) * (warp(position) - from) / (to - from);
    }

    private double warp(Number position) {
        return logarithmic ? Math.log(position.doubleValue()) : position.doubleValue();
    }

    private static String label(Number value) {
        return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }

    private static String point(double x, double y) {
        return Math.round(x) + "," + Math.round(y) + " ";
    }

    private static String line(String points, String style) {
        return "<polyline fill='none' " + style + " points='" + points.strip() + "'/>\n";
    }

    private static String text(double x, double y, String anchor, String content) {
        return "<text x='" + Math.round(x) + "' y='" + Math.round(y) + "' text-anchor='" + anchor + "'>"
                + content.replace("&", "&amp;").replace("<", "&lt;") + "</text>\n";
    }
}
