package io.sunder.solver;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;

/** Linear combinations and inner products of sets of coefficients, plane by plane on the workers. */
final class Planes {
    /** A loop that is called often, rather than one that runs long, is compiled early and vectorised. */
    private static final int PIECE = 2048;

    /** Work on a stretch of one plane, short enough to stay in the cache through several steps. */
    interface Piece {
        void run(int plane, int from, int to);
    }

    private final Workers workers;
    private final Workers.Task cutPlane = this::cutPlane;
    private final Piece combinePiece = this::combinePiece;
    private Piece piece = combinePiece;
    private final Workers.Task dotPlane = this::dotPlane;
    private double[] dots = new double[0];
    // Arguments are kept here, since a lambda that captured them would be allocated in every iteration.
    private float[][] out = new float[0][];
    private float[][] first = out;
    private float[][] second = out;
    private float firstWeight;
    private float secondWeight;

    Planes(Workers workers) {
        this.workers = workers;
    }

    /** Sets {@code into} to {@code a x + b y}; it may be x or y. */
    void combine(float[][] into, double a, float[][] x, double b, float[][] y) {
        out = into;
        first = x;
        second = y;
        firstWeight = (float) a;
        secondWeight = (float) b;
        forEachPiece(into, combinePiece);
    }

    void copy(float[][] from, float[][] to) {
        combine(to, 1, from, 0, from);
    }

    /** Runs {@code work} on all of planes that are shaped like {@code planes}. */
    void forEachPiece(float[][] planes, Piece work) {
        out = planes;
        piece = work;
        workers.forEach(planes.length, cutPlane);
    }

    private void cutPlane(int plane, int worker) {
        int length = out[plane].length;
        for (int from = 0; from < length; from += PIECE) {
            piece.run(plane, from, Math.min(length, from + PIECE));
        }
    }

    private void combinePiece(int plane, int from, int to) {
        Rows.combine(out[plane], firstWeight, first[plane], secondWeight, second[plane], from, to);
    }

    /** Returns |before - after| / |after|, or 0 if the two are equal. */
    static double relativeDistance(float[][] before, float[][] after) {
        double distance = 0, norm = 0;
        for (int plane = 0; plane < after.length; plane++) {
            float[] x = before[plane], y = after[plane];
            for (int i = 0; i < y.length; i++) {
                distance += (x[i] - y[i]) * (x[i] - y[i]);
                norm += y[i] * y[i];
            }
        }
        return distance == 0 ? 0 : Math.sqrt(distance / norm);
    }

    double dot(float[][] x, float[][] y) {
        dots = dots.length == x.length ? dots : new double[x.length];
        first = x;
        second = y;
        workers.forEach(x.length, dotPlane);
        double sum = 0;
        for (double part : dots) {
            sum += part;
        }
        return sum;
    }

    private void dotPlane(int plane, int worker) {
        dots[plane] = Rows.dot(first[plane], second[plane]);
    }
}
