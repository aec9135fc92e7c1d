package io.sunder.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.io.file.InputFile;
import io.sunder.io.label.LabelReader;
import io.sunder.io.label.Recordings;
import io.sunder.io.label.Spans;
import io.sunder.io.label.Utterance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Label files as diarisers and corpora have them, for a recording of 16 s. */
class DiarisationTest {
    private static final Solos EXPECTED =
            Solos.builder().add("A", 0, 5).add("B", 5, 10).build();

    @TempDir
    Path folder;

    private final Remarks remarks = new Remarks();

    private Solos read(byte[] content, String... audio) throws IOException {
        remarks.warnings.clear();
        Files.deleteIfExists(folder.resolve("labels"));
        Path file = Files.write(folder.resolve("labels"), content);
        return LabelFiles.read(file, Stream.of(audio).map(Path::of).toList(), 16, remarks);
    }

    private Solos read(String text, String audio) throws IOException {
        return read(text.getBytes(UTF_8), audio);
    }

    private void assertRefused(String text, String audio, String words) {
        assertThatThrownBy(() -> read(text, audio), text)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("labels", words);
    }

    private static String turn(String recording, double start, double lasts, String who) {
        return "SPEAKER " + recording + " 1 " + start + " " + lasts + " <NA> <NA> " + who + " <NA> <NA>\n";
    }

    private static String turns(String recording) {
        return turn(recording, 0, 5, "A") + turn(recording, 5, 5, "B");
    }

    @Test
    void aNameIsOneHoweverItWasTypedOrEncoded() throws IOException {
        String name = "Zo\u00eb O'Li-Wu";
        Solos one = Solos.builder().add(name, 0, 5).add(name, 6, 9).build();
        for (String other : List.of(
                name.replace(" ", "\u00a0"),
                name.replace(" ", "\u202f"),
                name.replace("\u00eb", "e\u0308"),
                name.replace("Z", "\uff3a"),
                name.replace("'", "\u2019"),
                name.replace("-", "\u2011"),
                name.replace("W", "W\u00ad"),
                "\u200e" + name + "\u200b")) {
            assertThat(read("0\t5\t" + name + "\n6\t9\t" + other, "m.wav"))
                    .as(other)
                    .isEqualTo(one);
            assertThat(read(turn("m", 0, 5, name) + turn("m", 6, 3, other), "m.wav"))
                    .isEqualTo(one);
            assertThat(Spans.parse(List.of(name + "=0-5", other + "=6-9"))).isEqualTo(one);
            Solos two = Solos.builder().add(name, 0, 5).add(other, 6, 9).build();
            assertThat(read(LabelFiles.toAudacity(two), "m.wav").names()).hasSize(2);
            assertThat(read(LabelFiles.toRttm(two, "m"), "m.wav").names()).hasSize(2);
        }
    }

    @Test
    void aRowsIdPicksTheRecordingWhereItsFilesNameDoesNot() throws IOException {
        Path file = Files.writeString(folder.resolve("all"), turn("monday", 0, 5, "A") + turn("friday", 1, 5, "B"));
        Recordings friday = new Recordings(List.of(Path.of("s2/mixture.wav")), "friday");
        assertThat(LabelReader.read(InputFile.open(file), friday, remarks)).containsExactly(Utterance.of("B", 1, 6));
    }

    @Test
    void jsonIsNotTakenForATable() throws IOException {
        for (String json : List.of("{\"start\": 0, \"end\": 5}", "\uFEFF[\n {\"start\": 0}]", "[[0, 5, \"A\"]]")) {
            assertRefused(json, "m.wav", "is JSON");
        }
        assertThat(read("[Take 1]\nstart,end,name\n0,5,A\n5,10,B", "m.wav")).isEqualTo(EXPECTED);
    }

    @Test
    void aRecordingsNameMayHoldSpacesAndNumbers() throws IOException {
        for (String name : List.of("team call", "take 2", "2024 05 17 10 30", "a 1 2.5 3 b", "<NA>")) {
            assertThat(read(turns(name), "m.wav")).as(name).isEqualTo(EXPECTED);
            assertThat(remarks.warnings).isEmpty();
        }
    }

    @Test
    void ofSeveralRecordingsTheOneNamedAsTheAudioIsTaken() throws IOException {
        for (List<String> names : List.of(
                List.of("m.wav", "m", "m2"),
                List.of("m.wav", "m.wav", "m.flac"),
                List.of("m.flac", "C:\\audio\\M.WAV", "C:\\audio\\N.WAV"),
                List.of("team call.wav", "team call", "team"),
                List.of("team call.wav", "team_call", "call"),
                List.of("v1.2.wav", "v1.2", "v1"),
                List.of("day2/mix.wav", "corpus/day2/mix.wav", "corpus/day1/mix.wav"),
                List.of("day2/mix.wav", "day2", "day1"),
                List.of("ES2004a.Array1-01.wav", "ES2004a", "ES2004"),
                List.of("S02_U01.CH1.wav", "S02", "S09"))) {
            String own = names.get(1);
            String other = names.get(2);
            String rows = "O,1,3,C\nM,0,5,A\nO,2,4,A\nM,5,10,B\n"
                    .replace("O,", other + ",")
                    .replace("\nM,", "\n" + own + ",");
            for (String text : List.of(
                    turn(other, 2, 5, "C") + turns(own) + turns(other),
                    "filename,start,end,speaker\n" + rows,
                    "recording_id,onset,offset,event_label\n" + rows)) {
                assertThat(read(text, names.get(0))).as(text).isEqualTo(EXPECTED);
                assertThat(remarks.warnings).singleElement().asString().contains("several recordings", own);
            }
        }
        assertThat(read("start,end,speaker,Datei\n1,3,C,n\n0,5,A,m\n5,10,B,m\n", "m.wav"))
                .isEqualTo(EXPECTED);
        assertThat(read("n.wav\t1\t3\tC\nm.wav\t0\t5\tA\nm.wav\t5\t10\tB\n", "m.wav"))
                .isEqualTo(EXPECTED);
        assertThat(read("file,start,end,speaker\nx,0,5,A\nx,5,10,B\n", "m.wav")).isEqualTo(EXPECTED);
    }

    @Test
    void whereTheRecordingIsInDoubtTheUserIsAsked() {
        assertRefused(turns("a") + turns("b"), "m.wav", "'a', 'b', and none is named as 'm.wav'");
        assertRefused(turns("take") + turns("take-1"), "take-2.wav", "none is named");
        assertRefused(turns("a/m.wav") + turns("b/m.wav"), "c/m.wav", "each could be");
        assertRefused("Datei,start,end,name\na.wav,0,5,A\nb.wav,5,10,B\n", "m.wav", "none is named");
        assertRefused("file,start,end,name\nm.wav,0,5,A\n,5,10,B\n", "m.wav", "in some rows only");
    }

    @Test
    void numberedSpeakersAreFoundInEitherPlaceOrAskedFor() throws IOException {
        Solos numbered = Solos.builder().add("1", 2.5, 4.5).add("2", 6, 9).build();
        for (String text : List.of(
                "1,2.5,4.5\n2,6,9\n", "1 2.5 4.5\n2 6 9\n", "1;0:02,5;0:04,5\n2;0:06;0:09", "2.5,4.5,1\n6,9,2\n")) {
            assertThat(read(text, "m.wav")).as(text).isEqualTo(numbered);
        }
        assertThat(read("0,5,1\n5,10,2\n", "m.wav").names()).containsExactly("1", "2");
        assertThat(read("1,0,5\n2,5,10\n", "m.wav").names()).containsExactly("1", "2");
        assertThat(read("1,2,4\nB,6,9\n", "m.wav").names()).containsExactly("1", "B");
        assertThat(read("1.000000\t2.000000\t4\n2.000000\t6.000000\t9\n", "m.wav")
                        .names())
                .containsExactly("4", "9");
        assertRefused("1,2,4\n2,6,9\n", "m.wav", "which is the speaker");
        assertRefused("1,2.5,2.0\n2,6.5,3.0\n", "m.wav", "which is the speaker");
    }

    @Test
    void slipsAreLeftOutWithAWarning() throws IOException {
        for (Map.Entry<String, String> slip : Map.of(
                        turn("m", 3, -0.5, "A"),
                        "line 3: 'A' cannot sound from 3 to 2.5 s",
                        turn("m", 12, -0.01, "C"),
                        "end before they start",
                        turn("m", -0.02, 1, "A"),
                        "starts before the recording",
                        turn("m", 16, 0.4, "A"),
                        "after the recording's end",
                        turn("m", 17, 0.4, "C"),
                        "after the recording's end",
                        turn("m", 12, 0.3, "C"),
                        "'C' sounds for only 0.30 s",
                        turn("m", 1, 0.9, "C") + turn("m", 11, 0.15, "C"),
                        "'C' sounds for only 1.05 s")
                .entrySet()) {
            assertThat(read(turns("m") + slip.getKey(), "m.wav"))
                    .as(slip.getKey())
                    .isEqualTo(EXPECTED);
            assertThat(remarks.warnings).singleElement().asString().contains(slip.getValue());
        }
    }

    @Test
    void whatIsTooLargeForASlipIsNotHidden() throws IOException {
        for (String turn :
                List.of(turn("m", 100, 1, "C"), turn("m", 17, 5, "C"), turn("m", 1, 3, "C"), turn("m", 12, 0.6, "C"))) {
            assertThat(read(turns("m") + turn, "m.wav").names()).as(turn).containsExactly("A", "B", "C");
        }
        assertRefused("0,5,A\n2,6,B\n7,3,A\n", "m.wav", "'duration'");
    }

    @Test
    void aStrayByteLeavesTheRestOfUtf8AsItIs() throws IOException {
        String zoe = new String("Zoë".getBytes(UTF_8), ISO_8859_1);
        for (String text : List.of(
                "# caf\351\n0,5,Z\n5,10,B\n",
                "\357\273\2770,5,Z\n\377\n5,10,B\n",
                "0,5,Z\n5,10,B\n\303",
                "0,5,Z\n5,10,B\n\0",
                "start,end,name,notes\n0,5,Z,it\222s\n5,10,B\n")) {
            assertThat(read(text.replace("Z", zoe).getBytes(ISO_8859_1), "m.wav")
                            .names())
                    .containsExactly("Zoë", "B");
            assertThat(remarks.warnings).singleElement().asString().contains("stray byte");
        }
        assertThat(read(("0,5," + zoe + "\n5,10,Zoë\n").getBytes(ISO_8859_1), "m.wav")
                        .names())
                .containsExactly("Zoë");
    }

    @Test
    void longFilesAreReadAcrossPagesUpToTheLimit() throws IOException {
        StringBuilder text = new StringBuilder("start,end,name,notes\r\n");
        Solos.Builder expected = Solos.builder();
        for (int row = 0; row < 9000; row++) {
            String name = row % 2 == 0 ? "歌𠀀" : "Zoë";
            text.append(2 * row)
                    .append(',')
                    .append(2 * row + 1)
                    .append(',')
                    .append(name)
                    .append(",\"a\r\nb\"\r\n");
            expected.add(name, 2 * row, 2 * row + 1);
        }
        assertThat(read(text.toString(), "m.wav")).isEqualTo(expected.build());
        assertThat(remarks.warnings).isEmpty();
        assertRefused(text + "x,1,a\r\n", "m.wav", "line 18002: 'x' is not a time");
        assertRefused("0\t1\ta\n".repeat(1_000_001), "m.wav", "the limit is 1000000");
        assertRefused("0,1," + "a".repeat(1_100_000), "m.wav", "a line of over a million");
    }
}
