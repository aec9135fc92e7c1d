package io.sunder.diarise;

import io.sunder.diarise.Timeline.Span;
import io.sunder.exec.Workers;
import io.sunder.learnt.Voiceprints;
import io.sunder.linalg.Rows;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Segments that follow each other and come from one place: a turn, or a part of one.
 *
 * @param voice the sum of its {@link Voiceprints}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Run(Timeline when, Place place, float[] voice) {
    /** Places are found among the segments of about this many seconds, in which even a walker has few. */
    static final double WINDOW_SECONDS = 15;

    /** A place that the others explain but for this share is a copy of one, or several talkers at once. */
    private static final double LEAST_NOVELTY = 0.15;

    private static final double LONGEST_PAUSE_SECONDS = 1;
    private static final double LONGEST_GAP_SECONDS = 0.45;
    private static final int LEAST_SEGMENTS = 3;

    /**
     * Returns the runs of one window, by their starts.
     *
     * @param offset the time at which the voiceprints' sound starts
     */
    static List<Run> among(List<Segment> segments, Voiceprints voices, double offset) {
        Grouping grouping = new Grouping(segments, Workers.SERIAL);
        List<Place> places = grouping.places();
        while (!places.isEmpty()) {
            double[] novelties = Place.novelties(places);
            int least = Vectors.indexOfLeast(novelties);
            if (novelties[least] >= LEAST_NOVELTY) {
                break;
            }
            grouping.remove(least);
            places = grouping.places();
        }
        Timeline claimed = Segment.timeline(IntStream.range(0, places.size())
                .mapToObj(grouping::members)
                .flatMap(List::stream)
                .toList());
        List<Run> runs = new ArrayList<>();
        for (int k = 0; k < places.size(); k++) {
            List<Segment> own = grouping.members(k);
            for (int from = 0, to = 1; to <= own.size(); to++) {
                if (to == own.size() || own.get(to).start() - own.get(to - 1).start() > LONGEST_PAUSE_SECONDS) {
                    if (to - from >= LEAST_SEGMENTS) {
                        runs.add(of(own.subList(from, to), claimed, places.get(k), voices, offset));
                    }
                    from = to;
                }
            }
        }
        runs.sort(Comparator.comparingDouble(run -> run.when.start()));
        return runs;
    }

    /** A syllable goes on after its onset, so short gaps belong to the run unless another place has {@code claimed} them. */
    private static Run of(List<Segment> segments, Timeline claimed, Place place, Voiceprints voices, double offset) {
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < segments.size(); i++) {
            double start = segments.get(i).start(), end = start + Segment.SECONDS;
            double next = i + 1 < segments.size() ? segments.get(i + 1).start() : end;
            boolean bridged = next - end < LONGEST_GAP_SECONDS
                    && claimed.within(end, next).seconds() < Segment.SECONDS / 2;
            spans.add(new Span(start, bridged ? next : end));
        }
        Timeline when = Timeline.covering(spans.stream());
        float[] voice = voices.between(0, 0);
        when.spans()
                .forEach(span -> Rows.addScaled(voice, 1, voices.between(span.start() - offset, span.end() - offset)));
        return new Run(when, place, voice);
    }
}
