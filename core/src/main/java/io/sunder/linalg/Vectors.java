package io.sunder.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** What {@link Rows} is in single precision, in double. The first argument receives the result. */
public final class Vectors {
    private Vectors() {}

    public static void addScaled(double[] y, double factor, double[] a) {
        addScaled(y, factor, a, 0);
    }

    /** The same from index {@code from} on. */
    public static void addScaled(double[] y, double factor, double[] a, int from) {
        for (int i = from; i < y.length; i++) {
            y[i] += factor * a[i];
        }
    }

    public static void scale(double[] y, double factor) {
        scale(y, factor, 0, y.length);
    }

    public static void scale(double[] y, double factor, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] *= factor;
        }
    }

    public static double dot(double[] a, double[] b) {
        return dot(a, b, a.length);
    }

    /** Two sums run at once, since one would wait on each addition. */
    public static double dot(double[] a, double[] b, int count) {
        double even = count % 2 == 0 ? 0 : a[count - 1] * b[count - 1];
        double odd = 0;
        for (int i = 1; i < count; i += 2) {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }
        return even + odd;
    }

    /** Returns the index of the largest magnitude among the first {@code count} values. */
    public static int peak(double[] values, int count) {
        int peak = 0;
        for (int i = 1; i < count; i++) {
            peak = Math.abs(values[i]) > Math.abs(values[peak]) ? i : peak;
        }
        return peak;
    }

    /** Returns the indices of the values that are not zero, from the largest magnitude down. */
    public static int[] byMagnitude(double[] values) {
        return IntStream.range(0, values.length)
                .filter(i -> values[i] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i])))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public static float[] narrowed(double[] values, int from, int count) {
        float[] narrow = new float[count];
        for (int i = 0; i < count; i++) {
            narrow[i] = (float) values[from + i];
        }
        return narrow;
    }

    /** Returns the index of the first of the largest values. */
    public static int indexOfMost(double[] values) {
        int most = 0;
        for (int i = 1; i < values.length; i++) {
            most = values[i] > values[most] ? i : most;
        }
        return most;
    }

    public static int indexOfLeast(double[] values) {
        return indexOfMost(Arrays.stream(values).map(value -> -value).toArray());
    }
}
