package io.sunder.mixing;

import static io.sunder.linalg.Rows.dot;
import static io.sunder.testing.Signals.convolveLiterally;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.exec.Workers;
import io.sunder.kernel.Lanes;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandProjectionTest {
    private static final Lanes LANES = new Lanes(8);
    private static final int LENGTH = LANES.length();
    private static final int TAPS = 6;

    private Filters filters;
    private float[][] mixture;
    private float[][] sources;
    private BandProjection projection;

    private void prepare(int microphones, int count) {
        filters = SyntheticScene.of(microphones, count, 0.01, TAPS, 3).filters();
        mixture = new float[microphones][];
        sources = new float[count][];
        Arrays.setAll(mixture, m -> noise(LENGTH, 10 + m));
        Arrays.setAll(sources, n -> noise(LENGTH, 30 + n));
        Wideband model = new Wideband(filters, new Excerpt(LANES, 0, LENGTH), Workers.SERIAL);
        model.observe(mixture);
        projection = new BandProjection(model, new Bands(SyntheticScene.RATE, LENGTH), Workers.SERIAL);
        projection.shapeSlack(new double[projection.bands().count()]);
        load();
    }

    private void load() {
        float[] signal = LANES.newSignal(0);
        for (int n = 0; n < sources.length; n++) {
            LANES.set(signal, 0, sources[n]);
            projection.model().load(n, signal);
        }
    }

    /** Convolves on the long FFT's circle, where what wraps changes sign. */
    private static float[] convolve(float[] signal, float[] taps) {
        float[] full = convolveLiterally(signal, taps), wrapped = Arrays.copyOf(full, LENGTH);
        for (int i = LENGTH; i < full.length; i++) {
            wrapped[i - LENGTH] -= full[i];
        }
        return wrapped;
    }

    private float[] residual(int m, float[][] signals) {
        float[] rest = mixture[m].clone();
        for (int n = 0; n < signals.length; n++) {
            float[] image = convolve(signals[n], filters.taps(m, n));
            for (int i = 0; i < LENGTH; i++) {
                rest[i] -= image[i];
            }
        }
        return rest;
    }

    /** The twin minimises |x - A s|^2 + slack |s - q|^2 over one sample after another. */
    @ParameterizedTest
    @CsvSource({"1,2,1", "2,3,0.5", "4,2,2"})
    void isTheLeastSquaresStepInTheTimeDomain(int microphones, int count, float slack) {
        prepare(microphones, count);
        float[][] twin = Arrays.stream(sources).map(float[]::clone).toArray(float[][]::new);
        float[][] rest = new float[microphones][];
        Arrays.setAll(rest, m -> residual(m, twin));
        for (int turn = 0; turn < 200 * count * LENGTH; turn++) {
            int n = turn % count, t = turn / count % LENGTH;
            double slope = slack * (sources[n][t] - twin[n][t]), curvature = slack;
            for (int k = 0; k < microphones * TAPS; k++) {
                float tap = filters.taps(k / TAPS, n)[k % TAPS] * (t + k % TAPS < LENGTH ? 1 : -1);
                slope += tap * rest[k / TAPS][(t + k % TAPS) % LENGTH];
                curvature += tap * tap;
            }
            float move = (float) (slope / curvature);
            twin[n][t] += move;
            for (int k = 0; k < microphones * TAPS; k++) {
                float tap = filters.taps(k / TAPS, n)[k % TAPS] * (t + k % TAPS < LENGTH ? 1 : -1);
                rest[k / TAPS][(t + k % TAPS) % LENGTH] -= tap * move;
            }
        }
        projection.project(slack);
        float[] signal = LANES.newSignal(0);
        for (int n = 0; n < count; n++) {
            projection.model().unload(n, signal);
            assertThat(snr(twin[n], LANES.get(signal, 0, LENGTH))).isGreaterThan(80);
        }
    }

    /** Under a large slack all modes weigh alike, so across the filters the change is a multiple of the fit's gradient. */
    @Test
    void changesTheFiltersDownTheNumericalGradientOfTheFit() {
        prepare(2, 3);
        // A lone pulse has the same power in every band, so the step's length is the same in all.
        sources[0] = new float[LENGTH];
        sources[0][40] = 3;
        load();
        projection.project(1e5);
        load();
        float[][] change = projection.filterChanges(1e5, 2 * TAPS)[0];
        double[] ratios = new double[4];
        for (int trial = 0; trial < ratios.length; trial++) {
            double along = 0, slope = 0;
            for (int m = 0; m < 2; m++) {
                // Each microphone takes the other's filter reversed, one of them negated: orthogonal in every bin.
                float[] reversed = new float[TAPS];
                for (int lag = 0; lag < TAPS; lag++) {
                    reversed[lag] = (1 - 2 * m) * filters.taps(1 - m, 0)[TAPS - 1 - lag];
                }
                float[] direction = convolveLiterally(reversed, noise(TAPS + 1, 50 + trial));
                along += dot(change[m], direction);
                slope += (fit(m, direction, 0.1f) - fit(m, direction, -0.1f)) / 0.2;
            }
            ratios[trial] = along / slope;
            assertThat(ratios[trial]).isNegative().isCloseTo(ratios[0], withinPercentage(2));
        }
    }

    private double fit(int m, float[] direction, float step) {
        float[] rest = residual(m, sources), more = convolve(sources[0], direction);
        for (int i = 0; i < LENGTH; i++) {
            rest[i] -= step * more[i];
        }
        return dot(rest, rest) / 2;
    }
}
