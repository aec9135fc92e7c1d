package io.sunder.exact;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The sound of each source where it is alone, in a fixed amount however long the spans are. */
public final class Passages {
    /** Labels overshoot the end by this many seconds through rounding alone. */
    private static final double OVERSHOOT = 0.1;
    /** Pieces that are read for each that is kept: the quieter ones may be pauses. */
    private static final int CHOICE = 3;

    private record Piece(long start, int length) {}

    private Passages() {}

    /** Refuses spans that lie outside the recording, and sources that are never alone in it. */
    public static void check(Recording mixture, Solos solos, Listener listener) {
        for (int n = 0; n < solos.names().size(); n++) {
            String name = solos.names().get(n);
            for (Solos.Span span : solos.spans(n)) {
                if (span.start() >= mixture.seconds()) {
                    throw new InputException(about(span, name, "lies outside", mixture) + "; correct its times.");
                }
                if (span.end() > mixture.seconds() + OVERSHOOT) {
                    listener.warn(about(span, name, "ends outside", mixture)
                            + ", and was cut; check that the labels belong to this recording.");
                }
            }
        }
        for (int n = 0; n < solos.names().size(); n++) {
            if (solos.alone(n).isEmpty()) {
                throw new InputException("'" + solos.names().get(n) + "' is never alone, as other sources' spans cover"
                        + " all of its own; label a passage in which only it sounds.");
            }
        }
    }

    private static String about(Solos.Span span, String name, String fault, Recording mixture) {
        return String.format(
                Locale.ROOT, "The span %s of '%s' %s the recording of %.2f s", span, name, fault, mixture.seconds());
    }

    /**
     * Returns one source's passages as [microphone][sample], none shorter than {@code least} samples and about {@code
     * most} in all. If there is more, they are the loudest of pieces spread over all its spans.
     */
    public static List<float[][]> of(Recording mixture, Solos solos, int source, int least, int most) {
        List<Piece> pieces = new ArrayList<>();
        long total = 0;
        for (Solos.Span span : solos.alone(source)) {
            long start = (long) Math.ceil(span.start() * mixture.sampleRate());
            long length = Math.min(mixture.frames(), (long) (span.end() * mixture.sampleRate())) - start;
            long parts = length <= most ? 1 : 3 * length / most;
            for (long part = 0; part < parts && length >= least; part++) {
                pieces.add(new Piece(start + part * (length / parts), (int) (length / parts)));
                total += length / parts;
            }
        }
        int stride = (int) Math.max(1, total / most / CHOICE);
        List<float[][]> heard = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i += stride) {
            float[][] samples =
                    mixture.read(pieces.get(i).start(), pieces.get(i).length()).channels();
            if (power(samples) != 0) {
                heard.add(samples);
            }
            keepLoudest(heard, most);
        }
        return heard;
    }

    private static void keepLoudest(List<float[][]> passages, int most) {
        long total = passages.stream().mapToLong(samples -> samples[0].length).sum();
        if (total > most) {
            passages.sort(Comparator.comparingDouble(samples -> -power(samples)));
            while (total - passages.get(passages.size() - 1)[0].length >= most) {
                total -= passages.remove(passages.size() - 1)[0].length;
            }
        }
    }

    private static double power(float[][] samples) {
        return Rows.dot(samples, samples) / samples[0].length;
    }
}
