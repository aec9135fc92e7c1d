package io.sunder.dsp;

import java.util.Arrays;

/**
 * How far a recorder's time is ahead of a reference's, in seconds: straight between evenly spaced knots, and beyond them.
 *
 * @param origin the reference's time at the first knot
 * @param offsets at each of two or more knots
 */
@SuppressWarnings("ArrayRecordComponent")
public record Clock(double origin, double spacing, double[] offsets) {
    public static final Clock SAME = shifted(0);

    public static Clock shifted(double offset) {
        return drifting(0, offset, 0);
    }

    /** Returns the clock that has {@code offset} at {@code time}, and gains {@code drift} seconds each second. */
    public static Clock drifting(double time, double offset, double drift) {
        return new Clock(time, 1, new double[] {offset, offset + drift});
    }

    public double offset(double time) {
        double place = (time - origin) / spacing;
        int knot = Math.max(0, Math.min(offsets.length - 2, (int) place));
        return offsets[knot] + (place - knot) * (offsets[knot + 1] - offsets[knot]);
    }

    /** Returns the reference's time when the recorder's is {@code own}. */
    public double timeOf(double own) {
        // Each turn shrinks the error by the drift.
        return own - offset(own - offset(own - offset(own - offsets[0])));
    }

    /** Returns the mean drift between the first knot and the last. */
    public double drift() {
        return (offsets[offsets.length - 1] - offsets[0]) / (spacing * (offsets.length - 1));
    }

    /** Returns the difference between the largest offset at a knot and the smallest. */
    public double range() {
        var all = Arrays.stream(offsets).summaryStatistics();
        return all.getMax() - all.getMin();
    }

    public Clock plus(double seconds) {
        return new Clock(
                origin,
                spacing,
                Arrays.stream(offsets).map(offset -> offset + seconds).toArray());
    }
}
