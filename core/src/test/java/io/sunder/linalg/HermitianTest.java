package io.sunder.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HermitianTest {
    private final Random random = new Random(1);

    /** Returns {re, im} of a sum of {@code rank} random outer products. */
    private double[][] gram(int size, int rank) {
        double[][] a = new double[2][size * size];
        for (int r = 0; r < rank; r++) {
            double[][] v = vector(size);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    a[0][i * size + j] += v[0][i] * v[0][j] + v[1][i] * v[1][j];
                    a[1][i * size + j] += v[1][i] * v[0][j] - v[0][i] * v[1][j];
                }
            }
        }
        return a;
    }

    private double[][] vector(int size) {
        return new double[][] {
            random.doubles(size, -1, 1).toArray(), random.doubles(size, -1, 1).toArray()
        };
    }

    private static double[][] times(double[][] a, double[][] v) {
        int size = v[0].length;
        double[][] product = new double[2][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                product[0][i] += a[0][i * size + j] * v[0][j] - a[1][i * size + j] * v[1][j];
                product[1][i] += a[0][i * size + j] * v[1][j] + a[1][i * size + j] * v[0][j];
            }
        }
        return product;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8})
    void solvingAndInvertingUndoTheProduct(int size) {
        double[][] a = gram(size, size + 2);
        double[][] x = vector(size);
        double[][] b = times(a, x);
        Hermitian algebra = new Hermitian(size);
        assertThat(algebra.factor(a[0], a[1], 0)).isTrue();
        double[][] inverse = new double[2][size * size];
        algebra.inverse(inverse[0], inverse[1]);
        double[][] viaInverse = times(inverse, b);
        algebra.solve(b[0], b[1]);
        for (int part = 0; part < 2; part++) {
            assertThat(b[part]).containsExactly(x[part], within(1e-9));
            assertThat(viaInverse[part]).containsExactly(x[part], within(1e-9));
        }
    }

    @Test
    void anIndefiniteMatrixHasNoFactor() {
        assertThat(new Hermitian(2).factor(new double[] {1, 0, 0, 1}, new double[] {0, -2, 2, 0}, 0))
                .isFalse();
    }
}
