package io.sunder.cli;

import io.sunder.io.file.FileNames;
import io.sunder.json.Json;
import io.sunder.score.Score;
import io.sunder.score.Scores;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What {@code evaluate} prints, as a table or as JSON. */
final class ScoreSheet {
    private record Figure(String field, String heading, ToDoubleFunction<Score> value) {}

    private final List<Path> references;
    private final List<Path> estimates;
    private final Scores whole;
    private final List<Figure> figures = new ArrayList<>();

    ScoreSheet(List<Path> references, List<Path> estimates, boolean images, Scores whole) {
        this.references = references;
        this.estimates = estimates;
        this.whole = whole;
        figures.add(new Figure("sdr", "SDR", Score::sdr));
        if (images) {
            figures.add(new Figure("isr", "ISR", Score::isr));
        }
        figures.add(new Figure("sir", "SIR", Score::sir));
        figures.add(new Figure("sar", "SAR", Score::sar));
        figures.add(new Figure("si_sdr", "SI-SDR", Score::siSdr));
    }

    Map<String, @Nullable Object> json() {
        Map<String, @Nullable Object> sheet = json(whole);
        List<Object> windows = new ArrayList<>();
        for (Scores window : whole.windows()) {
            Map<String, @Nullable Object> fields = Json.object("start", window.start(), "end", window.end());
            fields.putAll(json(window));
            windows.add(fields);
        }
        if (!windows.isEmpty()) {
            sheet.put("windows", windows);
        }
        return sheet;
    }

    private Map<String, @Nullable Object> json(Scores scores) {
        List<Object> sources = new ArrayList<>();
        for (int n = 0; n < references.size(); n++) {
            Score score = scores.sources().get(n);
            Map<String, @Nullable Object> fields =
                    Json.object("name", name(n), "estimate", estimates.get(score.estimateIndex()));
            for (Figure figure : figures) {
                fields.put(figure.field, Json.round(value(score, figure), 4));
            }
            if (!remark(score).isEmpty()) {
                fields.put("note", remark(score));
            }
            sources.add(fields);
        }
        Map<String, @Nullable Object> mean = Json.object();
        for (Figure figure : figures) {
            mean.put(figure.field, Json.round(scores.mean(figure.value).orElse(Double.NaN), 4));
        }
        return Json.object("sources", sources, "mean", mean);
    }

    String table() {
        StringBuilder text = new StringBuilder();
        for (Scores window : whole.windows()) {
            text.append(table(String.format(Locale.ROOT, "%.2f-%.2f s", window.start(), window.end()), window));
            text.append("\n\n");
        }
        return text.append(table(whole.windows().isEmpty() ? "dB" : "whole", whole))
                .toString();
    }

    private String table(String title, Scores scores) {
        int width = Math.max(16, title.length());
        for (int n = 0; n < references.size(); n++) {
            width = Math.max(width, name(n).length());
        }
        String label = "%-" + width + "s";
        StringBuilder text = new StringBuilder(String.format(label, title));
        figures.forEach(figure -> text.append(String.format("%9s", figure.heading)));
        for (int n = 0; n < references.size(); n++) {
            Score score = scores.sources().get(n);
            text.append('\n').append(String.format(label, name(n)));
            figures.forEach(figure -> text.append(cell(value(score, figure))));
            text.append("  ").append(estimates.get(score.estimateIndex()));
            text.append(remark(score).isEmpty() ? "" : " (" + remark(score) + ")");
        }
        text.append('\n').append(String.format(label, "mean"));
        figures.forEach(figure -> text.append(cell(scores.mean(figure.value).orElse(Double.NaN))));
        return text.toString();
    }

    private String name(int source) {
        return FileNames.stemOf(references.get(source));
    }

    /** NaN stands for no figure, and prints as a dash or as null. */
    private static double value(Score score, Figure figure) {
        return score.referenceIsSilent() ? Double.NaN : figure.value.applyAsDouble(score);
    }

    private static String cell(double value) {
        return Double.isNaN(value) ? "        -" : String.format(Locale.ROOT, "%9.2f", Json.round(value, 2));
    }

    private String remark(Score score) {
        if (score.referenceIsSilent()) {
            return "silent reference: not scored";
        }
        if (score.estimateIsSilent()) {
            return "silent estimate";
        }
        if (score.sdr() == 100) {
            return "perfect estimate: figures stop at 100 dB";
        }
        return references.size() == 1 ? "single reference: nothing can interfere" : "";
    }
}
