package io.sunder.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class WpeTest {
    private static final int RATE = SyntheticScene.RATE;

    private final float[] voice = SyntheticScene.of(1, 1, 6, 1, 3).sources()[0];

    private float[] withEchoes(int... delays) {
        float[] heard = voice.clone(), echo = voice.clone();
        Rows.scale(echo, 0.4);
        Arrays.stream(delays).forEach(delay -> Rows.addAt(heard, delay, echo));
        return heard;
    }

    @Test
    void lateEchoesGo() {
        float[][] image = {withEchoes(640, 900), withEchoes(700, 1024), withEchoes(768, 830)};
        assertThat(Signals.snr(voice, new Wpe(RATE).dry(image, 0, Workers.SERIAL)))
                .isGreaterThan(Signals.snr(voice, image[0]) + 6);
    }

    @Test
    void silenceStaysSilent() {
        assertThat(new Wpe(RATE).dry(new float[2][RATE], 1, Workers.SERIAL)).containsOnly(0);
    }
}
