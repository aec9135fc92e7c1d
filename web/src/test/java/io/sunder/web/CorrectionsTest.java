package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Solos;
import io.sunder.io.LabelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CorrectionsTest {
    private static final Optional<Solos> FOUND =
            Optional.of(Solos.builder().add("a", 0, 10).add("b", 8, 20).build());

    @Test
    void aMarkTakesItsPassageFromTheOthersUnlessTheyStay() {
        assertThat(TurnEdits.marked(FOUND, "c", 5, 9, true))
                .contains(Solos.builder()
                        .add("a", 0, 5)
                        .add("a", 9, 10)
                        .add("b", 9, 20)
                        .add("c", 5, 9)
                        .build());
        assertThat(TurnEdits.marked(FOUND, "b", 5, 9, false))
                .contains(Solos.builder().add("a", 0, 10).add("b", 5, 20).build());
        assertThat(TurnEdits.marked(FOUND, "", 0, 20, true)).isEmpty();
    }

    @Test
    void aNewNameNeedsNoNewSeparationButAMergeDoes() {
        for (Corrections told : List.of(Corrections.NONE, Corrections.NONE.withLabels(FOUND))) {
            Corrections renamed = told.rename("a", "x", List.of("a", "b")).rename("x", "Ann", List.of("a", "b"));
            assertThat(renamed.names()).isEqualTo(Map.of("a", "Ann"));
            assertThat(renamed.separatesAs(told)).isTrue();
            Corrections merged = renamed.withLabels(
                    FOUND.map(turns -> TurnEdits.merged(TurnEdits.renamed(turns, renamed::nameOf), "b", "Ann")));
            assertThat(merged.labels())
                    .contains(Solos.builder().add("Ann", 0, 20).build());
            assertThat(merged.separatesAs(told)).isFalse();
        }
    }

    @Test
    void aMergeKeepsWhereVoicesSoundAtOnceButNotTheEndlessTurnOfASpareLane() {
        Solos.Builder voices = Solos.builder().add("a", 1, 10).add("b", 8, 20).add("c", 18, 30);
        assertThat(TurnEdits.merged(voices.build(), "c", "a"))
                .isEqualTo(Solos.builder()
                        .add("a", 1, 10)
                        .add("a", 18, 30)
                        .add("b", 8, 20)
                        .build());
        Solos three = voices.build(), four = voices.add("spare", 0, 31).build();
        assertThat(TurnEdits.merged(four, "spare", "b")).isEqualTo(three);
        assertThat(TurnEdits.merged(four, "b", "spare"))
                .isEqualTo(TurnEdits.renamed(three, name -> name.replace("b", "spare")));
    }

    @Test
    void aTypedNameComesBackFromALabelFileAsItIsShown(@TempDir Path folder) throws IOException {
        for (String typed : List.of(
                "Zoe\u0308", " Ann\u00A0", "\uFEFFAnn", "\"Ann\"", "a,b;c", "#1", "1.5", "A\u2028B", "O'Hara\\")) {
            Solos marked = Solos.builder()
                    .add(Editing.checked(typed), 0, 1)
                    .add("other", 1, 2)
                    .build();
            Path file = Files.writeString(folder.resolve("labels.txt"), LabelFiles.toAudacity(marked));
            assertThat(LabelFiles.read(file)).as(typed).isEqualTo(marked);
        }
    }

    @Test
    void adviceNamesNoSettingThatThePageLacks() {
        assertThat(Stream.of(
                                "If they are in step, use the setting keep-timing.",
                                "pick with FilterReader.withPositions or FilterReader.withAngle.",
                                "name them with FilterReader.withAxes, such as source,mic,tap.")
                        .map(PageWords::in))
                .allMatch(advice -> advice.matches("[\\w, ]+ the command 'sunder separate'\\."));
        assertThat(PageWords.in("The first is used (FilterReader.withPositions 3 picks it)."))
                .isEqualTo("The first is used.");
    }

    @Test
    void theCommandKeepsNamesAsText() {
        Corrections told = Corrections.NONE.withCount(2).withNames(Map.of("source-1", "it's $(x)"));
        SaveOrder order = new SaveOrder(Path.of("out"), SaveOrder.Kind.IMAGES, false, false);
        assertThat(order.command(List.of(new GivenFile(Path.of("copy"), "-a b.wav")), told, false))
                .isEqualTo(
                        "sunder separate './-a b.wav' --sources 2 --residual --name source-1 'it'\\''s $(x)' -o out");
    }
}
