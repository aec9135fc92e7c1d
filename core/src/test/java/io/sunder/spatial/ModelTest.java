package io.sunder.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.exec.Workers;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ModelTest {
    private static final int RATE = 1000;
    private static final int LEAD = 10;

    @Test
    void imagesAreTheLiteralConvolutionAndFiltersComeBack() {
        float[][] taps = {Signals.noise(LEAD + 30, 1), Signals.noise(LEAD + 30, 2)};
        float[] source = Signals.noise(1234, 3);
        TrainingAudio digest =
                new TrainingAudio(new float[][] {Signals.noise(1234, 4), Signals.noise(1234, 5)}, RATE, 1);
        Plan plan = new Plan(0, 64, 0.0305, 0.9, 1, 0);
        Model model = new Model(
                digest, new InitialSource[] {new InitialSource(taps, LEAD, source)}, plan, 64, Workers.SERIAL);
        for (int m = 0; m < taps.length; m++) {
            float[] literal = Arrays.copyOfRange(Signals.convolveLiterally(source, taps[m]), LEAD, LEAD + 1234);
            assertThat(Signals.snr(literal, model.images(m)[0])).isGreaterThan(100);
            assertThat(Signals.snr(taps[m], model.filters()[0].taps()[m])).isGreaterThan(100);
        }
    }
}
