package io.sunder.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Curves between two axes, as SVG. Places are percentages, so that a page can stretch it and keep the text's size. */
public final class Chart {
    /** The most points in a curve, which keeps it small after a million iterations. */
    private static final int MAX_POINTS = 400;

    /** Okabe and Ito's colours, which the colour-blind can tell apart. A page may restyle line-1, line-2 and so on. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

    /** The edges of the plotting area. */
    private record Area(double left, double right, double top, double bottom) {}

    private final String title;
    private final PlotAxis x;
    private final PlotAxis y;
    private final List<String> names = new ArrayList<>();
    private final StringBuilder curves = new StringBuilder();

    public Chart(String title, PlotAxis x, PlotAxis y) {
        this.title = title;
        this.x = x;
        this.y = y;
    }

    /** Adds a line through {@code values}, each at its index's {@code position}. Lines of one name look alike. */
    public Chart add(String name, IntToDoubleFunction position, double[] values) {
        if (!names.contains(name)) {
            names.add(name);
        }
        curves.append("<polyline vector-effect='non-scaling-stroke' " + stroke(names.indexOf(name)) + " points='");
        int count = Math.min(values.length, MAX_POINTS);
        for (int p = 0; p < count; p++) {
            int i = (int) ((long) p * (values.length - 1) / Math.max(1, count - 1));
            if (Double.isFinite(values[i])) {
                curves.append(Math.round(1000 * x.at(position.applyAsDouble(i))))
                        .append(',');
                curves.append(Math.round(1000 * (1 - Math.max(-0.1, Math.min(1.1, y.at(values[i]))))))
                        .append(' ');
            }
        }
        curves.append("'/>\n");
        return this;
    }

    /** Returns an element for a page, which gives it a size, a caption and a colour for its text. */
    String element() {
        return "<svg class='chart' role='img' aria-label='" + Html.text(title) + "'>" + plot(new Area(14, 96, 5, 76))
                + "</svg>";
    }

    /** Returns a file of its own, with the title and a legend. */
    public String document() {
        StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='760' height='385'"
                + " font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n");
        svg.append(text(8, 5, "start", title)).append(plot(new Area(8, 66, 10, 86)));
        for (int n = 0; n < names.size(); n++) {
            svg.append(line(69, 72, 12 + 6 * n, stroke(n))).append(text(73, 12 + 6 * n, "start", names.get(n)));
        }
        return svg + "</svg>\n";
    }

    private String plot(Area area) {
        double width = area.right - area.left, height = area.bottom - area.top, below = 100 - area.bottom;
        StringBuilder svg = new StringBuilder();
        for (PlotAxis.Tick tick : y.ticks()) {
            double down = area.bottom - height * y.at(tick.value());
            svg.append(line(area.left, area.right, down, "stroke='currentColor' opacity='.2'"));
            svg.append(text(area.left - 1, down, "end", tick.label()));
        }
        for (PlotAxis.Tick tick : x.ticks()) {
            svg.append(text(area.left + width * x.at(tick.value()), area.bottom + 0.3 * below, "middle", tick.label()));
        }
        svg.append(text(area.left + width / 2, area.bottom + 0.72 * below, "middle", x.title()));
        return svg
                + Html.format(
                        "<svg x='2%%' y='%.1f%%' overflow='visible'><g transform='rotate(-90)'>%s</g></svg>\n<svg x='%.1f%%'"
                                + " y='%.1f%%' width='%.1f%%' height='%.1f%%' viewBox='0 0 1000 1000' preserveAspectRatio='none'>\n%s</svg>\n",
                        area.top + height / 2,
                        text(0, 0, "middle", y.title()),
                        area.left,
                        area.top,
                        width,
                        height,
                        curves);
    }

    private static String stroke(int index) {
        return "class='line-" + (index + 1) + "' fill='none' stroke-width='2' stroke='"
                + COLOURS.get(index % COLOURS.size()) + (index < COLOURS.size() ? "'" : "' stroke-dasharray='6 3'");
    }

    private static String line(double from, double to, double down, String style) {
        return Html.format("<line x1='%.1f%%' x2='%.1f%%' y1='%.1f%%' y2='%3$.1f%%' %4$s/>\n", from, to, down, style);
    }

    private static String text(double across, double down, String anchor, String content) {
        return Html.format(
                "<text x='%.1f%%' y='%.1f%%' dy='.35em' fill='currentColor' text-anchor='%s'>%s</text>\n",
                across, down, anchor, Html.text(content));
    }
}
