package io.sunder.wideband;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.exec.Workers;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class JointModelTest {
    private static final int RATE = 1000;
    private static final int LEAD = 10;

    @Test
    void imagesAreTheLiteralConvolutionAndFiltersComeBack() {
        float[][] taps = {Signals.noise(LEAD + 30, 1), Signals.noise(LEAD + 30, 2)};
        float[] source = Signals.noise(1234, 3);
        float[][] mixture = {Signals.noise(1234, 4), Signals.noise(1234, 5)};
        JointModel model = new JointModel(mixture, RATE, 1, LEAD, 30, 64, Workers.SERIAL);
        model.set(0, source, taps, LEAD, 0);
        model.whiten(0.9);
        for (int m = 0; m < taps.length; m++) {
            float[] literal = Arrays.copyOfRange(Signals.convolveLiterally(source, taps[m]), LEAD, LEAD + 1234);
            assertThat(Signals.snr(literal, model.images(m)[0])).isGreaterThan(100);
            assertThat(Signals.snr(taps[m], model.filters()[0][m])).isGreaterThan(100);
        }
    }
}
