package io.sunder.room;

/**
 * Moves each image source at random within a cube, which breaks up the sweeping echoes of a perfect box (De Sena,
 * Antonello, Moonen and van Waterschoot, 2015). An image's shift depends on its cell and the seed alone, so all
 * microphones, and all places of a source, meet the same room.
 *
 * @param metres the most by which an image moves along an axis
 */
record Jitter(double metres, long seed) {
    static final Jitter NONE = new Jitter(0, 0);

    private static final int BITS = 16;

    /** Returns 64 random bits for the image in this cell, by the SplitMix64 finaliser. */
    long bits(int a, int b, int c) {
        long z = seed * 0x9E3779B97F4A7C15L
                + a * 0xD1B54A32D192ED03L
                + b * 0xAEF17502108EF2D9L
                + c * 0xDB4F0B9175AE2165L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** Returns the shift along axis 0, 1 or 2. */
    double shift(long bits, int axis) {
        return metres * (2 * uniform(bits, axis) - 1);
    }

    /** Returns the first to fourth number between 0 and 1 that the bits hold. */
    static double uniform(long bits, int which) {
        return ((bits >>> (BITS * which) & ((1 << BITS) - 1)) + 0.5) / (1 << BITS);
    }
}
