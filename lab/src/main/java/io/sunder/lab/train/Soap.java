package io.sunder.lab.train;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.kernel.Product;
import io.sunder.kernel.Products;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The optimiser of one layer: Adam in the eigenbasis of Shampoo's preconditioner (SOAP; Vyas and others 2024). The
 * features are strongly correlated and steps are few, so it pays to whiten them. The biases are one more column.
 */
final class Soap {
    private static final float MOMENTUM = 0.95f;
    private static final float MEMORY = 0.99f;
    private static final int REFRESH_EVERY = 20;
    /** Matrices are padded with zeros to what the kernel multiplies at once. */
    private static final int PADDING = Product.TILE * LANES;

    private final LayerGradient of;
    private final Side left;
    private final Side right;
    // As [output][input], in the eigenbasis.
    private final float[] mean;
    private final float[] square;

    Soap(LayerGradient of) {
        this.of = of;
        left = new Side(of.layer.outputs());
        right = new Side(of.layer.inputs() + 1);
        mean = new float[left.size * right.size];
        square = new float[mean.length];
    }

    /** Returns every array that a resumed training needs. */
    List<float[]> state() {
        return List.of(mean, square, left.covariance, left.basis, right.covariance, right.basis);
    }

    /** Takes step number {@code step}, from 0, along the gradient times {@code scale}. */
    void step(int step, double scale, double rate, double decay) {
        int rows = left.size, columns = right.size, inputs = of.layer.inputs();
        float[] gradient = new float[mean.length];
        for (int o = 0; o < of.layer.outputs(); o++) {
            for (int i = 0; i < inputs; i++) {
                gradient[o * columns + i] = of.weight(o, i);
            }
            gradient[o * columns + inputs] = of.bias(o);
        }
        Rows.scale(gradient, scale);
        float[] turned = intoBasis(gradient), direction = new float[mean.length];
        Rows.combine(mean, MOMENTUM, mean, 1 - MOMENTUM, turned);
        Rows.product(turned, turned, turned);
        Rows.combine(square, MEMORY, square, 1 - MEMORY, turned);
        Rows.reciprocalRoot(direction, square, 1e-14f);
        Rows.product(direction, direction, mean);
        direction = outOfBasis(direction);
        double length = rate * Math.sqrt(1 - Math.pow(MEMORY, step + 1)) / (1 - Math.pow(MOMENTUM, step + 1));
        for (int o = 0; o < of.layer.outputs(); o++) {
            for (int i = 0; i < inputs; i++) {
                float weight = of.layer.weight(o, i);
                of.layer.setWeight(
                        o, i, weight - (float) (length * direction[o * columns + i] + rate * decay * weight));
            }
            of.layer.biases()[o] -= (float) (length * direction[o * columns + inputs]);
        }
        float[] transposed = transpose(gradient, rows);
        Rows.combine(left.covariance, MEMORY, left.covariance, 1 - MEMORY, multiply(gradient, transposed, rows));
        Rows.combine(right.covariance, MEMORY, right.covariance, 1 - MEMORY, multiply(transposed, gradient, columns));
        if (step < REFRESH_EVERY || step % REFRESH_EVERY == 0) {
            refresh();
        }
    }

    private void refresh() {
        float[] plain = outOfBasis(mean), old = square.clone();
        int[] rows = left.refresh(), columns = right.refresh();
        for (int r = 0; r < rows.length; r++) {
            for (int c = 0; c < columns.length; c++) {
                square[r * right.size + c] = old[rows[r] * right.size + columns[c]];
            }
        }
        Rows.copy(mean, intoBasis(plain));
    }

    private float[] intoBasis(float[] matrix) {
        return multiply(multiply(left.basis, matrix, left.size), transpose(right.basis, right.size), left.size);
    }

    private float[] outOfBasis(float[] matrix) {
        return multiply(multiply(transpose(left.basis, left.size), matrix, left.size), right.basis, left.size);
    }

    private static float[] multiply(float[] a, float[] b, int rows) {
        int inner = a.length / rows, columns = b.length / inner;
        int[] inputs = new int[inner], outputs = new int[rows];
        Arrays.setAll(inputs, i -> i * columns);
        Arrays.setAll(outputs, o -> o * columns);
        float[] product = new float[rows * columns];
        Product shape = new Product(inputs, outputs, columns / LANES, LANES);
        float[] weights = new float[a.length];
        for (int o = 0; o < rows; o++) {
            for (int i = 0; i < inner; i++) {
                weights[shape.weightAt(o, i)] = a[o * inner + i];
            }
        }
        Products.get().multiply(shape, weights, new float[rows], b, 0, Products.Store.SET, product, 0);
        return product;
    }

    private static float[] transpose(float[] matrix, int rows) {
        float[] transposed = new float[matrix.length];
        int columns = matrix.length / rows;
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                transposed[c * rows + r] = matrix[r * columns + c];
            }
        }
        return transposed;
    }

    /** The gradient's covariance over its rows or its columns, and that matrix's eigenvectors as the rows of a basis. */
    private static final class Side {
        final int count;
        final int size;
        final float[] covariance;
        final float[] basis;

        Side(int count) {
            this.count = count;
            size = (count + PADDING - 1) / PADDING * PADDING;
            covariance = new float[size * size];
            basis = new float[size * size];
            IntStream.range(0, count).forEach(i -> basis[i * size + i] = 1);
        }

        /** Does one step of orthogonal iteration, and returns the place that each vector had before. */
        int[] refresh() {
            float[] old = basis.clone(), image = multiply(old, covariance, size);
            double[] values = new double[count];
            Arrays.setAll(values, i -> Rows.dot(old, image, i * size, (i + 1) * size));
            int[] order = IntStream.range(0, count)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -values[i]))
                    .mapToInt(i -> i)
                    .toArray();
            // The shift keeps the vectors apart where the covariance has no rank.
            double shift = 1e-5 * values[order[0]] + 1e-20;
            double[][] vectors = new double[count][count];
            for (int i = 0; i < count; i++) {
                int from = order[i] * size;
                Arrays.setAll(vectors[i], j -> image[from + j] + shift * old[from + j]);
                orthonormalise(vectors, i);
                for (int j = 0; j < count; j++) {
                    basis[i * size + j] = (float) vectors[i][j];
                }
            }
            return order;
        }

        private static void orthonormalise(double[][] vectors, int i) {
            double[] vector = vectors[i];
            for (int k = 0; k < i; k++) {
                double[] other = vectors[k];
                double dot = 0;
                for (int j = 0; j < vector.length; j++) {
                    dot += vector[j] * other[j];
                }
                for (int j = 0; j < vector.length; j++) {
                    vector[j] -= dot * other[j];
                }
            }
            double norm = Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
            Arrays.setAll(vector, j -> vector[j] / norm);
        }
    }
}
