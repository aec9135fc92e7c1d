package io.sunder.wideband;

/**
 * A run of the wideband iteration, in which the threshold falls geometrically: the loudest sounds are given to their
 * sources first, which makes the next ones plain. Thresholds are relative to a typical coefficient.
 */
public record Schedule(int iterations, double firstThreshold, double lastThreshold) {
    /** Returns how far an iteration is through the run, from 0 to 1. */
    public double progress(int iteration) {
        return iterations == 1 ? 1 : iteration / (iterations - 1.0);
    }

    public double threshold(int iteration) {
        return firstThreshold * Math.pow(lastThreshold / firstThreshold, progress(iteration));
    }

    /** Returns the number of iterations after which the threshold is about to pass {@code threshold}. */
    public int iterationsAbove(double threshold) {
        return (int)
                Math.ceil(iterations * Math.log(threshold / firstThreshold) / Math.log(lastThreshold / firstThreshold));
    }
}
