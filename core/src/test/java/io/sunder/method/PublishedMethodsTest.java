package io.sunder.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.dsp.Convolution;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PublishedMethodsTest {
    private static final SyntheticScene REVERBERANT = SyntheticScene.of(2, 3, 1, 800, 1),
            DRY = SyntheticScene.of(2, 3, 1, 24, 1);
    private static final SyntheticScene SHORT = SyntheticScene.of(2, 3, 0.2, 100, 2);

    static Stream<String> names() {
        return Methods.all().stream().map(Method::name).filter(name -> !name.equals("auto"));
    }

    /** Reads "name setting=value ...". */
    private static Separator separator(String call) {
        String[] words = call.split(" ", -1);
        Separator separator = Separators.named(words[0]).withThreads(1);
        for (int i = 1; i < words.length; i++) {
            String[] pair = words[i].split("=", 2);
            separator = separator.with(pair[0], pair[1]);
        }
        return separator;
    }

    private static Separator brief(String name) {
        return separator(name.equals("duet") ? name : name + " iterations=3");
    }

    @ParameterizedTest
    @CsvSource({
        "duet,true,9.8",
        "l1-min,true,10.8",
        "n-lasso,true,10.6",
        "n-elasso,true,8.1",
        "fr-scm,true,13.4",
        "w-lasso,false,7.3",
        "w-elasso,false,7.9",
        "wg-lasso,false,8.7",
        "hybrid,false,7.7",
        "hybrid-wg,false,10.2",
        "hybrid-wg preset=music,false,6.3",
        "ctf-lasso,false,5.3",
        "ctf-lasso window=64 overlap=4 ctf=flat,false,7.7",
        "ctf-lasso solver=nesterov lipschitz=power iterations=90,false,5",
        "ctf-em,false,6.6",
        "vem iterations=20,false,10"
    })
    void reachesItsQualityBound(String call, boolean dry, double decibels) {
        assertThat(score(call, dry ? DRY : REVERBERANT)).as(call).isGreaterThan(decibels);
    }

    @Test
    void theEmImprovesOnItsStartInEqualFrames() {
        String start = "ctf-lasso window=64 overlap=4 lambda=1e-4";
        assertThat(score("ctf-em ctf=flat fixed-filters=true", REVERBERANT))
                .isGreaterThan(score(start, REVERBERANT) + 2)
                .isGreaterThan(score(start + " ctf=flat", REVERBERANT) + 0.5);
    }

    private static double score(String call, SyntheticScene scene) {
        return scene.snr(separator(call).separate(scene.mixture(), scene.filters()));
    }

    @ParameterizedTest
    @MethodSource("names")
    void doesNotDependOnThreads(String name) {
        Separation one = brief(name).separate(SHORT.mixture(), SHORT.filters());
        Separation three = brief(name).withThreads(3).separate(SHORT.mixture(), SHORT.filters());
        assertThat(three.tracks().get(2).channel(0))
                .isEqualTo(one.tracks().get(2).channel(0));
    }

    @ParameterizedTest
    @MethodSource("names")
    void staysFiniteOnDegenerateInput(String name) {
        Audio click = Audio.of(SyntheticScene.RATE, new float[] {1}, new float[] {1});
        // Two sources that cannot be told apart, through filters that pass nothing at DC.
        Audio difference = Audio.of(SyntheticScene.RATE, new float[] {1, -1}, new float[] {1, -1});
        float[] constant = new float[900];
        Arrays.fill(constant, 0.5f);
        SyntheticScene single = SyntheticScene.of(1, 2, 0.15, 30, 5), tall = SyntheticScene.of(3, 1, 0.15, 30, 5);
        List<Separation> results = List.of(
                brief(name).separate(click, Filters.of(List.of("a"), List.of(click))),
                brief(name)
                        .separate(
                                Audio.of(SyntheticScene.RATE, constant, constant),
                                Filters.of(List.of("a", "b"), List.of(difference, difference))),
                brief(name).separate(single.mixture(), single.filters()),
                brief(name).withImages(true).separate(tall.mixture(), tall.filters()));
        for (Separation result : results) {
            float[] track = result.tracks().get(0).channel(0);
            assertThat(Signals.dot(track, track)).isFinite();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "w-lasso solver=ista no-continuation=true,-1",
        "ctf-lasso solver=ista no-continuation=true,-1",
        "ctf-em,1",
        "vem,-1"
    })
    void theHistoryOfAMonotoneMethodIsMonotone(String call, int direction) {
        List<double[]> histories = new ArrayList<>();
        Listener listener = new Listener() {
            @Override
            public void history(String quantity, double[] values) {
                histories.add(
                        Arrays.stream(values).map(value -> direction * value).toArray());
            }
        };
        separator(call + " iterations=8 history=true")
                .withListener(listener)
                .separate(SHORT.mixture(), SHORT.filters());
        assertThat(histories).hasSize(1);
        assertThat(histories.get(0)).hasSizeGreaterThanOrEqualTo(8).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void theLayersAddUpToTheSourceAndTheTransientOneTakesTheClicks() {
        float[] tone = new float[4000], clicks = new float[4000], both = new float[4000];
        for (int i = 0; i < both.length; i++) {
            tone[i] = (float) (0.1 * Math.sin(0.4 * i));
            clicks[i] = i % 900 == 450 ? 1 : 0;
            both[i] = tone[i] + clicks[i];
        }
        SyntheticScene scene = SyntheticScene.of(
                new float[][] {both}, SyntheticScene.of(2, 1, 0.1, 30, 1).filters());
        Separation result = separator("hybrid layers=true").separate(scene.mixture(), scene.filters());
        float[] tonal = result.track("s0-tonal").channel(0),
                transients = result.track("s0-transient").channel(0);
        assertThat(Signals.snr(tone, tonal)).isGreaterThan(15);
        assertThat(Signals.snr(clicks, transients)).isGreaterThan(8);
        for (int i = 0; i < both.length; i++) {
            both[i] = tonal[i] + transients[i];
        }
        assertThat(Signals.snr(result.track("s0").channel(0), both)).isGreaterThan(100);
    }

    @Test
    void covariancesCanComeFromImages() {
        List<Audio> images = new ArrayList<>();
        for (int n = 0; n < 3; n++) {
            images.add(Audio.of(
                    SyntheticScene.RATE,
                    Convolution.full(DRY.sources()[n], DRY.filters().response(n).channels())));
        }
        Separation result = separator("fr-scm covariance=images")
                .withImages(true)
                .separate(DRY.mixture(), Filters.of(DRY.filters().names(), images));
        float[] truth = Arrays.copyOf(images.get(1).channel(1), DRY.mixture().length());
        assertThat(Signals.snr(truth, result.track("s1").channel(1))).isGreaterThan(12.5);
    }

    @ParameterizedTest
    @CsvSource({
        "duet active=2,at most 1",
        "wg-lasso neighbourhood=4,odd",
        "hybrid-wg transient-neighbourhood=2,odd",
        "w-lasso overlap=3,power of two",
        "n-lasso lipschitz=power,admm does not use",
        "wg-lasso history=true,does not use",
        "ctf-em window=1 overlap=16,cannot hold"
    })
    void refusesSettingsThatCannotWork(String call, String cause) {
        assertThatThrownBy(() -> separator(call).separate(REVERBERANT.mixture(), REVERBERANT.filters()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
