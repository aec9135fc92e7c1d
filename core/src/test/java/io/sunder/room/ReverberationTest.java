package io.sunder.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.audio.Audio;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReverberationTest {
    private static final int RATE = 16_000;

    private static Audio decay(double rt60, double seconds, double floorDb) {
        Random random = new Random(1);
        float[] taps = new float[(int) (seconds * RATE)];
        for (int t = 0; t < taps.length; t++) {
            double envelope = Math.pow(1000, -t / (rt60 * RATE));
            taps[t] = (float) (envelope * random.nextGaussian() + Math.pow(10, floorDb / 20) * random.nextGaussian());
        }
        return Audio.of(RATE, Arrays.copyOf(taps, taps.length + 1000));
    }

    @ParameterizedTest
    @CsvSource({"0.1,0.2,-200", "1,1,-200", "0.5,0.3,-200", "0.4,2,-60", "0.4,2,-35"})
    void readsAKnownDecayThroughNoiseAndCuts(double rt60, double seconds, double floorDb) {
        assertThat(Reverberation.rt60(decay(rt60, seconds, floorDb)).orElseThrow())
                .isCloseTo(rt60, withinPercentage(6));
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 500, 800})
    void aLullAfterTheDirectSoundIsNotTheEnd(int lull) {
        float[] taps = decay(0.4, 1, -45).channel(0);
        Arrays.fill(taps, 0, lull, 0);
        taps[0] = 10;
        assertThat(Reverberation.rt60(Audio.of(RATE, taps)).orElseThrow()).isCloseTo(0.4, withinPercentage(15));
    }

    @Test
    void saysWhenThereIsNoDecayToRead() {
        assertThat(Reverberation.rt60(Audio.of(RATE, new float[] {0, 1, 0}))).hasValue(0);
        assertThat(Reverberation.rt60(Audio.of(RATE, new float[9]))).isEmpty();
        assertThat(Reverberation.rt60(decay(0.3, 1, 0))).isEmpty();
        assertThat(Reverberation.rt60(decay(2, 0.1, -200))).isEmpty();
    }
}
