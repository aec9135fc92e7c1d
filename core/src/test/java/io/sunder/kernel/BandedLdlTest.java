package io.sunder.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.linalg.BandedLdl;
import io.sunder.linalg.Hermitian;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BandedLdlTest {
    static Stream<Kernel> kernels() {
        return Stream.of(new PlainKernel("as a twin"), KernelChoice.vectorIfPossible());
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void agreesWithDenseAlgebraWhateverTheBandAndWhateverCameBefore(Kernel kernel) {
        BandedLdl ldl = new BandedLdl(kernel);
        Random random = new Random(5);
        for (int[] shape : new int[][] {{110, 20}, {1, 1}, {40, 40}, {70, 1}, {90, 5}, {60, 17}}) {
            compare(ldl, shape[0], shape[1], random);
        }
    }

    private static void compare(BandedLdl ldl, int size, int band, Random random) {
        int[] ends = new int[size];
        double[] re = new double[size * size], im = new double[size * size];
        for (int j = 0; j < size; j++) {
            ends[j] = Math.min(size, Math.max(j == 0 ? 0 : ends[j - 1], j + 1 + random.nextInt(band)));
            re[j * size + j] = 2 + band;
            for (int i = j + 1; i < ends[j]; i++) {
                re[i * size + j] = random.nextDouble() - 0.5;
                im[i * size + j] = random.nextDouble() - 0.5;
            }
        }
        Hermitian dense = new Hermitian(size);
        assertThat(dense.factor(re, im, 0)).isTrue();
        assertThat(ldl.factor(size, ends, (j, outRe, outIm, at) -> {
                    for (int i = j; i < ends[j]; i++) {
                        outRe[at + i - j] = re[i * size + j];
                        outIm[at + i - j] = im[i * size + j];
                    }
                }))
                .isTrue();
        assertThat(ldl.logDeterminant()).isCloseTo(dense.logDeterminant(), within(1e-9));

        double[] xRe = random.doubles(size).toArray(),
                xIm = random.doubles(size).toArray();
        double[] yRe = xRe.clone(), yIm = xIm.clone();
        dense.solve(xRe, xIm);
        ldl.solve(yRe, yIm);
        assertThat(yRe).containsExactly(xRe, within(1e-12));
        assertThat(yIm).containsExactly(xIm, within(1e-12));

        dense.inverse(re, im);
        double[] errors = new double[size];
        Arrays.fill(errors, 1);
        ldl.invert((j, inRe, inIm, at) -> {
            errors[j] = 0;
            for (int i = j; i < ends[j]; i++) {
                errors[j] += Math.hypot(inRe[at + i - j] - re[i * size + j], inIm[at + i - j] - im[i * size + j]);
            }
        });
        assertThat(errors).containsExactly(new double[size], within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void refusesAnIndefiniteMatrix(Kernel kernel) {
        assertThat(new BandedLdl(kernel).factor(2, new int[] {2, 2}, (j, re, im, at) -> {
                    re[at] = 1;
                    re[at + 1] = j == 0 ? 2 : 0;
                }))
                .isFalse();
    }
}
