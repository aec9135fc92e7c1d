package io.sunder.report;

import io.sunder.audio.Solos;
import io.sunder.json.Json;
import java.util.List;
import java.util.stream.Stream;

/** Turns as the timeline's script takes them. */
public final class TurnTimes {
    private TurnTimes() {}

    /** Returns start, end, start, end and so on for one source; nothing if it has no turns. */
    public static List<Double> of(Solos turns, String source) {
        int index = turns.names().indexOf(source);
        return index < 0
                ? List.of()
                : turns.spans(index).stream()
                        .flatMap(span -> Stream.of(Json.round(span.start(), 3), Json.round(span.end(), 3)))
                        .toList();
    }
}
