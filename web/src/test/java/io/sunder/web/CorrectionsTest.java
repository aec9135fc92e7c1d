package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Solos;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CorrectionsTest {
    private static final Optional<Solos> FOUND =
            Optional.of(Solos.builder().add("a", 0, 10).add("b", 8, 20).build());

    @Test
    void aMarkTakesItsPassageFromTheOthersUnlessTheyStay() {
        assertThat(Corrections.NONE.mark("c", 5, 9, true, FOUND).labels())
                .contains(Solos.builder()
                        .add("a", 0, 5)
                        .add("a", 9, 10)
                        .add("b", 9, 20)
                        .add("c", 5, 9)
                        .build());
        assertThat(Corrections.NONE.mark("b", 5, 9, false, FOUND).labels())
                .contains(Solos.builder().add("a", 0, 10).add("b", 5, 20).build());
        assertThat(Corrections.NONE.mark("", 0, 20, true, FOUND).labels()).isEmpty();
    }

    @Test
    void aNewNameNeedsNoNewSeparationButAMergeDoes() {
        for (Corrections told : List.of(Corrections.NONE, Corrections.NONE.withLabels(FOUND))) {
            Corrections renamed = told.rename("a", "x", List.of("a", "b")).rename("x", "Ann", List.of("a", "b"));
            assertThat(renamed.names()).isEqualTo(Map.of("a", "Ann"));
            assertThat(renamed.separatesAs(told)).isTrue();
            Corrections merged = renamed.merge("b", "Ann", FOUND);
            assertThat(merged.labels())
                    .contains(Solos.builder().add("Ann", 0, 20).build());
            assertThat(merged.separatesAs(told)).isFalse();
        }
    }

    @Test
    void theCommandKeepsNamesAsText() {
        Corrections told = Corrections.NONE.withCount(2).withNames(Map.of("source-1", "it's $(x)"));
        SaveOrder order = new SaveOrder(Path.of("out"), SaveOrder.Kind.IMAGES, false, false, false);
        assertThat(order.command(List.of(new GivenFile(Path.of("copy"), "-a b.wav")), told))
                .isEqualTo(
                        "sunder separate './-a b.wav' --sources 2 --residual --name source-1 'it'\\''s $(x)' -o out");
    }
}
