package io.sunder.estimate.sparse;

import java.util.Comparator;
import java.util.stream.IntStream;

/** Loops over real vectors, each small enough for C2 to vectorise where it can. */
final class Vectors {
    private Vectors() {}

    static void addScaled(double factor, double[] values, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
    }

    static void addScaled(float factor, float[] values, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
    }

    static void scale(double factor, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }

    static double dot(double[] a, double[] b) {
        return dot(a, b, a.length);
    }

    /** Two sums run at once, since one would wait on each addition. */
    static double dot(double[] a, double[] b, int count) {
        double even = count % 2 == 0 ? 0 : a[count - 1] * b[count - 1];
        double odd = 0;
        for (int i = 1; i < count; i += 2) {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }
        return even + odd;
    }

    /** Returns the index of the largest magnitude among the first {@code count} values. */
    static int peak(double[] values, int count) {
        int peak = 0;
        for (int i = 1; i < count; i++) {
            peak = Math.abs(values[i]) > Math.abs(values[peak]) ? i : peak;
        }
        return peak;
    }

    /** Returns the indices of the values that are not zero, from the largest magnitude down. */
    static int[] byMagnitude(double[] values) {
        return IntStream.range(0, values.length)
                .filter(i -> values[i] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i])))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    static float[] narrowed(double[] values, int from, int count) {
        float[] narrow = new float[count];
        for (int i = 0; i < count; i++) {
            narrow[i] = (float) values[from + i];
        }
        return narrow;
    }
}
