package io.sunder.run;

import java.util.List;
import java.util.Map;

/**
 * What a separation came to.
 *
 * @param tracks each track's file within the output folder, by name and in order
 * @param gain what all tracks were scaled by so that integers do not clip
 * @param scores none without references
 * @param seconds the time from reading the inputs to having written the tracks
 */
public record Outcome(
        SeparationJob job,
        Map<String, String> tracks,
        double gain,
        List<Scoring.Line> scores,
        Journal journal,
        int threads,
        double seconds) {}
