package io.sunder.room;

import io.sunder.audio.InputException;

/** A first-order polar pattern: a constant, plus the cosine of the angle from an axis. Its gain on that axis is 1. */
record Directivity(double constant, double x, double y, double z) {
    static final Directivity OMNI = new Directivity(1, 0, 0, 0);

    /** The cosine has this {@code share} of the gain: 0 is omnidirectional, 0.5 a cardioid and 1 a figure of eight. */
    static Directivity of(double share, double azimuth, double elevation) {
        check(share);
        Position axis = Position.of(0, 0, 0).toward(azimuth, elevation, share);
        return new Directivity(1 - share, axis.x(), axis.y(), axis.z());
    }

    static void check(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new InputException("The directivity is " + share
                    + "; give it from 0 (omnidirectional) through 0.5 (a cardioid) to 1 (a figure of eight).");
        }
    }

    /** Returns the gain along a vector of this {@code length}. */
    double gain(double dx, double dy, double dz, double length) {
        return constant + (x * dx + y * dy + z * dz) / length;
    }
}
