package io.sunder.io.label;

import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.audio.Solos.Span;
import io.sunder.io.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Leaves out the slips of a diariser for which separation would refuse all of its labels. What is too large for a slip
 * stays, since it more likely means labels of another recording, or a source that was marked wrongly.
 */
public final class Slips {
    /** Diarisers pad the recording to whole windows, which last up to this many seconds. */
    private static final double MOST_LATE = 10;

    // Learning a source needs this many seconds of it alone, in passages of at least so many.
    private static final double LEAST_ALONE = 0.5;
    private static final double LEAST_PASSAGE = 0.2;

    /** A stray speaker sounds for under this many seconds in all, or under this share of all turns. */
    private static final double STRAY_SECONDS = 2;

    private static final double STRAY_SHARE = 0.01;

    private Slips() {}

    /** Takes the labels of {@code file} for a recording of so many {@code seconds}. */
    public static Solos without(Solos solos, double seconds, Path file, Listener listener) {
        return withoutStrays(withoutLateTurns(solos, seconds, file, listener), file, listener);
    }

    private static Solos withoutLateTurns(Solos solos, double seconds, Path file, Listener listener) {
        int late = 0;
        for (int n = 0; n < solos.names().size(); n++) {
            List<Span> spans = solos.spans(n);
            boolean absent =
                    spans.get(0).start() >= seconds && (solos.names().size() < 3 || total(spans) >= STRAY_SECONDS);
            if (absent || spans.get(spans.size() - 1).start() > seconds + MOST_LATE) {
                return solos;
            }
            late += (int) spans.stream().filter(span -> span.start() >= seconds).count();
        }
        if (late == 0
                || IntStream.range(0, solos.names().size())
                        .allMatch(n -> solos.spans(n).get(0).start() >= seconds)) {
            return solos;
        }
        listener.warn(String.format(
                Locale.ROOT,
                "%s: a turn after the recording's end at %.2f s is left out (%d in all); check that the labels belong"
                        + " to this recording.",
                file,
                seconds,
                late));
        return kept(solos, (source, span) -> span.start() < seconds);
    }

    private static Solos withoutStrays(Solos solos, Path file, Listener listener) {
        double seconds = IntStream.range(0, solos.names().size())
                .mapToDouble(n -> total(solos.spans(n)))
                .sum();
        List<Integer> strays = IntStream.range(0, solos.names().size())
                .filter(n -> total(solos.spans(n)) < Math.max(STRAY_SECONDS, STRAY_SHARE * seconds))
                .filter(n -> total(solos.alone(n).stream()
                                .filter(span -> span.end() - span.start() >= LEAST_PASSAGE)
                                .toList())
                        < LEAST_ALONE)
                .boxed()
                .toList();
        if (strays.isEmpty() || solos.names().size() - strays.size() < 2) {
            return solos;
        }
        for (int stray : strays) {
            listener.warn(String.format(
                    Locale.ROOT,
                    "%s: %s sounds for only %.2f s, too little of it alone to learn from, and gets no track; if it is"
                            + " a real source, label about 5 s of it alone.",
                    file,
                    TextFile.quote(solos.names().get(stray)),
                    total(solos.spans(stray))));
        }
        return kept(solos, (source, span) -> !strays.contains(source));
    }

    private static double total(List<Span> spans) {
        return spans.stream().mapToDouble(span -> span.end() - span.start()).sum();
    }

    private static Solos kept(Solos solos, BiPredicate<Integer, Span> keep) {
        Solos.Builder kept = Solos.builder();
        for (int n = 0; n < solos.names().size(); n++) {
            for (Span span : solos.spans(n)) {
                if (keep.test(n, span)) {
                    kept.add(solos.names().get(n), span.start(), span.end());
                }
            }
        }
        return kept.build();
    }
}
