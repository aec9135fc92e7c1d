package io.sunder.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.exec.Job;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BssEvalTest {
    private static final int RATE = 8000;
    private static final int LENGTH = 32_000;
    private final float[] a = noise(1);
    private final float[] b = noise(2);
    private final float[] c = noise(3);
    private final float[] silence = new float[LENGTH];

    /** Coloured, and silent at the end so that a delay loses nothing. */
    private static float[] noise(int seed) {
        Random random = new Random(seed);
        float[] samples = new float[LENGTH];
        for (int t = 1; t < LENGTH - 600; t++) {
            samples[t] = 0.5f * samples[t - 1] + (float) random.nextGaussian();
        }
        return samples;
    }

    private static float[] plus(float[] base, double gain, float[] other, int delay) {
        float[] sum = base.clone();
        for (int t = delay; t < sum.length; t++) {
            sum[t] += (float) (gain * other[t - delay]);
        }
        return sum;
    }

    private static List<Audio> mono(float[]... tracks) {
        return Arrays.stream(tracks).map(track -> Audio.of(RATE, track)).toList();
    }

    private static double product(float[] x, float[] y, int lag) {
        double sum = 0;
        for (int t = Math.max(0, -lag); t < Math.min(x.length, y.length - lag); t++) {
            sum += (double) x[t] * y[t + lag];
        }
        return sum;
    }

    @Test
    void projectionEqualsDenseCholeskyOfLiteralProducts() {
        float[][] x = {a, plus(b, 0.7, a, 3), plus(plus(c, 1, a, 100), 0.4, b, 600), Arrays.copyOf(b, 5000)};
        int size = 2 * Correlations.LAGS;
        double[][] lags = new double[4][size];
        for (int pair = 0; pair < 4; pair++) {
            for (int lag = 0; lag < size; lag++) {
                lags[pair][lag] = product(x[pair / 2], x[pair % 2], lag - size / 2);
            }
        }
        // The estimate is the last row of the factor, which holds its coordinates in the references' span.
        double[][] factor = new double[size + 1][size];
        for (int i = 0; i <= size; i++) {
            for (int j = 0; j <= Math.min(i, size - 1); j++) {
                double sum =
                        i == size ? product(x[j % 2], x[2], j / 2) : lags[i % 2 * 2 + j % 2][size / 2 + i / 2 - j / 2];
                for (int k = 0; k < j; k++) {
                    sum -= factor[i][k] * factor[j][k];
                }
                factor[i][j] = i == j ? Math.sqrt(sum) : sum / factor[j][j];
            }
        }
        double literal = Arrays.stream(factor[size]).map(v -> v * v).sum();
        Correlations fast = new Correlations(List.<Recording>copyOf(mono(x)), 0, LENGTH, Job.QUIET);
        assertThat(Projection.energies(fast, new int[] {0, 1}, new int[] {2})[0] / literal)
                .isCloseTo(1, within(1e-10));
    }

    @Test
    void tellsFilteringInterferenceAndArtifactsApart() {
        float[] estimate = plus(plus(plus(silence, -1, a, 511), 0.1, b, 40), 0.01, c, 0);
        Score score = BssEval.sources()
                .evaluate(mono(a, b), mono(estimate, b))
                .sources()
                .get(0);
        assertThat(score.sir()).isCloseTo(20, within(0.3));
        assertThat(score.sar()).isCloseTo(40, within(0.4));
        assertThat(score.sdr()).isCloseTo(20, within(0.3));
        assertThat(score.siSdr()).isLessThan(-20);
    }

    @Test
    void imagesCountGainAsSpatialDistortion() {
        List<Audio> truth = List.of(Audio.of(RATE, a, a), Audio.of(RATE, b, c));
        float[] louder = plus(a, 0.1, a, 0);
        Score score = BssEval.images()
                .evaluate(truth, List.of(Audio.of(RATE, louder, louder), truth.get(1)))
                .sources()
                .get(0);
        assertThat(new double[] {score.sdr(), score.isr(), score.sir(), score.sar(), score.siSdr()})
                .containsExactly(new double[] {20, 20, 100, 100, 100}, within(0.01));
    }

    @Test
    void findsThePermutationWhateverTheThreads() {
        List<Audio> estimates = mono(plus(b, 0.3, a, 0), plus(c, 0.3, b, 0), plus(a, 0.3, c, 0));
        BssEval permuting = BssEval.sources().withPermutation(true);
        Scores one = permuting.withThreads(1).evaluate(mono(a, b, c), estimates);
        Scores three = permuting.withThreads(3).evaluate(mono(a, b, c), estimates);
        assertThat(one.sources()).extracting(Score::estimateIndex).containsExactly(2, 0, 1);
        assertThat(three.mean(Score::sdr)).isEqualTo(one.mean(Score::sdr));
    }

    @Test
    void silenceAndPerfectionHaveStatedScores() {
        Scores scores = BssEval.sources().evaluate(mono(a, silence, b), mono(Arrays.copyOf(a, 40_000), c, silence));
        assertThat(scores.sources()).extracting(Score::sdr).containsExactly(100.0, -100.0, -100.0);
        assertThat(scores.sources()).extracting(Score::referenceIsSilent).containsExactly(false, true, false);
        assertThat(scores.mean(Score::sdr)).hasValue(0);
        assertThat(BssEval.sources().evaluate(mono(silence), mono(a)).mean(Score::sdr))
                .isEmpty();
        assertThat(BssEval.sources().evaluate(mono(a), mono(plus(a, 1, b, 0))).mean(Score::sir))
                .hasValue(100);
    }

    @Test
    void referencesThatSpanLittleStillScore() {
        float[] tone = new float[LENGTH];
        for (int t = 0; t < LENGTH; t++) {
            tone[t] = (float) (Math.sin(0.05 * t) * Math.pow(Math.sin(Math.PI * t / LENGTH), 2));
        }
        float[] estimate = plus(tone, 0.01, a, 0);
        Score score = BssEval.sources()
                .evaluate(mono(tone, tone), mono(estimate, tone))
                .sources()
                .get(0);
        assertThat(score.sdr()).isCloseTo(score.snr(), within(0.1));
    }

    @Test
    void aWindowScoresAsThatExcerptAlone() {
        List<Audio> truth = mono(a, b);
        List<Audio> estimates = mono(plus(a, 0.2, c, 0), plus(b, 0.2, a, 0));
        List<Scores> windows =
                BssEval.sources().withWindow(1.5).evaluate(truth, estimates).windows();
        Scores excerpt = BssEval.sources()
                .evaluate(
                        truth.stream().map(track -> track.read(12_000, 12_000)).toList(),
                        estimates.stream()
                                .map(track -> track.read(12_000, 12_000))
                                .toList());
        assertThat(windows).extracting(Scores::start).containsExactly(0.0, 1.5);
        assertThat(windows.get(1).mean(Score::sdr)).isEqualTo(excerpt.mean(Score::sdr));
    }

    @Test
    void refusesTracksThatCannotBeCompared() {
        BssEval eval = BssEval.sources();
        assertThatThrownBy(() -> eval.evaluate(mono(a, b), mono(a))).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> eval.evaluate(mono(a), List.of(Audio.of(RATE, a, b))))
                .hasMessageContaining("Estimate 1 has 2 channels");
        assertThatThrownBy(() -> eval.evaluate(mono(a), List.of(Audio.of(44_100, a))))
                .hasMessageContaining("44100 Hz");
        assertThatThrownBy(() -> eval.evaluate(mono(a), mono(new float[] {Float.NaN})))
                .hasMessageContaining("Estimate 1 holds samples that are not finite");
        assertThatThrownBy(() -> eval.withWindow(0.01).evaluate(mono(a), mono(a)))
                .hasMessageContaining("0.07 s");
    }
}
