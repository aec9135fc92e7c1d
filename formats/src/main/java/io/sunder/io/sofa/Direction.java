package io.sunder.io.sofa;

import io.sunder.linalg.Vectors;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Where a source stands as a listener faces it.
 *
 * @param azimuth degrees to the left of ahead
 * @param elevation degrees above the horizon
 * @param distance metres
 */
public record Direction(double azimuth, double elevation, double distance) {
    static Direction of(double[] vector) {
        return new Direction(
                Math.toDegrees(Math.atan2(vector[1], vector[0])),
                Math.toDegrees(Math.atan2(vector[2], Math.hypot(vector[0], vector[1]))),
                Math.sqrt(Vectors.dot(vector, vector)));
    }

    /** Returns the angle between two directions, in degrees. */
    public double degreesFrom(Direction other) {
        double cosine =
                Vectors.dot(Placement.toward(azimuth, elevation), Placement.toward(other.azimuth, other.elevation));
        return Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, cosine))));
    }

    /** Returns a short name such as {@code az30} or {@code az-45-el10}. */
    public String label() {
        return "az" + rounded(azimuth, 1) + (rounded(elevation, 1).equals("0") ? "" : "-el" + rounded(elevation, 1));
    }

    /** Returns the angles in words, for a message. */
    public String angles() {
        return "azimuth " + rounded(azimuth, 1) + ", elevation " + rounded(elevation, 1);
    }

    /** Returns the distance in words, for a message. */
    public String metres() {
        return rounded(distance, 2) + " m";
    }

    private static String rounded(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
