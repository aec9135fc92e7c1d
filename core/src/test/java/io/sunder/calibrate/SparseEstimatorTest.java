package io.sunder.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.score.FilterSnr;
import io.sunder.separate.Separators;
import io.sunder.testing.SyntheticScene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseEstimatorTest {
    private static final float[][] VOICES = SyntheticScene.of(1, 3, 4, 16, 1).sources();
    private static final Solos ALONE = Solos.builder().add("s0", 0, 4).build();
    private final SparseEstimator estimator = SparseEstimator.create().with("taps", 64);

    /** Starts with a 1 at the first microphone, and has {@code count} weaker taps in all within 30. */
    private static Audio echoes(int count, long seed) {
        Random random = new Random(seed * 7919);
        float[][] taps = new float[2][30];
        int[] places = random.ints(1, 30).distinct().limit(count - 1).toArray();
        taps[0][0] = 1;
        for (int i = 0; i < places.length; i++) {
            taps[1 - i % 2][places[i]] = (0.2f + 0.6f * random.nextFloat()) * (random.nextBoolean() ? 1 : -1);
        }
        return Audio.of(SyntheticScene.RATE, taps);
    }

    private static Audio panned(double angle) {
        return Audio.of(SyntheticScene.RATE, new float[] {1}, new float[] {(float) Math.tan(angle)});
    }

    private static SyntheticScene scene(Audio... responses) {
        Filters filters = Filters.of(List.of("s0", "s1", "s2").subList(0, responses.length), List.of(responses));
        return SyntheticScene.of(Arrays.copyOf(VOICES, responses.length), filters);
    }

    @ParameterizedTest
    @CsvSource({"wideband,search,60", "wideband,l1,60", "time,search,60", "time,l1,60", "narrowband,search,25"})
    void aSoloGivesItsEchoes(String relation, String fit, double least) {
        SyntheticScene scene = scene(echoes(6, 1));
        Filters found = estimator.with("relation", relation).with("fit", fit).estimate(scene.mixture(), ALONE);
        assertThat(FilterSnr.of(scene.filters(), found)).isGreaterThan(least);
    }

    @Test
    void theEigenvectorFindsFiltersThatFillTheirLength() {
        float[][] taps = {{1, 0.3f, -0.5f, 0.2f, 0.4f, 0, 0.1f, 0.6f}, {0.5f, -0.7f, 0, 0.3f, 0.1f, 0.8f, 0, -0.4f}};
        SyntheticScene scene = scene(Audio.of(SyntheticScene.RATE, taps));
        SparseEstimator classic =
                estimator.with("taps", 8).with("relation", "time").with("fit", "eigenvector");
        assertThat(FilterSnr.of(scene.filters(), classic.estimate(scene.mixture(), ALONE)))
                .isGreaterThan(60);
    }

    @Test
    void theOracleUntanglesThreeSourcesAndWidebandBeatsNarrowband() {
        SyntheticScene scene = scene(echoes(8, 1), echoes(8, 2), echoes(8, 3));
        double wide = FilterSnr.of(scene.filters(), estimator.estimateWithOracle(scene.mixture(), scene.filters()));
        SparseEstimator narrow = estimator.with("relation", "narrowband").with("fit", "l1");
        assertThat(wide).isGreaterThan(40);
        assertThat(FilterSnr.of(scene.filters(), narrow.estimateWithOracle(scene.mixture(), scene.filters())))
                .isLessThan(wide - 15);
    }

    @Test
    void blindFiltersSeparateIntoDrySourcesInTimeAndLevel() {
        SyntheticScene scene = scene(panned(-0.4), echoes(6, 2));
        Filters found = estimator.estimate(scene.mixture(), 2);
        assertThat(found.taps(1, 0)[found.lead()]).isCloseTo((float) Math.tan(-0.4), within(0.002f));
        assertThat(scene.snr(Separators.auto().separate(scene.mixture(), found)))
                .isGreaterThan(20);
    }

    @Test
    void twoPannedSourcesAreFound() {
        SyntheticScene scene = scene(panned(0.3), panned(1.2), echoes(4, 3));
        Filters found = estimator.with("frame", 256).estimate(scene.mixture(), 3);
        assertThat(Math.atan(found.taps(1, 0)[found.lead()]) + Math.atan(found.taps(1, 1)[found.lead()]))
                .isCloseTo(1.5, within(0.01));
        assertThat(FilterSnr.of(only(scene.filters(), 2), only(found, 2))).isGreaterThan(25);
    }

    private static Filters only(Filters filters, int source) {
        return Filters.of(List.of("a"), List.of(filters.response(source)));
    }

    @ParameterizedTest
    @CsvSource({"gcc-phat,15", "joint-diagonalisation,12", "l1,20"})
    void everyBlindFitFindsAPureDelay(String fit, double least) {
        SyntheticScene scene = scene(
                panned(0.2), Audio.of(SyntheticScene.RATE, new float[] {1, 0, 0, 0}, new float[] {0, 0, 0, -1.3f}));
        Filters found = estimator.with("fit", fit).estimate(scene.mixture(), 2);
        assertThat(FilterSnr.of(only(scene.filters(), 1), only(found, 1))).isGreaterThan(least);
    }

    @Test
    void warnsOfARoomThatIsNotSparse() {
        List<String> warnings = new ArrayList<>();
        Listener listener = new Listener() {
            @Override
            public void warn(String message) {
                warnings.add(message);
            }
        };
        estimator.withListener(listener).estimate(scene(echoes(6, 1)).mixture(), ALONE);
        assertThat(warnings).isEmpty();
        estimator
                .withListener(listener)
                .estimate(SyntheticScene.of(2, 1, 4, 800, 1).mixture(), ALONE);
        assertThat(warnings).singleElement().asString().contains("'s0'", "not sparse");
    }

    @Test
    void filterSnrForgivesOneShiftAndGainButNotOnePerMicrophone() {
        Filters truth = scene(Audio.of(SyntheticScene.RATE, new float[] {3, 0}, new float[] {0, 1}))
                .filters();
        Audio moved = Audio.of(SyntheticScene.RATE, new float[] {0, -6, 0}, new float[] {0, 0, -2});
        Audio skewed = Audio.of(SyntheticScene.RATE, new float[] {3, 0}, new float[] {0, 0});
        assertThat(FilterSnr.of(truth, scene(moved).filters())).isEqualTo(100);
        assertThat(FilterSnr.of(truth, scene(skewed).filters())).isCloseTo(10, within(1e-9));
    }

    @Test
    void refusesWhatItCannotUse() {
        Audio mixture = scene(echoes(4, 1)).mixture();
        assertThatThrownBy(() -> estimator.estimate(Audio.of(SyntheticScene.RATE, VOICES), 2))
                .hasMessageContaining("has 3");
        assertThatThrownBy(() -> estimator.estimate(Audio.of(SyntheticScene.RATE, new float[2][9000]), 2))
                .hasMessageContaining("silent");
        assertThatThrownBy(() -> estimator.estimate(
                        mixture, Solos.builder().add("late", 5, 6).build()))
                .hasMessageContaining("'late' lies outside");
        assertThatThrownBy(() -> estimator.estimate(
                        mixture, Solos.builder().add("a", 0, 2).add("b", 1, 2).build()))
                .hasMessageContaining("'b' never sounds alone");
        assertThatThrownBy(() -> estimator.with("relation", "time").estimate(mixture, 2))
                .hasMessageContaining("solo");
        assertThatThrownBy(() -> estimator.with("no-debias", true).estimate(mixture, 2))
                .hasMessageContaining("does nothing");
        assertThatThrownBy(() -> estimator.with("tap", 1)).hasMessageContaining("taps, non-zero");
    }
}
