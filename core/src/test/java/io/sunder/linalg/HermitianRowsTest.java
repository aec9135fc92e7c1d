package io.sunder.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.kernel.Complexes;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HermitianRowsTest {
    private static final int BINS = 19;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void eachBinAgreesWithScalarAlgebra(int size) {
        HermitianRows matrix = new HermitianRows(size, BINS), outer = new HermitianRows(size, BINS);
        double[][] re = new double[BINS][size * size], im = new double[BINS][size * size];
        for (int k = 1; k <= 2 * size + 2; k++) {
            Complexes[] v = Signals.noise(size, BINS, k);
            matrix.addOuter(v);
            for (int bin = 0; bin < BINS; bin++) {
                for (int at = 0; at < size * size; at++) {
                    Complexes a = v[at / size], b = v[at % size];
                    re[bin][at] += a.re()[bin] * b.re()[bin] + a.im()[bin] * b.im()[bin];
                    im[bin][at] += a.im()[bin] * b.re()[bin] - a.re()[bin] * b.im()[bin];
                }
            }
        }
        Complexes[] x = Signals.noise(size, BINS, 99), solved = Complexes.several(size, BINS);
        float[] determinant = new float[BINS], form = new float[BINS];
        matrix.invert(determinant, HermitianRows.scratch(size, BINS));
        matrix.addApplied(solved, x);
        outer.addOuter(x);
        matrix.traceOfProduct(outer, form);
        Hermitian scalar = new Hermitian(size);
        for (int bin = 0; bin < BINS; bin++) {
            int at = bin;
            double[] yRe = Arrays.stream(x).mapToDouble(part -> part.re()[at]).toArray();
            double[] yIm = Arrays.stream(x).mapToDouble(part -> part.im()[at]).toArray();
            assertThat(scalar.factor(re[bin], im[bin], 0)).isTrue();
            scalar.solve(yRe, yIm);
            double literal = 0;
            for (int i = 0; i < size; i++) {
                assertThat(Math.hypot(solved[i].re()[bin] - yRe[i], solved[i].im()[bin] - yIm[i]))
                        .isLessThan(1e-5);
                literal += x[i].re()[bin] * yRe[i] + x[i].im()[bin] * yIm[i];
            }
            assertThat((double) form[bin]).isCloseTo(literal, within(1e-5));
            assertThat(-Math.log(determinant[bin])).isCloseTo(scalar.logDeterminant(), within(1e-5));
        }
    }
}
