package io.sunder.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.score.BssEval;
import io.sunder.score.Score;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SceneTest {
    private final Filters filters = Filters.of(List.of("a", "b"), List.of(mono(1, 2), mono(0, -1)));

    private static Audio mono(float... samples) {
        return Audio.of(8000, samples);
    }

    @Test
    void mixesByConvolutionFromTimeZero() {
        List<Audio> sources = List.of(mono(1, 0, 3), mono(5));
        Scene scene = Scene.of(filters, sources);
        assertThat(scene.mixture().channel(0)).containsExactly(new float[] {1, -3, 3, 6}, within(1e-5f));
        assertThat(scene.sources().get(1).channel(0)).containsExactly(5, 0, 0, 0);
        assertThat(Scene.of(filters.withLead(1), sources).mixture().channel(0))
                .containsExactly(new float[] {-3, 3, 6}, within(1e-5f));
    }

    @Test
    void noiseHasItsLevelAndFollowsItsSeed() {
        float[] level = new float[20_000];
        Arrays.fill(level, 0.1f);
        Scene clean = Scene.of(filters, List.of(mono(level), mono(1)));
        Audio noisy = clean.withNoise(17, 1).mixture();
        assertThat(BssEval.sources()
                        .evaluate(List.of(clean.mixture()), List.of(noisy))
                        .mean(Score::snr))
                .hasValueCloseTo(17.0, within(0.1));
        assertThat(clean.withNoise(17, 1).mixture().channel(0)).isEqualTo(noisy.channel(0));
        assertThat(clean.withNoise(17, 2).mixture().channel(0)).isNotEqualTo(noisy.channel(0));
    }
}
