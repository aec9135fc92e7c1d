package io.sunder.run.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BestChannelTest {
    /** Takes for each channel its level in each of three seconds. */
    private static Audio noise(double[]... levels) {
        Random random = new Random(1);
        float[][] samples = new float[levels.length][3000];
        for (int c = 0; c < levels.length; c++) {
            for (int i = 0; i < 3000; i++) {
                samples[c][i] = (float) (levels[c][i / 1000] * random.nextGaussian());
            }
        }
        return Audio.of(1000, samples);
    }

    @Test
    void followsATalkerWhoMovesAndIsNotMisledByGainOrADeadChannel() {
        double[] dead = {0, 0, 0};
        Audio talker = noise(dead, new double[] {1, 0.5, 0.1}, new double[] {5, 10, 1});
        BestChannel best = new BestChannel(List.of(talker));
        assertThat(List.of(best.of(talker, 0, 1000), best.of(talker, 1000, 1000)))
                .containsExactly(1, 2);
    }

    @Test
    void avoidsTheChannelOfWhoeverTalksAtTheSameTime() {
        Audio talker = noise(new double[] {1, 1, 0}, new double[] {0.7, 0.7, 0});
        Audio other = noise(new double[] {0, 1, 0}, new double[] {0, 0.2, 0});
        BestChannel best = new BestChannel(List.of(talker, other));
        assertThat(List.of(best.of(talker, 0, 1000), best.of(talker, 1000, 1000)))
                .containsExactly(0, 1);
    }
}
