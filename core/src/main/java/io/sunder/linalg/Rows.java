package io.sunder.linalg;

import io.sunder.kernel.Complexes;
import java.util.Arrays;

/**
 * Arithmetic on arrays: signals, or rows that hold a value for each frequency bin so that all bins are solved at once. The
 * first argument receives the result. Each loop is small and its arrays share one index, which is what the JIT needs to
 * vectorise it.
 */
public final class Rows {
    private Rows() {}

    public static void clear(float[] y) {
        Arrays.fill(y, 0);
    }

    public static void copy(float[] y, float[] a) {
        System.arraycopy(a, 0, y, 0, y.length);
    }

    public static void add(float[] y, float constant) {
        for (int i = 0; i < y.length; i++) {
            y[i] += constant;
        }
    }

    public static void scaled(float[] y, float factor, float[] a) {
        for (int i = 0; i < y.length; i++) {
            y[i] = factor * a[i];
        }
    }

    public static void addScaled(float[] y, float factor, float[] a) {
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * a[i];
        }
    }

    /** Scales by a factor that single precision may not hold. */
    public static void scale(float[] y, double factor) {
        for (int i = 0; i < y.length; i++) {
            y[i] = (float) (y[i] * factor);
        }
    }

    /** Adds a from index {@code start} of y on, as far as the two overlap. */
    public static void addAt(float[] y, int start, float[] a) {
        for (int i = Math.max(0, -start); i < Math.min(a.length, y.length - start); i++) {
            y[start + i] += a[i];
        }
    }

    /** Sets y to p a + q b; it may be a or b. */
    public static void combine(float[] y, float p, float[] a, float q, float[] b) {
        combine(y, p, a, q, b, 0, y.length);
    }

    public static void combine(float[] y, float p, float[] a, float q, float[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] = p * a[i] + q * b[i];
        }
    }

    public static void product(float[] y, float[] a, float[] b) {
        for (int i = 0; i < y.length; i++) {
            y[i] = a[i] * b[i];
        }
    }

    public static void addProduct(float[] y, float[] a, float[] b) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a[i] * b[i];
        }
    }

    /** Sets y to 1 / (|a| + floor). */
    public static void reciprocal(float[] y, float[] a, float floor) {
        for (int i = 0; i < y.length; i++) {
            y[i] = 1 / (Math.abs(a[i]) + floor);
        }
    }

    /** Sets y to 1 / sqrt(|a| + floor). */
    public static void reciprocalRoot(float[] y, float[] a, float floor) {
        reciprocal(y, a, floor);
        for (int i = 0; i < y.length; i++) {
            y[i] = (float) Math.sqrt(y[i]);
        }
    }

    /** Adds a b + c d. */
    public static void addDot(float[] y, float[] a, float[] b, float[] c, float[] d) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a[i] * b[i] + c[i] * d[i];
        }
    }

    /** Subtracts a b + c d. */
    public static void subtractDot(float[] y, float[] a, float[] b, float[] c, float[] d) {
        for (int i = 0; i < y.length; i++) {
            y[i] -= a[i] * b[i] + c[i] * d[i];
        }
    }

    /** Adds a b - c d. */
    public static void addCross(float[] y, float[] a, float[] b, float[] c, float[] d) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a[i] * b[i] - c[i] * d[i];
        }
    }

    public static double sum(float[] a) {
        double sum = 0;
        for (float value : a) {
            sum += value;
        }
        return sum;
    }

    public static double dot(float[] a, float[] b) {
        return dot(a, b, 0, a.length);
    }

    /** Java may not reorder a sum, so four are kept under way by hand. */
    public static double dot(float[] a, float[] b, int from, int to) {
        double first = 0, second = 0, third = 0, fourth = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            first += (double) a[i] * b[i];
            second += (double) a[i + 1] * b[i + 1];
            third += (double) a[i + 2] * b[i + 2];
            fourth += (double) a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            first += (double) a[i] * b[i];
        }
        return first + second + third + fourth;
    }

    public static double dot(float[][] a, float[][] b) {
        double sum = 0;
        for (int row = 0; row < a.length; row++) {
            sum += dot(a[row], b[row]);
        }
        return sum;
    }

    /** Returns the sum of the smaller of a and b. */
    public static double overlap(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] + b[i] - Math.abs(a[i] - b[i]);
        }
        return sum / 2;
    }

    /** Sets each bin of y, which must not be a, to the sum of a within {@code reach} bins of it. */
    public static void boxSum(float[] y, float[] a, int reach) {
        int count = a.length;
        double sum = 0;
        for (int i = 0; i < Math.min(reach, count); i++) {
            sum += a[i];
        }
        for (int i = 0; i < count; i++) {
            sum += (double) (i + reach < count ? a[i + reach] : 0) - (i > reach ? a[i - reach - 1] : 0);
            y[i] = (float) sum;
        }
    }

    /** Scales the rows so that they add up to 1 in each bin. */
    public static void normalise(float[][] rows, float[] scratch) {
        clear(scratch);
        for (float[] row : rows) {
            addScaled(scratch, 1, row);
        }
        reciprocal(scratch, scratch, Float.MIN_NORMAL);
        for (float[] row : rows) {
            product(row, row, scratch);
        }
    }

    public static void clear(Complexes y) {
        y.clear(0, y.length());
    }

    public static void copy(Complexes y, Complexes a) {
        y.copy(a, 0, y.length());
    }

    public static void product(Complexes y, Complexes a, float[] gains) {
        product(y.re(), a.re(), gains);
        product(y.im(), a.im(), gains);
    }

    public static void addPower(float[] y, Complexes a) {
        addDot(y, a.re(), a.re(), a.im(), a.im());
    }

    public static void addProduct(Complexes y, Complexes a, Complexes b) {
        addCross(y.re(), a.re(), b.re(), a.im(), b.im());
        addDot(y.im(), a.re(), b.im(), a.im(), b.re());
    }

    public static void subtractProduct(Complexes y, Complexes a, Complexes b) {
        addCross(y.re(), a.im(), b.im(), a.re(), b.re());
        subtractDot(y.im(), a.re(), b.im(), a.im(), b.re());
    }

    /** Adds conj(a) b. */
    public static void addConjugateProduct(Complexes y, Complexes a, Complexes b) {
        addDot(y.re(), a.re(), b.re(), a.im(), b.im());
        addCross(y.im(), a.re(), b.im(), a.im(), b.re());
    }

    /** Sets y to the inner product a^H b of two vectors in each bin. */
    public static void inner(Complexes y, Complexes[] a, Complexes[] b) {
        clear(y);
        for (int m = 0; m < a.length; m++) {
            addConjugateProduct(y, a[m], b[m]);
        }
    }

    /** Sets y to the squared norm of a vector in each bin. */
    public static void power(float[] y, Complexes... vector) {
        clear(y);
        for (Complexes part : vector) {
            addPower(y, part);
        }
    }
}
