package io.sunder.report;

import java.util.Base64;
import java.util.function.IntToDoubleFunction;

/** A picture or curves between two axes. The picture stretches with the page, while the labels stay readable text. */
record Plot(PlotAxis x, PlotAxis y) {
    /** The most points in a curve, which keeps the page small after a million iterations. */
    private static final int MAX_POINTS = 400;

    String picture(byte[] png, String description) {
        return framed(
                "<img alt=\"" + Html.text(description) + "\" src=\"data:image/png;base64,"
                        + Base64.getEncoder().encodeToString(png) + "\"><div class=\"cursor\"></div>",
                "picture");
    }

    /** Returns the plot of {@code curves}, which come from {@link #curve}. */
    String chart(String curves, String description) {
        StringBuilder grid = new StringBuilder();
        for (PlotAxis.Tick tick : y.ticks()) {
            grid.append("M0 ").append(down(tick.value())).append("H1000");
        }
        return framed(
                "<svg role=\"img\" aria-label=\"" + Html.text(description)
                        + "\" viewBox=\"0 0 1000 1000\" preserveAspectRatio=\"none\"><path class=\"grid\" d=\"" + grid
                        + "\"/>" + curves + "</svg>",
                "chart");
    }

    /** Returns a line through {@code values}, each at its index's {@code position}; {@code style} is a CSS class. */
    String curve(String style, IntToDoubleFunction position, double[] values) {
        StringBuilder points = new StringBuilder();
        int count = Math.min(values.length, MAX_POINTS);
        for (int p = 0; p < count; p++) {
            int i = (int) ((long) p * (values.length - 1) / Math.max(1, count - 1));
            if (Double.isFinite(values[i])) {
                points.append(Math.round(1000 * x.at(position.applyAsDouble(i))));
                points.append(',').append(down(values[i])).append(' ');
            }
        }
        return "<polyline class=\"" + style + "\" points=\"" + points + "\"/>";
    }

    private long down(double value) {
        return Math.round(1000 * (1 - Math.max(-0.1, Math.min(1.1, y.at(value)))));
    }

    private String framed(String content, String kind) {
        return "<div class=\"plot " + kind + "\">" + labels(y, "y", "bottom") + "<div class=\"area\">" + content
                + "</div>" + labels(x, "x", "left") + "</div>";
    }

    private static String labels(PlotAxis axis, String style, String side) {
        StringBuilder html = new StringBuilder("<div class=\"" + style + "\" aria-hidden=\"true\">");
        for (PlotAxis.Tick tick : axis.ticks()) {
            html.append(Html.format(
                    "<span style=\"%s:%.2f%%\">%s</span>", side, 100 * axis.at(tick.value()), tick.label()));
        }
        return html + "<b>" + Html.text(axis.title()) + "</b></div>";
    }
}
