package io.sunder.separate;

import static io.sunder.testing.SyntheticScene.RATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.Energy;
import io.sunder.method.Method;
import io.sunder.method.Methods;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultyInputTest {
    private static final SyntheticScene SCENE = SyntheticScene.of(3, 3, 3, 600, 7);

    private final SpyListener ears = new SpyListener();
    private final Separator auto = Separators.auto().withThreads(1).withListener(ears);

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 32768})
    void scalingTheInputOnlyScalesTheOutput(double factor) {
        float[] plain =
                auto.separate(SCENE.mixture(), SCENE.filters()).track("s1").channel(0);
        List<String> choices = List.copyOf(ears.choices);
        SyntheticScene scaled = SCENE.changed((m, i, x) -> factor * x);
        float[] track =
                auto.separate(scaled.mixture(), SCENE.filters()).track("s1").channel(0);
        for (int i = 0; i < track.length; i++) {
            track[i] = (float) (track[i] / factor);
        }
        assertThat(Signals.snr(plain, track)).isGreaterThan(70);
        assertThat(ears.choices.subList(choices.size(), ears.choices.size())).isEqualTo(choices);
    }

    @Test
    void whatFollowsADigitalSilenceIsUnharmed() {
        SyntheticScene broken = SCENE.changed((m, i, x) -> i > RATE / 2 && i < 3 * RATE / 2 ? 0 : x);
        Separation result = auto.separate(broken.mixture(), SCENE.filters());
        assertThat(SCENE.snr(result, 3 * RATE / 2, 2 * RATE)).isGreaterThan(15);
        assertThat(SCENE.snr(result, 2 * RATE, 3 * RATE - 600)).isGreaterThan(25);
        float[] during = Arrays.copyOfRange(result.track("s0").channel(0), RATE * 3 / 4, RATE * 5 / 4);
        assertThat(Energy.of(during)).isLessThan(1e-4 * Energy.of(SCENE.sources()[0]));
    }

    @ParameterizedTest
    @CsvSource({"dead,Channel 2 is silent,10", "copy,Channel 2 is a copy of channel 1,10", "clipped,is clipped,8"})
    void aFaultyChannelIsNamedAndDoesLittleHarm(String fault, String warning, double least) {
        double limit = 2.5 * SCENE.level();
        SyntheticScene faulty = SCENE.changed((m, i, x) -> switch (m == 1 ? fault : "") {
            case "dead" -> 0;
            case "copy" -> SCENE.mixture().channel(0)[i];
            case "clipped" -> Math.max(-limit, Math.min(limit, x));
            default -> x;
        });
        assertThat(faulty.snr(auto)).isGreaterThan(least);
        assertThat(ears.warnings).singleElement().asString().contains(warning);
    }

    @Test
    void anOffsetIsRemoved() {
        assertThat(SCENE.changed((m, i, x) -> x + 0.1 * m).snr(auto)).isGreaterThan(Math.min(25, SCENE.snr(auto) - 1));
        assertThat(ears.notes).anyMatch(note -> note.contains("offset"));
    }

    @Test
    void identicalFiltersShareTheirSoundAndLeaveTheRestAlone() {
        Audio twin = SCENE.filters().response(0);
        SyntheticScene scene = SyntheticScene.of(
                SCENE.sources(),
                Filters.of(
                        List.of("a", "b", "c"),
                        List.of(twin, twin, SCENE.filters().response(2))));
        Separation result = auto.separate(scene.mixture(), scene.filters());
        assertThat(ears.warnings).anyMatch(warning -> warning.contains("'a' and 'b' are the same"));
        assertThat(Energy.of(result.track("a")))
                .isLessThan(Energy.of(scene.sources()[0]) + Energy.of(scene.sources()[1]));
        assertThat(Signals.snr(scene.sources()[2], result.track("c").channel(0)))
                .isGreaterThan(15);
    }

    static List<String> methods() {
        return Methods.all().stream().map(Method::name).toList();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void tinyAndSilentClipsGiveFiniteTracksOfTheirLength(String method) {
        Separator separator =
                Separators.named(method).withThreads(1).withResidual(true).withListener(ears);
        for (int length : new int[] {0, 1, 300}) {
            Audio clip = SCENE.mixture().read(5000, length);
            for (Audio track : separator.separate(clip, SCENE.filters()).tracks()) {
                assertThat(track.length()).isEqualTo(length);
                assertThat(Energy.of(track)).isFinite();
            }
        }
        assertThat(ears.warnings).anyMatch(warning -> warning.contains("shorter than the filters"));
        assertThat(separator
                        .separate(Audio.of(RATE, new float[3][2000]), SCENE.filters())
                        .tracks())
                .hasSize(4)
                .allMatch(track -> Energy.of(track) == 0);
    }

    @Test
    void imagesAndResidualAddUpToTheMixture() {
        SyntheticScene scene = SCENE.from(4000);
        Separation result = auto.withImages(true).withResidual(true).separate(scene.mixture(), scene.filters());
        assertThat(result.names()).containsExactly("s0", "s1", "s2", "residual");
        assertThat(Energy.of(result.track("residual"))).isLessThan(1e-3 * Energy.of(scene.mixture()));
        for (int i = 0; i < scene.mixture().length(); i += 7) {
            float sum = 0;
            for (Audio track : result.tracks()) {
                sum += track.channel(2)[i];
            }
            assertThat(sum).isCloseTo(scene.mixture().channel(2)[i], within(1e-6f));
        }
    }

    @Test
    void wrongCallsAreRefusedWithTheRemedy() {
        refused(() -> auto.separate(Audio.of(RATE, new float[2][99]), SCENE.filters()), "2 channels", "has 3");
        refused(() -> auto.separate(Audio.of(44_100, new float[3][99]), SCENE.filters()), "44100", "resample");
        refused(() -> SCENE.changed((m, i, x) -> i == 9 ? Double.NaN : x).snr(auto), "not finite", "export");
        refused(() -> Separators.named("magic"), "magic", "w-lasso");
        refused(() -> auto.separate(Audio.of(500, new float[2][9000]), 2), "The mixture", "500 Hz");
        refused(() -> SCENE.snr(auto.with("seed", 1)), "seed", "leave it out");
        refused(() -> auto.with("lambda", 1), "lambda", "effort");
        refused(() -> auto.with("effort", "most"), "most", "fast, normal, best");
        refused(() -> filters(1, 2, RATE, 9, 0), "'0' is silent", "measure");
        refused(() -> filters(33, 2, RATE, 9, 1), "33 sources", "32");
        refused(() -> filters(1, 65, RATE, 9, 1), "65 channels", "64");
        refused(() -> filters(1, 2, 768_000, 9, 1), "768000", "384000");
        refused(() -> filters(1, 1, RATE, 21 * RATE, 1), "21 s", "20 s");
    }

    private static void filters(int sources, int microphones, int rate, int length, float firstTap) {
        float[][] taps = new float[microphones][length];
        taps[0][0] = firstTap;
        List<String> names =
                IntStream.range(0, sources).mapToObj(Integer::toString).toList();
        Filters.of(names, names.stream().map(name -> Audio.of(rate, taps)).toList());
    }

    private static void refused(Runnable call, String... words) {
        assertThatThrownBy(call::run).isInstanceOf(InputException.class).hasMessageContainingAll(words);
    }
}
