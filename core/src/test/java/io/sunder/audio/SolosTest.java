package io.sunder.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolosTest {
    @Test
    void spansAreSortedAndJoined() {
        Solos solos = Solos.builder()
                .add("b", 5, 6)
                .add("a", 0, 1)
                .add("b", 2, 3.5)
                .add("b", 3.5, 4)
                .build();
        assertThat(solos).hasToString("Solos[b=[2-4 s, 5-6 s], a=[0-1 s]]");
    }

    @Test
    void aSourceIsAloneExactlyWhereOnlyItSounds() {
        Random random = new Random(1);
        for (int trial = 0; trial < 100; trial++) {
            Solos.Builder builder = Solos.builder();
            boolean[][] sounds = new boolean[3][40];
            for (int i = 0; i < 9; i++) {
                int start = random.nextInt(30);
                int end = start + 1 + random.nextInt(9);
                builder.add("source " + i % 3, start, end);
                Arrays.fill(sounds[i % 3], start, end, true);
            }
            Solos solos = builder.build();
            for (int n = 0; n < 3; n++) {
                List<Solos.Span> alone = solos.alone(n);
                for (int t = 0; t < 40; t++) {
                    double middle = t + 0.5;
                    assertThat(alone.stream().anyMatch(span -> span.start() < middle && middle < span.end()))
                            .isEqualTo(sounds[n][t] && !sounds[(n + 1) % 3][t] && !sounds[(n + 2) % 3][t]);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"-1,2", "2,2", "3,2", "NaN,2", "0,Infinity"})
    void impossibleTimesAreRefusedByName(double start, double end) {
        assertThatThrownBy(() -> Solos.builder().add("Ann", start, end))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'Ann'");
    }

    @Test
    void spansNeedNamesAndASetNeedsSpans() {
        assertThatThrownBy(() -> Solos.builder().add(" ", 0, 1)).hasMessageContaining("no name");
        assertThatThrownBy(() -> Solos.builder().build()).hasMessageContaining("0 sources");
    }
}
