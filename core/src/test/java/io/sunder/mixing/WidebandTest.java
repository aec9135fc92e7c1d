package io.sunder.mixing;

import static io.sunder.testing.Signals.convolveLiterally;
import static io.sunder.testing.Signals.dot;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.kernel.Lanes;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WidebandTest {
    private static final int LENGTH = 300;
    private static final int TAPS = 41;

    @ParameterizedTest
    @CsvSource({"1,1", "1,3", "2,4", "3,3", "5,2", "7,9"})
    void gradientIsThatOfLiteralConvolutionOnTheObservedSamples(int microphones, int count) {
        Filters filters = SyntheticScene.of(microphones, count, 0.01, TAPS, 1).filters();
        Excerpt excerpt = Excerpt.of(LENGTH, TAPS, 0, 1);
        Lanes lanes = excerpt.lanes();
        Wideband model = new Wideband(filters, excerpt, Workers.SERIAL);
        float[][] errors = several(microphones, LENGTH, 10), sources = several(count, lanes.length(), 20);
        model.observe(errors);
        load(model, sources);
        double fit = 0;
        for (int m = 0; m < microphones; m++) {
            errors[m] = errors[m].clone();
            for (int n = 0; n < count; n++) {
                float[] image = convolveLiterally(sources[n], filters.taps(m, n));
                for (int i = 0; i < LENGTH; i++) {
                    errors[m][i] -= image[excerpt.past() + i];
                }
            }
            fit += dot(errors[m], errors[m]) / 2;
        }
        model.guessUnobserved();
        assertThat(model.gradient()).isCloseTo(fit, withinPercentage(0.01));
        float[][] gradient = unload(model);
        for (int n = 0; n < count; n++) {
            float[] adjoint = new float[lanes.length()];
            for (int m = 0; m < microphones; m++) {
                for (int i = 0; i < LENGTH; i++) {
                    for (int k = 0; k < TAPS; k++) {
                        adjoint[excerpt.past() + i - k] -= filters.taps(m, n)[k] * errors[m][i];
                    }
                }
            }
            assertThat(snr(adjoint, gradient[n])).isGreaterThan(90);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,2,0.1", "2,4,0.01", "4,3,1", "6,2,0.1", "16,12,0.1"})
    void projectionBalancesTheGradientAgainstTheMove(int microphones, int count, float slack) {
        Excerpt excerpt = Excerpt.of(LENGTH, TAPS, 0, 1);
        Wideband model = new Wideband(
                SyntheticScene.of(microphones, count, 0.01, TAPS, 2).filters(), excerpt, Workers.SERIAL);
        float[][] start = several(count, excerpt.lanes().length(), 30);
        model.observe(several(microphones, LENGTH, 40));
        load(model, start);
        model.project(slack);
        float[][] projected = unload(model);
        load(model, projected);
        model.gradient();
        float[][] gradient = unload(model);
        for (int n = 0; n < count; n++) {
            for (int i = 0; i < start[n].length; i++) {
                start[n][i] = slack * (start[n][i] - projected[n][i]);
            }
            assertThat(snr(start[n], gradient[n])).isGreaterThan(45);
        }
    }

    private static float[][] several(int count, int length, int seed) {
        float[][] signals = new float[count][];
        Arrays.setAll(signals, i -> noise(length, seed + i));
        return signals;
    }

    private static void load(Wideband model, float[][] sources) {
        float[] signal = model.excerpt().lanes().newSignal(0);
        for (int n = 0; n < sources.length; n++) {
            model.excerpt().lanes().set(signal, 0, sources[n]);
            model.load(n, signal);
        }
    }

    private static float[][] unload(Wideband model) {
        Lanes lanes = model.excerpt().lanes();
        float[] signal = lanes.newSignal(0);
        float[][] sources = new float[model.transfer().sourceCount()][];
        for (int n = 0; n < sources.length; n++) {
            model.unload(n, signal);
            sources[n] = lanes.get(signal, 0, lanes.length());
        }
        return sources;
    }
}
