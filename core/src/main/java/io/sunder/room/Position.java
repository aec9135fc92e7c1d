package io.sunder.room;

import io.sunder.audio.InputException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A point in metres from a corner of the floor. As in SOFA files, x points ahead, y to the left and z up. */
public final class Position {
    private final double x;
    private final double y;
    private final double z;

    private Position(double x, double y, double z) {
        this.x = x;
        this.y = y;
        this.z = z;
    }

    /**
     * Returns the point with these coordinates.
     *
     * @throws InputException if one is not finite
     */
    public static Position of(double x, double y, double z) {
        if (!Double.isFinite(x + y + z)) {
            throw new InputException("The position " + x + ", " + y + ", " + z + " is not finite; give it in metres.");
        }
        return new Position(x, y, z);
    }

    /** Returns the point {@code distance} metres away, {@code azimuth} degrees left of ahead and {@code elevation} up. */
    public Position toward(double azimuth, double elevation, double distance) {
        double level = distance * Math.cos(Math.toRadians(elevation));
        return of(
                x + level * Math.cos(Math.toRadians(azimuth)),
                y + level * Math.sin(Math.toRadians(azimuth)),
                z + distance * Math.sin(Math.toRadians(elevation)));
    }

    /** Returns the distance along the room's length. */
    public double x() {
        return x;
    }

    /** Returns the distance along the room's width. */
    public double y() {
        return y;
    }

    /** Returns the height. */
    public double z() {
        return z;
    }

    /** Returns the distance to {@code other} in metres. */
    public double distanceTo(Position other) {
        return Math.hypot(Math.hypot(x - other.x, y - other.y), z - other.z);
    }

    /** Returns the degrees left of ahead at which {@code other} lies. */
    double azimuthOf(Position other) {
        return Math.toDegrees(Math.atan2(other.y - y, other.x - x));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Position that
                && Double.compare(x, that.x) == 0
                && Double.compare(y, that.y) == 0
                && Double.compare(z, that.z) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * (31 * Double.hashCode(x) + Double.hashCode(y)) + Double.hashCode(z);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.2f,%.2f,%.2f", x, y, z);
    }
}
