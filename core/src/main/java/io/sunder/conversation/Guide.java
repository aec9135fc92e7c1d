package io.sunder.conversation;

import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is known of who sounds when, before separating.
 *
 * @param seeds when each talker is alone, or nearly
 * @param labels when each is said to sound; empty timelines if nobody has said
 */
record Guide(List<Timeline> seeds, List<Timeline> labels) {
    private static final double PIECE_SECONDS = 2;

    static Guide of(Solos solos) {
        int count = solos.names().size();
        return new Guide(
                IntStream.range(0, count)
                        .mapToObj(n -> Timeline.of(solos.alone(n)))
                        .toList(),
                IntStream.range(0, count)
                        .mapToObj(n -> Timeline.of(solos.spans(n)))
                        .toList());
    }

    static Guide of(List<Candidate> talkers) {
        return new Guide(
                talkers.stream()
                        .map(talker -> Timeline.of(talker.starts(), Segmenter.SECONDS))
                        .toList(),
                talkers.stream().map(talker -> Timeline.EMPTY).toList());
    }

    int talkers() {
        return seeds.size();
    }

    boolean isLabelled(double time) {
        return labels.stream().anyMatch(own -> own.contains(time));
    }

    /** Returns about {@code seconds} of the recording in equal shares of each talker's seeds, from start to end. */
    Excerpts digest(Recording recording, double seconds) {
        int rate = recording.sampleRate(), each = (int) Math.max(1, seconds / PIECE_SECONDS / talkers());
        int length = (int) Math.min(recording.frames(), (long) (PIECE_SECONDS * rate));
        List<Long> starts = new ArrayList<>();
        for (Timeline own : seeds) {
            for (int i = 0; i < each; i++) {
                long middle = (long) (own.after(own.seconds() * (i + 0.5) / each) * rate);
                starts.add(Math.max(0, Math.min(recording.frames() - length, middle - length / 2)));
            }
        }
        starts.sort(Comparator.naturalOrder());
        List<Excerpts.Piece> pieces = new ArrayList<>();
        for (long start : starts) {
            Excerpts.Piece last = pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
            if (last != null && start <= last.start() + last.length()) {
                pieces.set(pieces.size() - 1, new Excerpts.Piece(last.start(), (int) (start - last.start()) + length));
            } else {
                pieces.add(new Excerpts.Piece(start, length));
            }
        }
        return new Excerpts(recording, pieces);
    }
}
