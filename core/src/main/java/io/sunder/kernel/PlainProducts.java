package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

import java.util.Arrays;

/** The products in plain Java. Inputs are first copied to arrays of their own, since Java vectorises only those. */
final class PlainProducts implements Products {
    private static final int MOST_COLUMNS = 32;
    private static final ThreadLocal<float[][]> STRIPS = ThreadLocal.withInitial(() -> new float[0][]);

    @Override
    public void multiply(
            Product shape, float[] weights, float[] biases, float[] in, int inAt, Store store, float[] out, int outAt) {
        int inputs = shape.inputs().length, stride = shape.stride();
        float[][] strips = strips(inputs + 1);
        float[] sum = strips[inputs];
        for (int first = 0; first < shape.columns(); first += MOST_COLUMNS) {
            int columns = Math.min(MOST_COLUMNS, shape.columns() - first), count = columns * LANES;
            for (int i = 0; i < inputs; i++) {
                for (int c = 0; c < columns; c++) {
                    System.arraycopy(in, inAt + shape.inputs()[i] + (first + c) * stride, strips[i], c * LANES, LANES);
                }
            }
            for (int o = 0; o < shape.outputs().length; o++) {
                Arrays.fill(sum, biases[o]);
                for (int i = 0; i < inputs; i += 2) {
                    int next = Math.min(i + 1, inputs - 1);
                    float second = next == i ? 0 : weights[shape.weightAt(o, next)];
                    addTwo(sum, weights[shape.weightAt(o, i)], strips[i], second, strips[next], count);
                }
                for (int c = 0; c < columns; c++) {
                    store(sum, c * LANES, store, out, outAt + shape.outputs()[o] + (first + c) * stride);
                }
            }
        }
    }

    private static float[][] strips(int count) {
        if (STRIPS.get().length < count) {
            STRIPS.set(new float[count][MOST_COLUMNS * LANES]);
        }
        return STRIPS.get();
    }

    private static void addTwo(float[] sum, float a, float[] x, float b, float[] y, int count) {
        for (int i = 0; i < count; i++) {
            sum[i] += a * x[i] + b * y[i];
        }
    }

    private static void store(float[] sum, int from, Store store, float[] out, int at) {
        for (int lane = 0; lane < LANES; lane++) {
            float value = sum[from + lane] + (store == Store.ADD ? out[at + lane] : 0);
            out[at + lane] = store == Store.RECTIFY ? (value + Math.abs(value)) / 2 : value;
        }
    }

    @Override
    public void addCorrelations(
            Product shape,
            float[] in,
            int inAt,
            int inStep,
            float[] out,
            int outAt,
            int outStep,
            int steps,
            float[] sums) {
        int inputs = shape.inputs().length;
        for (int k = 0; k < shape.outputs().length * inputs; k++) {
            double sum = 0;
            for (int column = 0; column < steps * shape.columns(); column++) {
                int step = column / shape.columns(), offset = column % shape.columns() * shape.stride();
                int x = inAt + step * inStep + shape.inputs()[k % inputs] + offset;
                int y = outAt + step * outStep + shape.outputs()[k / inputs] + offset;
                for (int lane = 0; lane < LANES; lane++) {
                    sum += in[x + lane] * out[y + lane];
                }
            }
            sums[shape.weightAt(k / inputs, k % inputs)] += (float) sum;
        }
    }

    @Override
    public void addRows(float[] in, int[] inRows, float[] out, int[] outRows) {
        for (int row = 0; row < inRows.length; row++) {
            for (int lane = 0; lane < LANES; lane++) {
                out[outRows[row] + lane] += in[inRows[row] + lane];
            }
        }
    }
}
