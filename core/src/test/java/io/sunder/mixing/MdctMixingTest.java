package io.sunder.mixing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.exec.Workers;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MdctMixingTest {
    private static final int SIZE = 64, TAPS = 40;

    private final SyntheticScene scene = SyntheticScene.of(2, 2, 0.1, TAPS, 6);
    private final Excerpt excerpt = Excerpt.of(scene.mixture().length(), TAPS, SIZE, SIZE / 2);
    private final Wideband wideband = new Wideband(scene.filters(), excerpt, Workers.SERIAL);
    private final MdctMixing mixing = new MdctMixing(wideband, SIZE, Workers.SERIAL);

    @Test
    void anAtomIsAWindowedCosineThatAnalysesToItselfAndHasTheStatedEnergy() {
        double[] energies = mixing.atomEnergies(scene.filters());
        for (int row = 2; row < 10; row++) {
            float[][] coefficients = mixing.newCoefficients();
            coefficients[row][3] = 1;
            float[][] signals = mixing.synthesise(coefficients);
            float[] atom = Arrays.copyOfRange(
                    signals[0], 3 * excerpt.lanes().rows(), 3 * excerpt.lanes().rows() + SIZE);
            double closest = 0;
            for (int bin = 0; bin < SIZE / 2; bin++) {
                closest = Math.max(closest, Signals.dot(atom, literalAtom(bin)));
            }
            assertThat(closest).isCloseTo(1, within(1e-5));
            float[][] again = mixing.analyse(signals);
            for (int plane = 0; plane < again.length; plane++) {
                assertThat(again[plane]).containsExactly(coefficients[plane], within(1e-5f));
            }
            double heard = 0;
            for (float[] taps : scene.filters().response(0).channels()) {
                float[] image = Signals.convolveLiterally(atom, taps);
                heard += Signals.dot(image, image);
            }
            assertThat(energies[row]).isCloseTo(heard, withinPercentage(3));
        }
    }

    private static float[] literalAtom(int bin) {
        float[] atom = new float[SIZE];
        for (int n = 0; n < SIZE; n++) {
            double phase = 2 * Math.PI * (bin + 0.5) * (n + 0.5 + SIZE / 4.0) / SIZE;
            atom[n] = (float) (2 / Math.sqrt(SIZE) * Math.sin(Math.PI * (n + 0.5) / SIZE) * Math.cos(phase));
        }
        return atom;
    }

    /** The fit is quadratic, so its central difference is exactly the gradient's component, if the adjoint is right. */
    @Test
    void theGradientIsTheFitsDerivative() {
        wideband.observe(scene.mixture().channels());
        float[][] gradient = mixing.newCoefficients(),
                step = mixing.newCoefficients(),
                unused = mixing.newCoefficients();
        mixing.gradient(mixing.newCoefficients(), gradient);
        double slope = 0;
        for (int plane = 0; plane < step.length; plane++) {
            step[plane] = Signals.noise(step[plane].length, plane);
            slope += Signals.dot(step[plane], gradient[plane]);
        }
        double ahead = mixing.gradient(step, unused);
        for (float[] plane : step) {
            for (int i = 0; i < plane.length; i++) {
                plane[i] = -plane[i];
            }
        }
        assertThat((ahead - mixing.gradient(step, unused)) / 2).isCloseTo(slope, withinPercentage(0.1));
    }
}
