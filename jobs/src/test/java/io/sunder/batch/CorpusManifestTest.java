package io.sunder.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import io.sunder.audio.Journal;
import io.sunder.batch.runner.LocalStorage;
import io.sunder.batch.runner.ManifestRow;
import io.sunder.io.label.Utterance;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kaldi's and lhotse's manifests, and labels for a whole corpus, as rows. JSON is written with ' for ". */
class CorpusManifestTest {
    private static final String TWO_FILES = "{'id':'m','sources':[{'type':'file','channels':[0,1],'source':'a.wav'},"
            + "{'type':'file','channels':[2,3],'source':'b.wav'}]}";

    @TempDir
    Path root;

    private final Journal said = new Journal();

    @BeforeEach
    void writeSounds() throws IOException {
        for (String name : List.of("a.wav", "b.wav", "my take.wav")) {
            Files.createFile(root.resolve(name));
        }
    }

    /** A gzipped file gets a member for each line, as when files are joined. */
    private String write(String name, String... lines) throws IOException {
        Path file = Files.write(root.resolve(name), new byte[0]);
        for (String line : lines) {
            try (OutputStream plain = Files.newOutputStream(file, StandardOpenOption.APPEND);
                    OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(plain) : plain) {
                out.write((line.replace('\'', '"') + "\n").getBytes(UTF_8));
            }
        }
        return file.toString();
    }

    private List<ManifestRow> rows(Object manifest, String... labels) throws IOException {
        Problems problems = new Problems(manifest.toString());
        ManifestFiles files = ManifestFiles.read(
                new LocalStorage(), manifest.toString(), Arrays.stream(labels).findFirst(), problems, said);
        List<ManifestRow> rows = Manifest.rows(new LocalStorage(), files, Recipe.auto(), problems);
        problems.refuseIfAny();
        files.labels().check(said);
        return rows;
    }

    private void assertRefused(String words, Object manifest, String... labels) {
        assertThatThrownBy(() -> rows(manifest, labels))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(root.toString(), words)
                .hasMessageNotContaining("CSV");
    }

    private static List<String> files(ManifestRow row) {
        return row.mixture().stream()
                .map(it -> Path.of(it).getFileName().toString())
                .toList();
    }

    private static Utterance turn(String id, String speaker, double start, double end) {
        return Utterance.of(speaker, start, end).named(id, speaker);
    }

    private static String supervision(String id, String recording, double start, String speaker) {
        return "{'id':'%s','recording_id':'%s','start':%s,'duration':2,'speaker':'%s'}"
                .formatted(id, recording, start, speaker);
    }

    private static String cut(double start, String channel, String supervisions) {
        return "{'id':'c','start':%s,'duration':9,'channel':%s,'supervisions':[%s],'recording':%s,'type':'MultiCut'}"
                .formatted(start, channel, supervisions, TWO_FILES);
    }

    private static String rttm(String recording, int start) {
        return "SPEAKER " + recording + " 1 " + start + " 1 <NA> <NA> A <NA> <NA>";
    }

    @Test
    void aKaldiFolderGivesEachRecordingItsFilesAndTurns() throws IOException {
        write("wav.scp", "007 my take.wav", "1e3\ta.wav  b.wav\r");
        write("segments", "u2 1e3 3 -1 1", "", "u1 007 0.5 2", "u3 007 4 4");
        write("utt2spk", "u1 Zo\u00eb", "u2 Zoe\u0308", "u3 B");
        write("text", "u1 two  words", "u2");
        List<ManifestRow> rows = rows(root);
        assertThat(rows).map(ManifestRow::id).containsExactly("007", "1e3");
        assertThat(rows)
                .map(CorpusManifestTest::files)
                .containsExactly(List.of("my take.wav"), List.of("a.wav", "b.wav"));
        assertThat(rows.get(0).entry().turns())
                .containsExactly(turn("u1", "Zo\u00eb", 0.5, 2).saying("two  words"));
        assertThat(rows.get(1).entry().turns()).containsExactly(turn("u2", "Zo\u00eb", 3, Double.POSITIVE_INFINITY));
        assertThat(said.warnings()).singleElement().asString().contains("'u3'", "left out");
        assertThat(rows(root.resolve("wav.scp")).get(1).call())
                .isEqualTo(rows.get(1).call());
    }

    @Test
    void kaldisStandInsForSpeakersGuideNothing() throws IOException {
        write("wav.scp", "m a.wav");
        write("segments", "u1 m 0 1", "u2 m 1 2");
        assertThat(rows(root).get(0).entry().namesSpeakers()).isFalse();
        write("utt2spk", "u1 u1", "u2 m");
        assertThat(rows(root).get(0).entry().namesSpeakers()).isFalse();
        write("utt2spk", "u1 A", "u2 m");
        assertThat(rows(root).get(0).entry().namesSpeakers()).isTrue();
    }

    @Test
    void aFaultyKaldiFolderIsRefused() throws IOException {
        assertRefused("without wav.scp", root);
        for (String command : List.of("sox a.wav -t wav - |", "cat a.wav|  ", "| cat a.wav")) {
            write("wav.scp", "m " + command);
            assertRefused("row 1 (m): wav.scp gives a command", root);
        }
        write("wav.scp", "m all.ark:17");
        assertRefused("wav-copy", root);
        write("wav.scp", "m a.wav", "m b.wav");
        assertRefused("row 1 has the same id", root);
        write("wav.scp", "m a.wav gone.wav");
        assertRefused("gone.wav does not exist", root);
        write("wav.scp", "m a.wav");
        write("segments");
        assertRefused("segments is empty", root);
        write("segments", "u1 m 0 1", "u2 m 1");
        assertRefused("segments, line 2", root);
        write("segments", "u1 m 0 1", "u1 m 1 2");
        assertRefused("'u1' comes twice", root);
        write("segments", "u1 m 0 1", "u2 m 1 2");
        write("utt2spk", "u1 A");
        assertRefused("utt2spk lacks 'u2'", root);
    }

    @Test
    void lhotsesManifestsAreReadInEveryForm() throws IOException {
        String first = supervision("u1", "m", 1, "A"), second = supervision("u2", "m", 4.5, "B");
        second = second.replace("}", ",'custom':{'score':NaN}}");
        List<ManifestRow> rows = rows(write("r.jsonl", TWO_FILES), write("s", first, second));
        assertThat(files(rows.get(0))).containsExactly("a.wav", "b.wav");
        assertThat(rows.get(0).channels()).isEmpty();
        assertThat(rows.get(0).entry().turns()).containsExactly(turn("u1", "A", 1, 3), turn("u2", "B", 4.5, 6.5));
        assertThat(rows(write("r.gz", "\uFEFF" + TWO_FILES), write("s.gz", first, second))
                        .get(0)
                        .call())
                .isEqualTo(rows.get(0).call());
        assertThat(rows(write("r.json", "[" + TWO_FILES + "]"), write("s.json.gz", "[", first + ",", second, "]"))
                        .get(0)
                        .call())
                .isEqualTo(rows.get(0).call());
    }

    @Test
    void theCutsOfARecordingBecomeOneRowInItsOwnTimes() throws IOException {
        List<ManifestRow> rows = rows(write(
                "cuts",
                cut(10, "[1,2]", supervision("u1", "m", 8, "A")),
                cut(19, "[1,2]", supervision("u1", "m", -1, "A") + "," + supervision("u2", "m", 0.1, "B"))));
        assertThat(rows).hasSize(1);
        assertThat(rows.get(0).channels()).containsExactly(1, 2);
        assertThat(rows.get(0).entry().turns()).containsExactly(turn("u1", "A", 18, 20), turn("u2", "B", 19.1, 21.1));
        assertThat(files(rows(write("cuts", cut(0, "[2,3]", ""))).get(0))).containsExactly("b.wav");
        assertThat(files(rows(write("cuts", cut(0, "3", ""))).get(0))).containsExactly("a.wav", "b.wav");
    }

    @Test
    void whatOnlyLhotseCouldLoadIsRefused() throws IOException {
        assertRefused("is a command", write("r", TWO_FILES.replace("'file'", "'command'")));
        assertRefused("is a command", write("r", cut(0, "[0,1]", "").replace("'file'", "'command'")));
        assertRefused(
                "is a command", write("r", TWO_FILES.replace("'file'", "'url'").replace("a.wav", "pipe:cat a")));
        assertRefused("type 'memory'", write("r", TWO_FILES.replace("'file'", "'memory'")));
        assertRefused("changes its sound", write("r", TWO_FILES.replace("}]}", "}],'transforms':[{'name':'Speed'}]}")));
        assertRefused("line 1: this cut is mixed", write("r", "{'id':'c','tracks':[],'type':'MixedCut'}"));
        assertRefused("lack channels", write("r", cut(0, "[0,9]", "")));
    }

    @Test
    void faultyJsonLabelsGetAdviceThatFitsThem() throws IOException {
        String recordings = write("r", TWO_FILES), good = supervision("u1", "m", 1, "A");
        assertRefused("line 1: this is a supervision", write("s", good));
        assertRefused("this is a recording", recordings, recordings);
        assertRefused("not a supervision", recordings, write("s", "{'segments':[{'start':0,'end':1}]}"));
        assertRefused("line 2: 'start' is 'soon'", recordings, write("s", good, good.replace("1.0", "'soon'")));
        assertRefused("at line 2", recordings, write("s", good, "{'id' 3}"));
        assertRefused("'u1' twice", recordings, write("s", good, good));
        assertRefused("none for 'm'", recordings, write("s", supervision("u1", "other", 1, "A")));
        Path cutShort = Path.of(write("s.gz", good));
        Files.write(cutShort, Arrays.copyOf(Files.readAllBytes(cutShort), 40));
        assertRefused("is truncated", recordings, cutShort.toString());
    }

    @Test
    void labelsPastTheLimitAreRefusedUnread() throws IOException {
        String endless = "\n".repeat(2_000_000);
        assertRefused("over 2000000 lines", write("r", TWO_FILES), write("s.gz", "{'broken'", endless));
        assertRefused("over 2000000 lines", write("r", TWO_FILES), write("s.gz", rttm("m", 0), endless));
    }

    @Test
    void oneRttmServesEachRowThatHasNoCueOfItsOwn() throws IOException {
        String manifest =
                write("all.csv", "id,mixture,sources", "team call,a.wav,", "x,b.wav,", "y,a.wav,", "z,a.wav,2");
        String[] lines = {rttm("team_call", 1), rttm("team_call", 2), rttm("b", 3), rttm("a", 4)};
        List<ManifestRow> rows = rows(manifest, write("all.gz", lines));
        assertThat(rows)
                .map(row -> row.entry().turns().stream().map(Utterance::start).toList())
                .containsExactly(List.of(1.0, 2.0), List.of(3.0), List.of(), List.of());
        assertThat(said.warnings()).hasSize(2).anyMatch(it -> it.contains("no turns for 'y'"));
        lines[2] = rttm("b", 5);
        List<ManifestRow> edited = rows(manifest, write("all.gz", lines));
        assertThat(edited.get(0).call()).isEqualTo(rows.get(0).call());
        assertThat(edited.get(1).call()).isNotEqualTo(rows.get(1).call());
    }

    @Test
    void anyRecordingsIdGetsAFolderOfItsOwnInsideTheOutput() throws IOException {
        List<String> ids = List.of("../up", "a/b", "a:b", "a_b", ".sunder", "summary.csv", "CON", "x".repeat(300));
        write("wav.scp", ids.stream().map(id -> id + " a.wav").toArray(String[]::new));
        List<ManifestRow> rows = rows(root);
        assertThat(rows).map(row -> row.entry().recording()).isEqualTo(ids);
        assertThat(rows).map(ManifestRow::id).doesNotHaveDuplicates().allMatch(id -> id.matches("\\w[-.\\w]{0,60}"));
    }
}
