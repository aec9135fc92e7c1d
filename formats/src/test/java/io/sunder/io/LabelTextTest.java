package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Solos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LabelTextTest {
    @TempDir
    Path folder;

    private Solos read(String text) throws IOException {
        return LabelFiles.read(Files.writeString(folder.resolve("turns"), text), new Remarks());
    }

    @Test
    void turnsAreWrittenAsOtherProgramsExpect() {
        Solos turns =
                Solos.builder().add("Al", 61.25, 62).add("Bo Li", 0.1, 2.3).build();
        assertThat(LabelFiles.toAudacity(turns)).isEqualTo("0.100000\t2.300000\tBo Li\n61.250000\t62.000000\tAl\n");
        assertThat(LabelFiles.toRttm(turns, "team call")).isEqualTo("""
                SPEAKER team_call 1 0.100 2.200 Bo+Li <NA> Bo_Li <NA> <NA>
                SPEAKER team_call 1 61.250 0.750 <NA> <NA> Al <NA> <NA>
                """);
    }

    @Test
    void anyNamesReadBack() throws IOException {
        List<String> parts = List.of(
                "a", "a b", "a_b", "a  b", "\"", ",", ";", "|", "#", "1", "2.5", "<NA>", "é", "歌", "%", "+", "\\", "=");
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            Solos.Builder builder = Solos.builder();
            for (int turn = 0; turn < 1 + trial % 6; turn++) {
                List<String> name = random.ints(1 + random.nextInt(3), 0, parts.size())
                        .mapToObj(parts::get)
                        .toList();
                builder.add(String.join("", name), turn, turn + (1 + random.nextInt(16)) / 8.0);
            }
            Solos turns = builder.build();
            assertThat(read(LabelFiles.toAudacity(turns))).isEqualTo(turns);
            String rttm = LabelFiles.toRttm(turns, turns.names().get(0));
            assertThat(read(rttm)).isEqualTo(turns);
            assertThat(rttm.lines()).allMatch(line -> line.split("\\s+", -1).length == 10);
        }
    }

    @Test
    void namesThatWouldBreakALineStayApartAndNoTurnVanishes() throws IOException {
        Solos turns = Solos.builder()
                .add("a\tb", 0, 1e-9)
                .add("a\r\nb", 1, 2)
                .add("a b", 2, 3)
                .add("a_b", 3, 4)
                .build();
        for (String text : List.of(LabelFiles.toAudacity(turns), LabelFiles.toRttm(turns, "\n"))) {
            assertThat(read(text).names()).containsExactly("a b-2", "a b-3", "a b", "a_b");
        }
    }
}
