package io.sunder.solver;

/**
 * The prior's weight in each shrinkage of ADMM. That converges for any weight, fastest for one near the size of the
 * coefficients. Sound has coefficients of all sizes, so the weight starts 40 times higher and falls over 50 iterations.
 */
final class FallingThreshold {
    private static final double FIRST = 40;
    private static final int ITERATIONS = 50;

    private final double ratio;
    private int left;
    private double weight;

    /** Falls to {@code last}, sooner if there are only this many {@code iterations}. */
    FallingThreshold(double last, int iterations) {
        left = Math.min(ITERATIONS, iterations);
        ratio = Math.pow(FIRST, -1.0 / left);
        weight = FIRST * last;
    }

    double weight() {
        return weight;
    }

    /** Returns the weight over that before the last {@link #fall}. */
    float ratio() {
        return left >= 0 ? (float) ratio : 1;
    }

    void fall() {
        weight *= left-- > 0 ? ratio : 1;
    }
}
