package io.sunder.estimator;

import io.sunder.audio.Recording;
import io.sunder.diarise.Diarisation.Talker;
import io.sunder.diarise.Timeline;
import io.sunder.diarise.Timeline.Span;
import io.sunder.spatial.Excerpts.Piece;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The speech from outside a block that shows the places of those who say little or nothing in it. */
final class Context {
    /** Each talker is to be heard alone for this long. */
    static final double SECONDS = 6;

    /** Pauses up to twice this are kept, and so are a turn's echoes. */
    private static final double MARGIN_SECONDS = 0.25;

    private Context() {}

    /** Returns the block and its context, in order of time. */
    static List<Piece> around(Piece block, Recording recording, List<Talker> talkers) {
        double rate = recording.sampleRate();
        Span own = new Span(block.start() / rate, (block.start() + block.length()) / rate);
        Timeline inside = Timeline.covering(Stream.of(own));
        Stream<Span> wanted = talkers.stream()
                .flatMap(talker -> nearest(
                        talker.alone().within(0, recording.seconds()).without(inside),
                        own,
                        SECONDS - talker.alone().within(own.start(), own.end()).seconds()));
        Stream<Piece> context = Timeline.covering(wanted)
                .within(0, recording.seconds())
                .without(inside)
                .spans()
                .filter(span -> span.seconds() > MARGIN_SECONDS)
                .map(span -> read(recording, span));
        return Stream.concat(context, Stream.of(block))
                .sorted(Comparator.comparingLong(Piece::start))
                .toList();
    }

    private static Stream<Span> nearest(Timeline alone, Span block, double seconds) {
        List<Span> near = new ArrayList<>();
        double left = seconds;
        for (Span span : alone.spans()
                .sorted(Comparator.comparingDouble(
                        one -> Math.max(block.start() - one.end(), one.start() - block.end())))
                .toList()) {
            if (left > 0) {
                double length = Math.min(left, span.seconds());
                double start = span.start() < block.start() ? span.end() - length : span.start();
                near.add(new Span(start - MARGIN_SECONDS, start + length + MARGIN_SECONDS));
                left -= length;
            }
        }
        return near.stream();
    }

    /** Blocks run at once, and a recording need not bear that. */
    private static Piece read(Recording recording, Span span) {
        long first = (long) Math.ceil(span.start() * recording.sampleRate());
        int length = (int) (Math.min(recording.frames(), (long) (span.end() * recording.sampleRate())) - first);
        synchronized (recording) {
            return new Piece(first, recording.read(first, length).channels());
        }
    }

    /** Returns about {@link #SECONDS} of a talker's first speech. */
    static List<Piece> opening(Recording recording, Talker talker) {
        return Timeline.covering(nearest(talker.alone().within(0, recording.seconds()), new Span(0, 0), SECONDS))
                .within(0, recording.seconds())
                .spans()
                .map(span -> read(recording, span))
                .toList();
    }
}
