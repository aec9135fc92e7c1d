package io.sunder.repair;

import io.sunder.dsp.Clock;
import io.sunder.linalg.Cholesky;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Fits a clock to measured differences of its offset, by least squares that are reweighted against outliers. The drift's
 * prior is a random walk, so the clock bends as far as steady talkers show, and stays stiff where swaying heads are noise.
 */
final class ClockFit {
    private static final double KNOT_SECONDS = 20;
    private static final int MOST_KNOTS = 300;
    /** The drift's change in one second: 1 ppm in a hundred. */
    private static final double WANDER = 1e-7;

    private static final int ROUNDS = 6;
    /** In seconds; a smaller scatter is luck. */
    private static final double LEAST_SCATTER = 1e-6;
    /** Measurements within this many seconds share their errors. */
    private static final double INDEPENDENT = 2;
    /** Clocks that part by less than this many scatters from end to end may be one. */
    private static final double SIGNIFICANT = 3.5;
    /** In seconds. A talker who leans back and stays there changes a delay by as much. */
    private static final double POSTURE = 5e-4;

    /** In seconds: a third of a sample at 16 kHz. */
    private static final double HARMLESS = 2e-5;

    private static final double LEAST_DRIFT = 0.3e-6;

    /** From one time to another, the offset grew by {@code gained} seconds; the weight is an inverse variance. */
    record Difference(double from, double to, double gained, double weight) {}

    private final List<Difference> differences;
    private Clock clock;
    /** The residuals' robust standard deviation, and that of a difference whose weight is 1. */
    private double scatter, unitScatter = Double.POSITIVE_INFINITY;

    private ClockFit(List<Difference> differences, double from, double to, int knots) {
        this.differences = differences;
        clock = new Clock(from, (to - from) / (knots - 1), new double[knots]);
        for (int round = 0; round < ROUNDS; round++) {
            clock = new Clock(from, clock.spacing(), solve());
            scatter = deviation(this::residual);
            unitScatter = deviation(one -> residual(one) * Math.sqrt(one.weight));
        }
    }

    /**
     * Returns the clock between two times, up to a constant; {@link Clock#SAME} unless it clearly drifts.
     *
     * @param apart whether the recorders are known to be two, so that less evidence will do
     */
    static Clock of(List<Difference> differences, double from, double to, boolean apart) {
        if (differences.size() < 3) {
            return Clock.SAME;
        }
        int knots = (int) Math.min(MOST_KNOTS, 2 + (to - from) / KNOT_SECONDS);
        ClockFit line = new ClockFit(differences, from, to, 2), curve = new ClockFit(differences, from, to, knots);
        double longest = differences.stream()
                .mapToDouble(one -> Math.abs(one.to - one.from))
                .max()
                .orElse(0);
        double drift = Math.abs(line.clock.drift());
        boolean steady = (apart ? 2 : 1) * drift * longest > Math.max(HARMLESS, SIGNIFICANT * line.scatter)
                && drift > LEAST_DRIFT;
        return steady || curve.clock.range() > Math.max(POSTURE, 2 * SIGNIFICANT * curve.scatter)
                ? curve.clock
                : Clock.SAME;
    }

    private double deviation(ToDoubleFunction<Difference> residual) {
        double[] sizes = differences.stream()
                .mapToDouble(residual)
                .map(Math::abs)
                .sorted()
                .toArray();
        return Math.max(LEAST_SCATTER, 1.48 * sizes[sizes.length / 2]);
    }

    private double residual(Difference one) {
        return one.gained - (clock.offset(one.to) - clock.offset(one.from));
    }

    private double[] solve() {
        int knots = clock.offsets().length;
        double[][] matrix = new double[knots][knots];
        double[] offsets = new double[knots];
        double independent = Math.min(differences.size(), clock.spacing() * (knots - 1) / INDEPENDENT);
        for (Difference one : differences) {
            double size = residual(one) * Math.sqrt(one.weight) / (2 * unitScatter),
                    weight = one.weight * independent / differences.size() / (1 + size * size);
            double from = (one.from - clock.origin()) / clock.spacing(),
                    to = (one.to - clock.origin()) / clock.spacing();
            int a = Math.max(0, Math.min(knots - 2, (int) from)), b = Math.max(0, Math.min(knots - 2, (int) to));
            int[] at = {a, a + 1, b, b + 1};
            add(matrix, offsets, at, new double[] {from - a - 1, a - from, b + 1 - to, to - b}, one.gained, weight);
        }
        double noise = Double.isFinite(unitScatter) ? unitScatter : 10 * LEAST_SCATTER;
        double stiffness = noise * noise / (WANDER * WANDER * Math.pow(clock.spacing(), 3));
        for (int k = 1; k + 1 < knots; k++) {
            add(matrix, offsets, new int[] {k - 1, k, k + 1}, new double[] {1, -2, 1}, 0, stiffness);
        }
        // Differences leave a constant open.
        matrix[0][0] += 1;
        double largest =
                Arrays.stream(matrix).flatMapToDouble(Arrays::stream).max().orElse(1);
        Cholesky.whole(matrix, 1e-12 * largest).solve(offsets);
        return offsets;
    }

    /** Adds one equation to the normal equations. */
    private static void add(
            double[][] matrix, double[] right, int[] at, double[] factors, double value, double weight) {
        for (int i = 0; i < at.length; i++) {
            right[at[i]] += weight * factors[i] * value;
            for (int j = 0; j < at.length; j++) {
                matrix[at[i]][at[j]] += weight * factors[i] * factors[j];
            }
        }
    }
}
