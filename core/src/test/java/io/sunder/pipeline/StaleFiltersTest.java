package io.sunder.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.exec.Job;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import io.sunder.wideband.FilterDrift;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StaleFiltersTest {
    private final SpyListener listener = new SpyListener();
    private final Separator auto =
            Separators.auto().withThreads(1).withListener(listener).with("prior", "garrote");

    /** Returns the scene as it is heard in warmer air, with the filters from before. */
    private static SyntheticScene warmed(SyntheticScene scene, double speed) {
        Filters old = scene.filters();
        Filters now = Filters.of(
                old.names(),
                IntStream.range(0, old.sourceCount())
                        .mapToObj(n -> Audio.of(
                                old.sampleRate(),
                                Resampler.hasten(old.response(n).channels(), speed, 0)))
                        .toList());
        return new SyntheticScene(
                scene.sources(), old, SyntheticScene.of(scene.sources(), now).mixture());
    }

    @ParameterizedTest
    @CsvSource({"2,1", "2,2", "2,3", "2,4", "4,3", "8,2"})
    void findsWarmthAndGainsAndNoneThatAreNotThere(int microphones, int sources) {
        Random random = new Random(microphones * 31L + sources);
        SyntheticScene scene = SyntheticScene.of(microphones, sources, 6, 1500, sources);
        FilterDrift none = FilterDrift.of(scene.mixture(), scene.filters(), Job.QUIET);
        assertThat(none.speed()).isEqualTo(1);
        assertThat(none.gains()[1] / none.gains()[0]).isCloseTo(1, within(0.08));
        assertThat(none.mismatch()).isLessThan(0.01);

        double speed = 1 + random.nextDouble(0.001, 0.015) * (sources % 2 * 2 - 1), gain = random.nextDouble(0.2, 0.7);
        SyntheticScene stale = warmed(scene, speed).changed((m, i, x) -> m == 1 ? gain * x : x);
        FilterDrift drift = FilterDrift.of(stale.mixture(), stale.filters(), Job.QUIET);
        assertThat(drift.speed()).isCloseTo(speed, within(3e-4));
        assertThat(drift.gains()[1] / drift.gains()[0] / gain).isCloseTo(1, within(0.08));
    }

    @ParameterizedTest
    @CsvSource({"3,0", "4,0", "3,300", "4,300"})
    void findsNoWarmthInARoomWithoutEchoes(int sources, int apart) {
        SyntheticScene scene = SyntheticScene.of(2, sources, 5, 10, sources);
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < sources; n++) {
            float[] pulse = {1};
            responses.add(Audio.of(
                    SyntheticScene.RATE,
                    Resampler.delay(pulse, 40 + n * apart, 1000),
                    Resampler.delay(pulse, 39.2 + n * (apart + 0.5), 1000)));
        }
        SyntheticScene dry =
                SyntheticScene.of(scene.sources(), Filters.of(scene.filters().names(), responses));
        assertThat(FilterDrift.of(dry.mixture(), dry.filters(), Job.QUIET).speed())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"2,1", "2,2", "2,3", "4,4", "4,5", "4,6"})
    void steadyTonesAreNotTakenForWarmthOrForErrors(int microphones, int seed) {
        SyntheticScene voices = SyntheticScene.of(microphones, 3, 3, 1500, seed);
        float[][] tones = new float[3][];
        Arrays.setAll(tones, n -> Signals.notes(voices.mixture().length(), Integer.MAX_VALUE, 3L * seed + n));
        Random random = new Random(seed);
        SyntheticScene scene =
                SyntheticScene.of(tones, voices.filters()).changed((m, i, x) -> x + 1e-3 * random.nextGaussian());
        scene.snr(auto);
        assertThat(listener.notes).isEmpty();
    }

    @Test
    void aToneAmongVoicesIsNotTakenForWarmth() {
        for (int seed = 10; seed < 15; seed++) {
            SyntheticScene voices = SyntheticScene.of(2, 3, 3, 1500, seed);
            float[][] sources = voices.sources().clone();
            double pitch = new Random(seed * 7919L).nextDouble(0.15, 0.7);
            for (int i = 0; i < sources[0].length; i++) {
                sources[0][i] = (float) (0.06 * Math.sin(pitch * i));
            }
            SyntheticScene scene = SyntheticScene.of(sources, voices.filters());
            assertThat(FilterDrift.of(scene.mixture(), scene.filters(), Job.QUIET)
                            .speed())
                    .isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.2", "5"})
    void aChangedGainCostsNothingAndStaysInTheImages(double gain) {
        SyntheticScene scene = SyntheticScene.of(2, 3, 5, 1500, 2);
        SyntheticScene turned = scene.changed((m, i, sample) -> m == 1 ? gain * sample : sample);
        assertThat(turned.snr(auto)).isGreaterThan(scene.snr(auto) - 1);
        Audio rest = auto.withResidual(true)
                .separate(turned.mixture(), scene.filters())
                .track("residual");
        assertThat(Energy.of(rest)).isLessThan(0.01 * Energy.of(turned.mixture()));
    }

    @Test
    void separatesAsWellAfterAChangeOfWarmthAndGain() {
        SyntheticScene scene = SyntheticScene.of(2, 3, 5, 1500, 2);
        double clean = scene.snr(auto);
        assertThat(listener.notes).isEmpty();
        SyntheticScene stale = warmed(scene, 1.0035).changed((m, i, x) -> m == 1 ? 2 * x : x);
        assertThat(stale.snr(auto.with("keep-filters", true))).isLessThan(clean - 6);
        assertThat(stale.snr(auto)).isGreaterThan(clean - 1.5);
        assertThat(listener.notes)
                .anyMatch(note -> note.matches(".* (1\\.[89]|2\\.[012]) degrees warmer.*"))
                .anyMatch(note -> note.contains("Channel 2") && note.contains("higher"));
    }

    @Test
    void learnsFiltersAgainWhoseTailsNoLongerHold() {
        Random random = new Random(1);
        SyntheticScene stale = SyntheticScene.of(2, 2, 8, 1200, 4)
                .withTaps((m, i, tap) -> i < 30 ? tap : tap * (0.8 + 0.6 * random.nextGaussian()));
        assertThat(stale.snr(auto)).isGreaterThan(stale.snr(auto.with("keep-filters", true)) + 2);
        assertThat(listener.warnings).anyMatch(warning -> warning.contains("learnt again"));
    }

    @Test
    void warnsOfSmallErrorsWhereThereIsAMicrophoneForEachSource() {
        Random random = new Random(1);
        SyntheticScene wrong =
                SyntheticScene.of(4, 2, 6, 600, 3).withTaps((m, i, tap) -> tap * (1 + 0.1 * random.nextGaussian()));
        assertThat(wrong.snr(auto)).isGreaterThan(14);
        assertThat(listener.warnings).singleElement().asString().containsPattern("errors are only (19|2[0-5]) dB down");
    }
}
