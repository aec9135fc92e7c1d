package io.sunder.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoloLearningTest {
    private final SpyListener ears = new SpyListener();
    private final Separator auto = Separators.auto().withThreads(1).withListener(ears);

    /** Three voices take a turn each, and then talk together for 3 s. */
    private static Talk turns(double turn) {
        float[][] voices = Talk.voices(3, 3 * turn + 3, 1);
        for (int n = 0; n < 3; n++) {
            Talk.silence(voices[n], 0, n * turn);
            Talk.silence(voices[n], (n + 1) * turn, 3 * turn);
        }
        return Talk.inRoom(2, voices);
    }

    /** Labels them as a diarisation would, with the overlap. */
    private static Solos labels(double turn, String... names) {
        Solos.Builder labels = Solos.builder();
        for (int n = 0; n < 3; n++) {
            labels.add(names[n], n * turn, (n + 1) * turn).add(names[n], 3 * turn, 3 * turn + 3);
        }
        return labels.build();
    }

    @ParameterizedTest
    @CsvSource({"4.5,0", "1,3"})
    void tracksAreTheImagesAndAddUp(double turn, int warnings) {
        Talk talk = turns(turn);
        Audio mixture = talk.mixture();
        // A setting of the exact model asks for that one. These synthetic voices would pass for notes.
        Separation result = auto.with("keep-filters", true)
                .with("prior", "speech-1")
                .separate(mixture, labels(turn, "Ann", "residual", "Cy"));
        assertThat(result.names()).containsExactly("Ann", "residual", "Cy");
        assertThat(talk.worst(result, 3 * turn, 3 * turn + 3)).isGreaterThan(10);
        assertThat(Talk.closure(mixture, result)).isGreaterThan(100);
        assertThat(ears.warnings).hasSize(warnings);
    }

    @Test
    void theResidualIsKeptApartOnRequest() {
        Audio mixture = turns(1).mixture();
        Separation result = auto.with("effort", "fast").withResidual(true).separate(mixture, labels(1, "a", "b", "c"));
        assertThat(result.names()).containsExactly("a", "b", "c", "residual");
        assertThat(Talk.closure(mixture, result)).isGreaterThan(100);
    }

    @ParameterizedTest
    @CsvSource({
        "7,9,The span 7-9 s of 'Bo' lies outside",
        "0.2,0.8,'Bo' is never alone",
        "1,1.3,'Bo' sounds alone for only 0.30 s",
        "4,5,'Bo' sounds alone for only 0.00 s"
    })
    void unusableLabelsAreRefusedByName(double start, double end, String reason) {
        Audio mixture = turns(1).mixture();
        for (float[] channel : mixture.channels()) {
            Talk.silence(channel, 4, 5);
        }
        Solos solos = Solos.builder()
                .add("Ann", 0, 1)
                .add("Ann", 2, 3)
                .add("Bo", start, end)
                .build();
        assertThatThrownBy(() -> auto.separate(mixture, solos))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aSpanOfHoursIsReadInAFixedAmount() {
        long[] read = {0};
        Recording day = new Recording() {
            @Override
            public int sampleRate() {
                return 1000;
            }

            @Override
            public int channelCount() {
                return 1;
            }

            @Override
            public long frames() {
                return 86_400_000;
            }

            @Override
            public Audio read(long start, int count) {
                read[0] += count;
                return Audio.of(1000, start < 40_000_000 ? new float[count] : Signals.noise(count, start));
            }
        };
        List<float[][]> passages =
                Passages.of(day, Solos.builder().add("a", 0, 86_400).build(), 0, 100, 9000);
        assertThat(passages.stream().mapToInt(passage -> passage[0].length).sum())
                .isBetween(9000, 12_000);
        assertThat(read[0]).isLessThan(40_000);
    }
}
