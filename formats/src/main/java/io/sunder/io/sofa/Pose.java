package io.sunder.io.sofa;

import java.util.Arrays;
import java.util.List;

/**
 * Where a listener is and how the head is turned, rounded so that measurements of one pose are equal.
 *
 * @param place x, y and z in centimetres
 * @param view the direction of the nose, in steps of about a third of a degree
 * @param up the direction of the crown, likewise
 */
public record Pose(List<Long> place, List<Long> view, List<Long> up) {
    private static final int STEPS = 200;

    static Pose of(double[] place, double[][] axes) {
        return new Pose(rounded(place, 100), rounded(axes[0], STEPS), rounded(axes[2], STEPS));
    }

    /** Returns a number that grows as the head turns away from straight ahead. */
    public long turn() {
        return 2 * STEPS - view.get(0) - up.get(2);
    }

    private static List<Long> rounded(double[] vector, int scale) {
        return Arrays.stream(vector)
                .mapToObj(value -> Math.round(value * scale))
                .toList();
    }
}
