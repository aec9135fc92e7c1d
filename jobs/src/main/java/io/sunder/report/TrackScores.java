package io.sunder.report;

import io.sunder.json.Json;
import io.sunder.score.Score;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The scores of the tracks that have references, by name, and those of the mixture against the same references. */
public record TrackScores(Map<String, Score> after, Map<String, Score> before) {
    public static final TrackScores NONE = new TrackScores(Map.of(), Map.of());

    /** One track's figures in dB. */
    public record Line(String track, double sdr, double sir, double sar, double mixtureSdr) {
        /** Returns the figures under the names that records, receipts and summaries give them. */
        public Map<String, Double> figures() {
            Map<String, Double> figures = new LinkedHashMap<>();
            figures.put("sdr", Json.round(sdr, 3));
            figures.put("sir", Json.round(sir, 3));
            figures.put("sar", Json.round(sar, 3));
            figures.put("mixture_sdr", Json.round(mixtureSdr, 3));
            return figures;
        }
    }

    public Optional<Line> line(String track) {
        return Optional.ofNullable(after.get(track))
                .map(it -> new Line(
                        track,
                        it.sdr(),
                        it.sir(),
                        it.sar(),
                        before.getOrDefault(track, it).sdr()));
    }

    public List<Line> lines() {
        return after.keySet().stream().flatMap(track -> line(track).stream()).toList();
    }

    /** Returns the mean over the tracks, if any has a score. */
    public Optional<Line> mean() {
        return after.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Line("mean", mean(Line::sdr), mean(Line::sir), mean(Line::sar), mean(Line::mixtureSdr)));
    }

    private double mean(ToDoubleFunction<Line> figure) {
        return lines().stream().mapToDouble(figure).average().orElseThrow();
    }
}
