package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernel against the plain one, whichever the other tests run on. */
class TwinsTest {
    private static void agree(Function<Kernel, float[][]> work) {
        Kernel vector = KernelChoice.vectorIfPossible();
        assertThat(vector.describe()).startsWith("Vector API");
        float[][] expected = work.apply(new PlainKernel("twin")), actual = work.apply(vector);
        for (int i = 0; i < expected.length; i++) {
            assertThat(snr(expected[i], actual[i])).isGreaterThan(110);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8, 12, 36, 128, 216, 1296})
    void inTransformsAndProducts(int rows) {
        agree(kernel -> {
            LongFft fft = new LongFft(kernel, new Lanes(rows));
            Complexes first = fft.response(noise(rows, 1)), sum = fft.response(noise(rows, 2));
            kernel.addProduct(sum, -0.5f, first, rows % 3 == 0, fft.response(noise(7, 3)), LANES, fft.bins());
            float[] signal = new float[rows * LANES];
            fft.inverse(sum, signal);
            FrameFft frames = new FrameFft(kernel, noise(rows, 4));
            frames.analyse(signal, 0, first.re(), first.im(), 0);
            frames.addSynthesis(first.re(), first.im(), 0, signal, 0);
            return new float[][] {signal};
        });
    }

    @ParameterizedTest
    @CsvSource({"4, 1", "4, 2", "12, 2", "20, 1", "36, 2"})
    void inTheProductsOfANetwork(int columns, int rowsApart) {
        int stride = rowsApart * LANES, row = 2 * columns * LANES, beside = rowsApart == 1 ? row / 2 : LANES;
        int[] inputs = {3 * row, 0, row + beside, 2 * row, row, beside, 0, 3 * row + beside};
        int[] outputs = {2 * row, 0, row + beside, row};
        Product shape = new Product(inputs, outputs, columns, stride);
        for (Products.Store store : Products.Store.values()) {
            agree(kernel -> {
                float[] in = noise(5 * row, 1), out = noise(4 * row, 2), sums = noise(32, 3);
                kernel.products().multiply(shape, noise(32, 4), noise(4, 5), in, 3, store, out, 5);
                kernel.products().addCorrelations(shape, in, 1, 7, out, 2, 9, 3, sums);
                kernel.products().addRows(in, inputs, out, new int[] {0, 0, 16, 48, 16, 32, 0, 64});
                return new float[][] {out, sums};
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 9, 64})
    void inShrinkage(int rows) {
        agree(kernel -> {
            Shrinkage with = new Shrinkage(rows, 0.1f);
            Arrays.setAll(with.groups, row -> row % 2);
            float[][] weights = new float[2][3 * LANES], activity = new float[2][3 * LANES];
            Arrays.fill(weights[0], 0.5f);
            Arrays.fill(weights[1], 2);
            Arrays.fill(with.limits, 0.7f);
            Arrays.fill(with.saturations, 3);
            Complexes frame = new Complexes(noise(rows * LANES, 1), noise(rows * LANES, 2));
            for (int step = 0; step < 3; step++) {
                Complexes ahead = new Complexes(noise(rows * LANES, 3 + step), noise(rows * LANES, 6 + step));
                kernel.garrote(
                        with, step == 2 ? frame : new Complexes(rows * LANES), ahead, weights, activity, step * LANES);
            }
            return new float[][] {frame.re(), frame.im(), activity[0], activity[1]};
        });
    }
}
