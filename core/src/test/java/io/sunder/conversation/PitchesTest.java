package io.sunder.conversation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PitchesTest {
    /** A buzz with a vibrato, in syllables. */
    private static float[] histogram(double hertz, int rate) {
        float[][] buzz = new float[2][2 * rate];
        double phase = 0;
        for (int i = 0; i < 2 * rate; i++) {
            phase += 2 * Math.PI * hertz / rate * (1 + 0.03 * Math.sin(9.0 * i / rate));
            for (int h = 1; h <= 12; h++) {
                buzz[0][i] += (float) (Math.sin(h * phase) / h * Math.pow(Math.sin(12.0 * i / rate), 2));
            }
        }
        Rows.scaled(buzz[1], 0.5f, buzz[0]);
        float[] sum = new float[Pitches.CLASSES];
        for (Segmenter.Segment segment : new OnsetAnalysis(buzz, rate, Workers.SERIAL).ofSample(15, Workers.SERIAL)) {
            Rows.addScaled(sum, 1, segment.pitches());
        }
        return sum;
    }

    @ParameterizedTest
    @ValueSource(doubles = {85, 120, 210})
    void aVoiceIsLikeItselfAtAnyRateAndUnlikeOneAFifthHigher(double hertz) {
        float[] voice = histogram(hertz, 8000);
        assertThat(Pitches.likeness(voice, histogram(hertz, 22_050))).isGreaterThan(0.9);
        assertThat(Pitches.likeness(voice, histogram(1.5 * hertz, 8000))).isLessThan(0.3);
    }
}
