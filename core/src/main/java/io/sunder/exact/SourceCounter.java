package io.sunder.exact;

import io.sunder.audio.Listener;
import io.sunder.diarise.Count;
import java.util.Locale;

/**
 * A count of sources, with the evidence on either side of it; chance alone stays below 1.
 *
 * @param weakest that of the faintest source that was counted
 * @param next that of the clearest one that was not
 */
public record SourceCounter(int count, double weakest, double next) {
    private static final double SURE = 0.5;

    /** Returns a count that the rig itself shows. */
    static SourceCounter plain(int count) {
        return new SourceCounter(count, 4, 0);
    }

    /** Returns 0 if the evidence is on the line between two counts, 1/2 at a factor of two from it, and at most 1. */
    public double confidence() {
        return Math.max(0, 1 - Math.max(1 / weakest, next));
    }

    /** Tells the listener the count, and any doubt about it. */
    public void report(Listener listener) {
        boolean sure = confidence() >= SURE;
        listener.chose(
                "sources",
                Integer.toString(count),
                String.format(Locale.ROOT, "%s, with a confidence of %.2f", sure ? "sure" : "unsure", confidence()));
        if (!sure && weakest < 1) {
            listener.warn("No source stands out, so the count is a guess; give the number of sources.");
        } else if (!sure) {
            int other = next * weakest > 1 || count == 1 ? count + 1 : count - 1;
            listener.warn(Count.doubt(other, count));
        }
    }
}
