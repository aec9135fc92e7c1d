package io.sunder.report;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Journal.History;
import io.sunder.room.Reverberation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The report's figures of impulse responses and of convergence. */
final class Charts {
    private static final int RESPONSE_POINTS = 300;
    private static final int RESPONSE_RANGE_DB = 80;

    private Charts() {}

    static String responses(Filters filters) {
        StringBuilder html = new StringBuilder();
        int step = (filters.length() + RESPONSE_POINTS - 1) / RESPONSE_POINTS;
        double millisecond = filters.sampleRate() / 1000.0;
        PlotAxis time = PlotAxis.linear(
                "Time (ms)", -filters.lead() / millisecond, (filters.length() - filters.lead()) / millisecond);
        for (int n = 0; n < filters.sourceCount(); n++) {
            Audio response = filters.response(n);
            double[] peaks = new double[(filters.length() + step - 1) / step];
            double[] remaining = new double[peaks.length];
            for (float[] taps : response.channels()) {
                for (int i = 0; i < taps.length; i++) {
                    peaks[i / step] = Math.max(peaks[i / step], (double) taps[i] * taps[i]);
                    remaining[i / step] += (double) taps[i] * taps[i];
                }
            }
            for (int i = remaining.length - 2; i >= 0; i--) {
                remaining[i] += remaining[i + 1];
            }
            String name = filters.names().get(n);
            Chart chart = new Chart("Impulse response of " + name, time, PlotAxis.linear("dB", -RESPONSE_RANGE_DB, 0))
                    .add("peak", i -> (i * step - filters.lead()) / millisecond, decibels(peaks))
                    .add("to come", i -> (i * step - filters.lead()) / millisecond, decibels(remaining));
            html.append(figure(name, rt60(response), chart.element()));
        }
        return html.toString();
    }

    private static String rt60(Audio response) {
        OptionalDouble seconds = Reverberation.rt60(response);
        return seconds.isPresent() ? Html.format("RT60 %.2f s", seconds.getAsDouble()) : "too little decay for an RT60";
    }

    private static double[] decibels(double[] powers) {
        double top = Arrays.stream(powers).max().orElse(1);
        return Arrays.stream(powers)
                .map(power -> Math.max(-2 * RESPONSE_RANGE_DB, 10 * Math.log10(power / top)))
                .toArray();
    }

    /** Returns a figure for each quantity, with a line for each time that it was watched. */
    static String convergence(List<History> histories) {
        Map<String, List<double[]>> runs = new LinkedHashMap<>();
        for (History history : histories) {
            if (Arrays.stream(history.values()).filter(Double::isFinite).count() > 1) {
                runs.computeIfAbsent(history.quantity(), key -> new ArrayList<>())
                        .add(history.values());
            }
        }
        StringBuilder html = new StringBuilder();
        runs.forEach((quantity, lines) -> {
            int iterations = lines.stream().mapToInt(line -> line.length).max().orElseThrow();
            Chart chart = new Chart(
                    quantity + " at each iteration", PlotAxis.count("Iteration", iterations), valueAxis(lines));
            lines.forEach(line -> chart.add(quantity, i -> i + 1, line));
            String detail = lines.size() == 1 ? iterations + " iterations" : "the first " + lines.size() + " solves";
            html.append(figure(quantity, detail, chart.element()));
        });
        return html.toString();
    }

    private static PlotAxis valueAxis(List<double[]> lines) {
        DoubleSummaryStatistics values = lines.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        double low = values.getMin(), high = values.getMax();
        if (low > 0 && high > 20 * low) {
            return PlotAxis.logarithmic("", low, high);
        }
        double margin = Math.max(0.05 * (high - low), high == 0 && low == 0 ? 1 : 0.005 * Math.abs(high));
        return PlotAxis.linear("", low - margin, high + margin);
    }

    private static String figure(String title, String detail, String plot) {
        return "<figure><figcaption><b>" + Html.text(title) + "</b> <span>" + detail + "</span></figcaption>" + plot
                + "</figure>\n";
    }
}
