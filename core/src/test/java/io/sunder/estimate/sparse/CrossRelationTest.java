package io.sunder.estimate.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Vectors;
import io.sunder.testing.Signals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CrossRelationTest {
    private static final int TAPS = 24;
    private static final int WINDOW = 32;
    private final float[][] noise = {Signals.noise(600, 1), Signals.noise(600, 2)};
    private final Atoms atoms = new Atoms(List.<float[][]>of(noise), TAPS, WINDOW);

    /** Equation 5, or equation 4 if not {@code wide}. */
    private Spectrum literalRow(float[][] x, int frame, int bin, boolean wide) {
        Spectrum row = new Spectrum(2 * TAPS);
        for (int i = 0; i < 2 * TAPS; i++) {
            int lag = i % TAPS;
            for (int t = 0; t < WINDOW; t++) {
                int at = frame * WINDOW / 2 + TAPS - 1 + t - (wide ? lag : 0);
                double value = atoms.window()[t] * (i < TAPS ? x[1][at] : -x[0][at]);
                double angle = -2 * Math.PI * bin * (wide ? t : t + lag) / WINDOW;
                row.re()[i] += value * Math.cos(angle);
                row.im()[i] += value * Math.sin(angle);
            }
        }
        return row;
    }

    private static double overlap(Spectrum a, Spectrum b) {
        return Math.pow(Vectors.dot(a.re(), b.re()) + Vectors.dot(a.im(), b.im()), 2)
                + Math.pow(Vectors.dot(a.re(), b.im()) - Vectors.dot(a.im(), b.re()), 2);
    }

    @ParameterizedTest
    @CsvSource({"0,true", "5,true", "16,true", "5,false"})
    void rowsEqualThePapersEquations(int bin, boolean wide) {
        Spectrum weights = new Spectrum(atoms.frames());
        weights.im()[3] = 1;
        Spectrum row = (wide ? new WidebandRows(atoms) : new NarrowbandRows(atoms)).combine(bin, weights);
        Spectrum literal = literalRow(noise, 3, bin, wide);
        assertThat(row.im()).containsExactly(literal.re(), within(1e-5));
        Vectors.scale(row.re(), -1);
        assertThat(row.re()).containsExactly(literal.im(), within(1e-5));
    }

    @Test
    void theOraclesResidualIsTheRowTimesThePair() {
        double[] pair = new Random(1).doubles(2 * TAPS, -1, 1).toArray();
        Spectrum row = literalRow(noise, 7, 4, true);
        assertThat(atoms.power(pair, -1)[7][4])
                .isCloseTo(
                        Math.pow(Vectors.dot(row.re(), pair), 2) + Math.pow(Vectors.dot(row.im(), pair), 2),
                        within(1e-4));
    }

    @Test
    void noRowHoldsMoreOfABinThanItsCondensation() {
        Spectrum condensed =
                new WidebandRows(atoms).condense(Regions.everywhere(atoms)).get(6);
        List<Spectrum> rows = IntStream.range(0, atoms.frames())
                .mapToObj(f -> literalRow(noise, f, 6, true))
                .toList();
        // The largest eigenvalue of the rows' covariance is that of its real form, with each row also turned by i.
        List<Spectrum> real = new ArrayList<>();
        for (Spectrum row : rows) {
            Spectrum both = new Spectrum(4 * TAPS);
            Arrays.setAll(both.re(), i -> i < 2 * TAPS ? row.re()[i] : row.im()[i - 2 * TAPS]);
            Arrays.setAll(both.im(), i -> i < 2 * TAPS ? -row.im()[i] : row.re()[i - 2 * TAPS]);
            real.add(both);
        }
        double[] vector = real.get(0).re();
        double largest = 0;
        for (int iteration = 0; iteration < 200; iteration++) {
            double[] next = new double[vector.length];
            for (Spectrum row : real) {
                Vectors.addScaled(next, Vectors.dot(row.re(), vector), row.re());
                Vectors.addScaled(next, Vectors.dot(row.im(), vector), row.im());
            }
            largest = Math.sqrt(Vectors.dot(next, next));
            Vectors.scale(next, 1 / largest);
            vector = next;
        }
        assertThat(rows.stream().mapToDouble(row -> overlap(row, condensed)).sum() / largest)
                .isBetween(0.98, 1.0001);
    }

    @Test
    void theTimeDomainGramIsThatOfTheToeplitzMatrices() {
        Random random = new Random(2);
        double[][] x = {
            random.doubles(61, -1, 1).toArray(), random.doubles(61, -1, 1).toArray()
        };
        double[][] literal = new double[10][10];
        for (int t = 4; t < 61; t++) {
            int now = t;
            double[] row = IntStream.range(0, 10)
                    .mapToDouble(i -> i < 5 ? x[1][now - i] : -x[0][now - i + 5])
                    .toArray();
            for (int i = 0; i < 10; i++) {
                Vectors.addScaled(literal[i], row[i], row);
            }
        }
        double[][] gram = TimeDomainRelation.gram(List.<double[][]>of(x), 5);
        for (int i = 0; i < 10; i++) {
            assertThat(gram[i]).containsExactly(literal[i], within(1e-10));
        }
    }

    private static CrossRelation random(int rows, int size, long seed) {
        Random random = new Random(seed);
        List<Spectrum> all = new ArrayList<>();
        for (int r = 0; r < rows; r++) {
            Spectrum row = new Spectrum(size);
            Arrays.setAll(row.re(), i -> random.nextGaussian());
            Arrays.setAll(row.im(), i -> random.nextGaussian());
            all.add(row);
        }
        return CrossRelation.of(all);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.02, 1e-3})
    void theL1SolutionIsFeasibleAndClosesItsDualityGap(double epsilon) {
        for (int seed = 0; seed < 10; seed++) {
            CrossRelation relation = random(20, 96, seed);
            double[] pair = AnchoredLasso.solve(relation, epsilon, 48);
            assertThat(pair[relation.anchor()]).isEqualTo(1);
            assertThat(Math.sqrt(Vectors.dot(pair, relation.times(pair))) / epsilon)
                    .isCloseTo(1, within(1e-6));
            assertThat(AnchoredLasso.dualityGap(relation, pair)).isCloseTo(0, within(1e-8));
            pair[0] += 0.05;
            assertThat(AnchoredLasso.dualityGap(relation, pair)).isGreaterThan(1e-3);
        }
    }

    @Test
    void aResidualOutOfReachGivesTheOptimumForTheOneReached() {
        CrossRelation relation = random(100, 40, 1);
        assertThat(AnchoredLasso.dualityGap(relation, AnchoredLasso.solve(relation, 1e-5, 20)))
                .isCloseTo(0, within(1e-8));
    }

    @Test
    void debiasingLeavesNoGradientOnItsTaps() {
        CrossRelation relation = random(20, 96, 3);
        double[] pair = new Debiasing(relation, 7).of(AnchoredLasso.solve(relation, 0.1, 48), relation.anchor());
        double[] gradient = relation.times(pair);
        assertThat(Arrays.stream(Vectors.byMagnitude(pair))
                        .filter(i -> i != relation.anchor())
                        .mapToDouble(i -> gradient[i]))
                .hasSize(6)
                .allMatch(value -> Math.abs(value) < 1e-12);
    }

    @Test
    void theEigenvectorMeetsItsEquation() {
        CrossRelation relation = random(7, 12, 4);
        double[] vector = relation.smallestEigenvector();
        double[] image = relation.times(vector);
        Vectors.addScaled(image, -Vectors.dot(vector, image), vector);
        assertThat(Math.sqrt(Vectors.dot(image, image))).isLessThan(1e-6);
    }
}
