package io.sunder.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AssignmentTest {
    @Test
    void equalsTheBestOfAllPermutations() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int size = 1 + trial % 6;
            double[][] gains = new double[size][];
            Arrays.setAll(
                    gains, row -> random.ints(size, -9, 9).asDoubleStream().toArray());
            int[] columns = Assignment.best(gains);
            assertThat(columns).doesNotHaveDuplicates();
            assertThat(IntStream.range(0, size)
                            .mapToDouble(r -> gains[r][columns[r]])
                            .sum())
                    .isEqualTo(exhaustive(gains, 0, 0));
        }
    }

    private static double exhaustive(double[][] gains, int row, int taken) {
        return IntStream.range(0, gains.length)
                .filter(c -> (taken >> c & 1) == 0)
                .mapToDouble(c -> gains[row][c] + exhaustive(gains, row + 1, taken | 1 << c))
                .max()
                .orElse(0);
    }
}
