package io.sunder.separate;

import java.util.Locale;

/** How many sources a recording seems to hold. */
public final class SourceCount {
    private final int count;
    private final double confidence;

    SourceCount(int count, double confidence) {
        this.count = count;
        this.confidence = confidence;
    }

    /** Returns the number of places that sound comes from: at least 1. */
    public int count() {
        return count;
    }

    /** Returns from 0 to 1 how far the evidence is from that for another count. It is no probability; trust 0.5 up. */
    public double confidence() {
        return confidence;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "SourceCount[%d, confidence %.2f]", count, confidence);
    }
}
