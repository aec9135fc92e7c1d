package io.sunder.estimate.sparse;

import io.sunder.linalg.Cholesky;
import io.sunder.linalg.Vectors;

/**
 * Undoes the shrinkage of a sparse estimate: keeps its largest taps, and minimises |B a| over them with one held at 1
 * (the paper's section 3.2). Without a given number of taps, it takes the number whose {@link #cost} is least.
 */
final class Debiasing {
    /**
     * A condensed relation has about size / 2 equations, and the best of the useless taps lowers their residual by a
     * share of about 2 ln(size) over that count.
     */
    private static final double COST_OF_ALL_TAPS = 24;
    /** A common filter multiplies the taps, and fits noise a little better: twice the taps must cancel 10% more decibels. */
    private static final double PARSIMONY = 0.14;

    private final CrossRelation relation;
    private final int nonZero;

    /** Keeps {@code nonZero} taps of a pair, or chooses how many if that is 0. */
    Debiasing(CrossRelation relation, int nonZero) {
        this.relation = relation;
        this.nonZero = nonZero;
    }

    /** Returns what a pair pays for its misfit and its taps; less is better. */
    double cost(double[] pair) {
        int taps = 0;
        for (double tap : pair) {
            taps += tap == 0 ? 0 : 1;
        }
        return cost(relation.misfit(pair), nonZero > 0 ? nonZero : taps);
    }

    private double cost(double misfit, int taps) {
        return (Math.log(misfit) + COST_OF_ALL_TAPS * taps / Math.max(relation.size(), 256))
                / Math.pow(taps, PARSIMONY);
    }

    double[] cheaper(double[] first, double[] second) {
        return cost(second) < cost(first) ? second : first;
    }

    /** Returns the debiased pair, with its largest tap at 1. */
    double[] of(double[] estimate) {
        return of(estimate, Vectors.peak(estimate, estimate.length));
    }

    /** Returns the debiased pair, with tap {@code held} at 1. */
    double[] of(double[] estimate, int held) {
        int[] order = Vectors.byMagnitude(estimate);
        // With as many taps as equations, any support would fit.
        int affordable = Math.max(8, Math.min(relation.size() / 4, 2 * relation.rowCount() / 3));
        int most = Math.min(order.length, nonZero > 0 ? nonZero : affordable);
        Cholesky others = new Cholesky(relation.gram(), 0, most);
        int[] support = new int[most];
        support[0] = held;
        double[] pair = new double[estimate.length];
        pair[held] = 1;
        double[] best = pair.clone();
        double least = Double.POSITIVE_INFINITY;
        double[] values = new double[most];
        for (int tap : order) {
            if (others.size() + 1 == most || tap == held || !others.add(tap)) {
                continue;
            }
            int count = others.size() + 1;
            support[count - 1] = tap;
            for (int p = 1; p < count; p++) {
                values[p - 1] = -relation.gram()[held][support[p]];
            }
            others.solve(values);
            for (int p = 1; p < count; p++) {
                pair[support[p]] = values[p - 1];
            }
            double cost = nonZero > 0 ? -count : cost(relation.misfit(pair, support, count), count);
            if (cost < least) {
                least = cost;
                System.arraycopy(pair, 0, best, 0, pair.length);
            }
        }
        return best;
    }
}
