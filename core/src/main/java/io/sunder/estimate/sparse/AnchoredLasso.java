package io.sunder.estimate.sparse;

import io.sunder.linalg.Cholesky;
import io.sunder.linalg.Vectors;
import java.util.Arrays;

/**
 * Minimises |a|_1 subject to |B a| &le; epsilon and a[anchor] = 1: the paper's convex problem, equation 9.
 *
 * <p>It follows the piecewise linear path of the penalised form (Osborne, Presnell and Turlach, 2000), on which every
 * point solves the problem exactly for its own residual. It stops where that residual reaches epsilon, or earlier if
 * the pair fills up or fits as well as it can. A step adds or drops a tap, and costs O(size x taps in use).
 */
final class AnchoredLasso {
    /** Steps shorter than this share of the penalty are a tap that has just left, seen again through rounding. */
    private static final double LEAST_STEP = 1e-10;

    private final double[][] gram;
    private final Cholesky active;
    private final double[] pair;
    /** -B'B a, whose magnitude equals the penalty on the active taps and is below it elsewhere. */
    private final double[] pull;

    private final boolean[] barred;
    /** How the active taps move, and how the pull falls, as the penalty falls. */
    private final double[] direction;

    private final double[] fall;
    private double penalty;
    private double residual;

    private AnchoredLasso(CrossRelation relation, int mostTaps) {
        gram = relation.gram();
        int anchor = relation.anchor();
        active = new Cholesky(gram, 0, mostTaps);
        pair = new double[gram.length];
        pair[anchor] = 1;
        pull = gram[anchor].clone();
        Vectors.scale(pull, -1);
        pull[anchor] = 0;
        barred = new boolean[gram.length];
        barred[anchor] = true;
        direction = new double[mostTaps];
        fall = new double[gram.length];
        residual = gram[anchor][anchor];
    }

    /** Returns the solution for {@code epsilon}, or for the least residual that {@code mostTaps} taps reach. */
    static double[] solve(CrossRelation relation, double epsilon, int mostTaps) {
        AnchoredLasso path = new AnchoredLasso(relation, mostTaps);
        int first = Vectors.peak(path.pull, relation.size());
        path.penalty = Math.abs(path.pull[first]);
        boolean more = path.penalty > 0 && path.residual > epsilon * epsilon;
        path.enter(first);
        for (int step = 0; more && step < 20 * mostTaps; step++) {
            more = path.step(epsilon * epsilon) && path.active.size() < mostTaps;
        }
        return path.pair;
    }

    /** Returns |a|_1 less the dual bound for the pair's own residual, as a share of |a|_1: zero at the optimum. */
    static double dualityGap(CrossRelation relation, double[] pair) {
        double[] gradient = relation.times(pair);
        double residual = Vectors.dot(pair, gradient);
        double atAnchor = gradient[relation.anchor()];
        gradient[relation.anchor()] = 0;
        double largest = Math.abs(gradient[Vectors.peak(gradient, gradient.length)]);
        double dual = 1 + (largest == 0 ? 0 : (atAnchor - residual) / largest);
        return 1 - dual / Arrays.stream(pair).map(Math::abs).sum();
    }

    private void enter(int tap) {
        // A tap that the others span can add nothing, and stays barred.
        barred[tap] = true;
        active.add(tap);
    }

    /** Goes to the next bend of the path, and returns false at its end. */
    private boolean step(double goal) {
        double curvature = findDirection();
        // The squared residual falls by curvature x (penalty^2 - next penalty^2).
        double toGoal = penalty - Math.sqrt(Math.max(0, penalty * penalty - (residual - goal) / curvature));
        double length = toGoal;
        int entering = -1;
        for (int i = 0; i < pair.length; i++) {
            double up = ahead((penalty - pull[i]) / (1 - fall[i]));
            double down = ahead((penalty + pull[i]) / (1 + fall[i]));
            if (!barred[i] && Math.min(up, down) < length) {
                length = Math.min(up, down);
                entering = i;
            }
        }
        int leaving = -1;
        for (int p = 0; p < active.size(); p++) {
            double toZero = ahead(-pair[active.member(p)] / direction[p]);
            if (toZero < length) {
                length = toZero;
                leaving = p;
            }
        }
        advance(length, curvature);
        if (leaving >= 0) {
            pair[active.member(leaving)] = 0;
            barred[active.member(leaving)] = false;
            active.remove(leaving);
        } else if (entering >= 0) {
            enter(entering);
        }
        return leaving >= 0 || entering >= 0;
    }

    private double ahead(double length) {
        return length > LEAST_STEP * penalty ? length : Double.POSITIVE_INFINITY;
    }

    private double findDirection() {
        for (int p = 0; p < active.size(); p++) {
            direction[p] = Math.signum(pull[active.member(p)]);
        }
        active.solve(direction);
        Arrays.fill(fall, 0);
        double curvature = 0;
        for (int p = 0; p < active.size(); p++) {
            Vectors.addScaled(fall, direction[p], gram[active.member(p)]);
            curvature += direction[p] * Math.signum(pull[active.member(p)]);
        }
        return curvature;
    }

    private void advance(double length, double curvature) {
        for (int p = 0; p < active.size(); p++) {
            pair[active.member(p)] += length * direction[p];
        }
        Vectors.addScaled(pull, -length, fall);
        residual -= curvature * length * (2 * penalty - length);
        penalty -= length;
    }
}
