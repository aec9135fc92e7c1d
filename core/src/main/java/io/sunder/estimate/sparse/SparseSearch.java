package io.sunder.estimate.sparse;

import io.sunder.exec.Job;
import io.sunder.linalg.Cholesky;
import io.sunder.linalg.Rows;
import io.sunder.linalg.Vectors;
import java.util.Arrays;

/**
 * Looks for a sparser pair than the convex problem finds.
 *
 * <p>If a meets the cross-relation, so does h * a for any common filter h, and from about 20 taps on some such pair has
 * a smaller l1 norm than the true one. This search reflects in turn about the unit pairs that are sparse and about the
 * pairs that meet the relation (relaxed Douglas-Rachford; Elser, 2017), an iteration that leaves local minima instead
 * of settling in them. It debiases its iterates, keeps the one of least {@link Debiasing#cost}, and stops when many
 * in a row bring nothing. It costs O(size^3) once and O(size^2) an iteration.
 */
final class SparseSearch {
    /** Directions that leave less than this squared residual count as meeting the relation. */
    private static final double SOFTNESS = 0.01;

    private static final float RELAXATION = 0.5f;
    private static final int ITERATIONS_PER_LOOK = 30;
    private static final int MOST_LOOKS = 200;
    /** Looks without gain before giving up: few once the pair cancels by 30 dB, many until then. */
    private static final int PATIENCE_WHEN_GOOD = 18;

    private static final int PATIENCE = 80;
    private static final double GOOD_MISFIT = 1e-3;
    private static final double LEAST_GAIN = 0.05;
    private static final int ECHOES_TRIED = 8;

    /** (I + B'B / SOFTNESS)^-1, in single precision so that it stays in the cache. */
    private final float[][] projector;

    private final float[] point;
    private final float[] sparse;
    private final float[] scratch;

    private SparseSearch(CrossRelation relation, double[] start) {
        int size = relation.size();
        Cholesky factor = Cholesky.whole(relation.gram(), SOFTNESS);
        projector = new float[size][];
        for (int i = 0; i < size; i++) {
            double[] column = new double[size];
            column[i] = SOFTNESS;
            factor.solve(column);
            projector[i] = Vectors.narrowed(column, 0, size);
        }

        double[] unit = start.clone();
        Vectors.scale(unit, 1 / Math.sqrt(Vectors.dot(start, start)));
        point = Vectors.narrowed(unit, 0, size);
        sparse = new float[size];
        scratch = new float[size];
    }

    /** Searches from {@code start}, and returns a debiased pair that costs no more than it or {@code rival} debiased. */
    static double[] from(double[] start, double[] rival, CrossRelation relation, int nonZero, Job job) {
        Debiasing debiasing = new Debiasing(relation, nonZero);
        SparseSearch search = new SparseSearch(relation, start);
        int roomy = Math.max(start.length / 8, 3 * nonZero / 2);
        double[] best = debiasing.cheaper(debiasing.of(start), debiasing.of(rival));
        double[] iterate = new double[start.length];
        int idle = 0;
        for (int look = 0; look < MOST_LOOKS; look++) {
            boolean good = relation.misfit(best) < GOOD_MISFIT;
            if (idle >= (good ? PATIENCE_WHEN_GOOD : PATIENCE)) {
                break;
            }
            job.reached((double) look / MOST_LOOKS);
            // A good pair may still hold a common filter, which only leaving it too little room drives out.
            int kept = good && idle >= PATIENCE_WHEN_GOOD / 3
                    ? Math.max(2, 2 * Vectors.byMagnitude(best).length / 3)
                    : roomy;
            for (int i = 0; i < ITERATIONS_PER_LOOK; i++) {
                search.iterate(kept);
            }
            Arrays.setAll(iterate, i -> search.sparse[i]);
            // Twice, since least squares ranks the taps better than the iterate did.
            double[] candidate = debiasing.of(debiasing.of(iterate));
            idle = debiasing.cost(candidate) < debiasing.cost(best) - LEAST_GAIN ? 0 : idle + 1;
            best = debiasing.cheaper(best, candidate);
        }
        return withoutCommonEchoes(best, debiasing);
    }

    /** Tries each tap as an echo of the largest that both filters share, and divides out those that lower the cost. */
    private static double[] withoutCommonEchoes(double[] pair, Debiasing debiasing) {
        int taps = pair.length / 2;
        double[] best = pair;
        for (int filter = 0; filter < 2; filter++) {
            double[] own = Arrays.copyOfRange(pair, filter * taps, (filter + 1) * taps);
            int[] order = Vectors.byMagnitude(own);
            for (int rank = 1; rank < Math.min(order.length, ECHOES_TRIED); rank++) {
                int delay = order[rank] - order[0];
                double gain = own[order[rank]] / own[order[0]];
                double[] quotient = pair.clone();
                for (int step = Math.abs(delay); step < taps; step++) {
                    int t = delay > 0 ? step : taps - 1 - step;
                    quotient[t] -= gain * quotient[t - delay];
                    quotient[taps + t] -= gain * quotient[taps + t - delay];
                }
                best = debiasing.cheaper(best, debiasing.of(debiasing.of(quotient)));
            }
        }
        return debiasing.cost(best) < debiasing.cost(pair) - LEAST_GAIN ? withoutCommonEchoes(best, debiasing) : best;
    }

    private void iterate(int kept) {
        shrink(kept);
        for (int i = 0; i < point.length; i++) {
            scratch[i] = 2 * sparse[i] - point[i];
        }
        for (int i = 0; i < point.length; i++) {
            Rows.addScaled(point, RELAXATION * scratch[i], projector[i]);
        }
        Rows.addScaled(point, -RELAXATION, sparse);
    }

    /** Keeps the largest taps by the non-negative garrote, which unlike a hard cut is continuous, at unit norm. */
    private void shrink(int kept) {
        for (int i = 0; i < point.length; i++) {
            scratch[i] = point[i] * point[i];
        }
        Arrays.sort(scratch);
        float threshold = scratch[point.length - 1 - kept];
        float energy = Float.MIN_NORMAL;
        for (int i = 0; i < point.length; i++) {
            sparse[i] = point[i] * point[i] > threshold ? point[i] - threshold / point[i] : 0;
            energy += sparse[i] * sparse[i];
        }
        float scale = (float) (1 / Math.sqrt(energy));
        for (int i = 0; i < point.length; i++) {
            sparse[i] *= scale;
        }
    }
}
