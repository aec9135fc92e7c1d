package io.sunder.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.exec.Job;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExcerptSelectorTest {
    private static final int SECONDS = 96;

    @ParameterizedTest
    @ValueSource(ints = {2, 46, 90})
    void keepsTheOnlyMomentOfARareSource(int start) {
        float[][] voices = Talk.voices(3, SECONDS, start);
        Talk.silence(voices[2], 0, start);
        Talk.silence(voices[2], start + 2, SECONDS);
        Audio mixture = Talk.inRoom(2, voices).mixture();
        TrainingAudio digest = ExcerptSelector.of(mixture, Job.QUIET);
        assertThat(digest.seconds()).isBetween(20.0, 24.0);
        float[] moment = mixture.read((start + 1L) * Talk.RATE, 64).channel(0), kept = digest.samples()[0];
        double likeness = 0;
        for (int at = 0; at + moment.length <= kept.length; at++) {
            float[] piece = Arrays.copyOfRange(kept, at, at + moment.length);
            double norms = Signals.dot(piece, piece) * Signals.dot(moment, moment) + Double.MIN_NORMAL;
            likeness = Math.max(likeness, Signals.dot(piece, moment) / Math.sqrt(norms));
        }
        assertThat(likeness).isGreaterThan(0.9999);
    }
}
