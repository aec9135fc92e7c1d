package io.sunder.spatial;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.function.BiConsumer;

/**
 * Where some sound came from, with no geometry: in each bin, the weighted sum of u u^H - I / M over its points, where u is
 * a point's unit vector after whitening by the room's diffuse sound. Diffuse sound so adds up to nothing, and the product
 * of two signatures is large only if they share a place.
 */
public final class Signature {
    private final HermitianRows sum;
    private final float[] weights;

    public Signature(int channels, int bins) {
        sum = new HermitianRows(channels, bins);
        weights = new float[bins];
    }

    /** Adds a frame's whitened points; {@code outer} and {@code row} are scratch space. */
    public void add(Complexes[] points, float[] weight, HermitianRows outer, float[] row) {
        outer.setOuter(points);
        outer.normalise(row);
        outer.addToDiagonal(-1f / points.length);
        sum.addWeighted(weight, outer);
        Rows.addScaled(weights, 1, weight);
    }

    public void add(Signature other) {
        sum.add(other.sum);
        Rows.addScaled(weights, 1, other.weights);
    }

    /** Returns the bins from one up to another, added up in bands of {@code width} or more; there is always one. */
    public Signature pooled(int from, int to, int width) {
        int step = Math.max(1, width), bands = (to - from) / step;
        Signature wide = new Signature(sum.size(), Math.max(1, bands));
        BiConsumer<float[], float[]> pool = (narrow, pooled) -> {
            for (int i = 0; i < bands * step; i++) {
                pooled[i / step] += narrow[from + i];
            }
        };
        sum.forEachRow(wide.sum, pool);
        pool.accept(weights, wide.weights);
        return wide;
    }

    /** Returns a copy in which every bin with some points counts alike, so that vowels do not outweigh the rest. */
    public Signature evened() {
        Signature even = blank();
        float[] factors = new float[weights.length];
        Rows.reciprocal(factors, weights, 1);
        even.sum.addWeighted(factors, sum);
        Rows.product(even.weights, weights, factors);
        return even;
    }

    /** Returns the mean likeness of this one's points to the other's. */
    public double likeness(Signature other) {
        float[] row = new float[weights.length];
        return product(other, row) / (pairs(other, row) + 1);
    }

    public int bins() {
        return weights.length;
    }

    public Signature blank() {
        return new Signature(sum.size(), sum.bins());
    }

    /** Returns about the number of points that it holds. */
    public double mass() {
        return Rows.sum(weights);
    }

    /** Returns the sum of the likeness of all pairs of points in one bin: 1 for one direction, and 0 by chance. */
    public float product(Signature other, float[] row) {
        sum.traceOfProduct(other.sum, row);
        return total(row) * sum.size() / (sum.size() - 1);
    }

    /** Returns the weight of those pairs. */
    public float pairs(Signature other, float[] row) {
        Rows.product(row, weights, other.weights);
        return total(row);
    }

    /** Four sums at once, since each addition waits for the last. */
    private static float total(float[] row) {
        float a = 0, b = 0, c = 0, d = 0;
        int i = 0;
        for (; i + 3 < row.length; i += 4) {
            a += row[i];
            b += row[i + 1];
            c += row[i + 2];
            d += row[i + 3];
        }
        for (; i < row.length; i++) {
            a += row[i];
        }
        return a + b + c + d;
    }
}
