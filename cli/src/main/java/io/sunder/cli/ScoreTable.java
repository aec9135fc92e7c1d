package io.sunder.cli;

import io.sunder.report.TrackScores;
import io.sunder.report.TrackScores.Line;
import io.sunder.run.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A separation's scores beside the mixture's, as text. */
final class ScoreTable {
    private ScoreTable() {}

    static String of(Outcome outcome) {
        TrackScores scores = new TrackScores(outcome.scores(), outcome.mixtureScores());
        List<Line> lines = new ArrayList<>(scores.lines());
        scores.mean().ifPresent(lines::add);
        int width = lines.stream().mapToInt(line -> line.track().length()).max().orElseThrow();
        StringBuilder table = new StringBuilder("dB" + " ".repeat(width - 2));
        table.append("  SDR before  SDR after     SIR     SAR\n");
        for (Line line : lines) {
            table.append(Console.printable(line.track()))
                    .append(" ".repeat(width - line.track().length()))
                    .append(String.format(
                            Locale.ROOT,
                            "%12.1f%11.1f%8.1f%8.1f\n",
                            line.mixtureSdr(),
                            line.sdr(),
                            line.sir(),
                            line.sar()));
        }
        return table.toString();
    }
}
