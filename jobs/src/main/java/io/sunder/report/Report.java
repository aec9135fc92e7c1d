package io.sunder.report;

import io.sunder.audio.Filters;
import io.sunder.audio.Journal;
import io.sunder.audio.Recording;
import io.sunder.json.Json;
import io.sunder.output.OutputFolder;
import io.sunder.output.Release;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** One HTML page about a separation, which works offline beside the tracks. Its size does not grow with their length. */
public final class Report {
    public static final String FILE = "report.html";

    private final RunResult result;
    private final StringBuilder page = new StringBuilder();

    private Report(RunResult result) {
        this.result = result;
    }

    /** Refuses, before the long work, a folder in which the report's names are taken. */
    public static void reserve(OutputFolder folder) throws IOException {
        folder.file(FILE);
        folder.file(ReportLanes.MIXTURE_COPY);
    }

    /** Adds the report to {@code folder}, in which the tracks are still staged. */
    public static void write(RunResult result, OutputFolder folder) throws IOException {
        Report report = new Report(result);
        report.head();
        report.warnings();
        try (ReportLanes lanes = new ReportLanes(result, folder)) {
            report.timeline(lanes.lanes());
        }
        report.scores();
        report.choices();
        report.figures();
        report.page.append(Html.format(
                "</main>\n<footer>Sunder %s</footer>\n<script>\n%s</script>\n</body>\n</html>\n",
                Html.text(Release.version()),
                resource("focus.js")
                        + resource("player.js")
                        + resource("drawing.js")
                        + resource("timeline.js")
                        + resource("report.js")));
        Files.writeString(folder.file(FILE), report.page);
    }

    private void head() throws IOException {
        Recording mixture = result.mixture();
        String title = result.call().mixtureFiles().stream()
                .map(file -> String.valueOf(file.getFileName()))
                .collect(Collectors.joining(", "));
        page.append(Html.format("""
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <link rel="icon" href="data:,">
                <title>%1$s: Sunder report</title>
                <style>
                %2$s</style>
                </head>
                <body>
                <header><p class="brand">Sunder report</p><h1>%1$s</h1>
                <dl>
                """, Html.text(title), resource("timeline.css") + resource("report.css")));
        long whole = (long) mixture.seconds();
        fact(
                "Length",
                whole < 60
                        ? figure(mixture.seconds()) + " s"
                        : Html.format("%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60));
        fact("Microphones", mixture.channelCount());
        fact("Sample rate", mixture.sampleRate() + " Hz");
        fact("Given", result.cue().sourceCount().isEmpty() ? "nothing" : result.given());
        fact("Method", result.call().method());
        fact("Time taken", figure(result.seconds()) + " s");
        page.append("</dl></header>\n<main>\n");
    }

    private void fact(String name, Object value) {
        page.append(Html.format("<div><dt>%s</dt><dd>%s</dd></div>\n", name, Html.text(value)));
    }

    private void warnings() {
        if (!result.journal().warnings().isEmpty()) {
            page.append(Html.format(
                    "<section class=\"warnings\"><h2>Warnings</h2>%s</section>\n",
                    list(result.journal().warnings())));
        }
    }

    private void timeline(List<Object> lanes) {
        Recording mixture = result.mixture();
        page.append(Html.format(
                """
                <p id="trouble" role="alert" hidden>Some sound cannot be played. Keep this page beside its tracks and
                the folder %s.</p>
                <section id="timeline" aria-label="Tracks"></section>
                <script id="lanes" type="application/json">%s</script>
                """,
                ReportLanes.COPIES,
                Json.write(Json.object("seconds", mixture.seconds(), "rate", mixture.sampleRate(), "lanes", lanes))));
    }

    private void scores() {
        if (result.scores().after().isEmpty()) {
            return;
        }
        StringBuilder table = new StringBuilder(
                "<table class=\"scores\"><thead><tr><th>Track<th>Before<th>SDR" + "<th>SIR<th>SAR</thead>\n<tbody>");
        result.scores().lines().forEach(line -> table.append(scoreRow(line)));
        table.append("</tbody><tfoot>").append(scoreRow(result.scores().mean().orElseThrow()));
        section(
                "Scores",
                "BSS Eval against the references, in dB; higher is better. SDR counts all errors, SIR the other"
                        + " sources, SAR artifacts. “Before” is the mixture’s own SDR.",
                table + "</tfoot></table>");
    }

    private static String scoreRow(TrackScores.Line line) {
        return Html.format(
                "<tr><th scope=\"row\">%s<td>%s<td><b>%s</b><td>%s<td>%s\n",
                Html.text(line.track()),
                figure(line.mixtureSdr()),
                figure(line.sdr()),
                figure(line.sir()),
                figure(line.sar()));
    }

    static String figure(double value) {
        return Html.format("%.1f", value).replace('-', '−');
    }

    private void choices() {
        StringBuilder rows = new StringBuilder();
        result.call().settings().forEach((name, value) -> rows.append(choiceRow(name, value, "you set it")));
        for (Journal.Choice choice : result.journal().choices()) {
            rows.append(choiceRow(choice.setting(), choice.value(), choice.reason()));
        }
        section(
                "What was chosen",
                "",
                (rows.isEmpty()
                                ? "<p>The method ran with its standard settings.</p>"
                                : "<table><thead><tr><th>Setting<th>Value<th>Why</thead>\n" + rows + "</table>")
                        + list(result.journal().notes()));
    }

    private static String choiceRow(String setting, String value, String reason) {
        return Html.format(
                "<tr><th scope=\"row\">%s<td>%s<td>%s\n", Html.text(setting), Html.text(value), Html.text(reason));
    }

    private void figures() {
        Optional<Filters> filters = result.cue().filters();
        if (filters.isPresent()) {
            section(
                    "Impulse responses",
                    "From each source to the microphones: <span class=\"key-1\">peak level</span> and"
                            + " <span class=\"key-2\">energy still to come</span>.",
                    "<div class=\"figures\">" + Charts.responses(filters.get()) + "</div>");
        }
        String convergence = Charts.convergence(result.journal().histories());
        if (!convergence.isEmpty()) {
            section("Convergence", "", "<div class=\"figures\">" + convergence + "</div>");
        }
    }

    private void section(String title, String lead, String body) {
        page.append(Html.format(
                "<section class=\"card\"><h2>%s</h2>%s\n%s</section>\n",
                title, lead.isEmpty() ? "" : "<p class=\"lead\">" + lead + "</p>", body));
    }

    private static String list(List<String> items) {
        return items.isEmpty()
                ? ""
                : items.stream().map(Html::text).collect(Collectors.joining("\n<li>", "<ul><li>", "</ul>"));
    }

    /** Returns a script or a style sheet. The page of {@code sunder open} has some in common with the report. */
    public static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
