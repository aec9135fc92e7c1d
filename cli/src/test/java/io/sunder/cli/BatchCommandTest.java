package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sunder.io.AudioFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchCommandTest {
    private static final String HEADER = "id,mixture,filters,reference,method\n";
    private static final String FILES = ",scene/mixture.wav,scene/filters/a.wav|scene/filters/b.wav";

    @TempDir
    Path root;

    private SmallScene scene;
    private Path manifest;
    private Path out;

    @BeforeEach
    void writeScene() throws IOException {
        scene = SmallScene.write(root.resolve("scene"), 2, 0.25);
        manifest = root.resolve("corpus.csv");
        out = root.resolve("out");
    }

    private Call batch(String content, Object... flags) throws IOException {
        Files.writeString(manifest, content);
        List<Object> call = new ArrayList<>(List.of("batch", manifest, "-o", out, "--iterations", 3));
        call.addAll(List.of(flags));
        return sunder(call.toArray());
    }

    private List<String> summary() throws IOException {
        return Files.readAllLines(out.resolve("summary.csv"));
    }

    @Test
    void givesTheTracksOfSeparateAndGoesOnPastABadRecording() throws IOException {
        Files.writeString(root.resolve("bad.wav"), "RIFF");
        Call call = batch(HEADER + "bad,bad.wav,scene/filters\none" + FILES + ",scene/sources\n");
        assertThat(call.exit()).isEqualTo(2);
        assertThat(call.err()).contains("row 2 (bad): ", "bad.wav");
        assertThat(summary().get(1)).startsWith("bad,failed,").contains("bad.wav");
        assertThat(summary().get(2)).matches("one,done(,-?[\\d.]+){6},.*");
        sunder("separate", scene.mixture(), "--filters", root.resolve("scene/filters"), "-o", root, "--iterations", 3);
        assertThat(out.resolve("one/b.wav")).hasSameBinaryContentAs(root.resolve("b.wav"));
        assertThat(out.resolve("one").toFile().list()).containsExactlyInAnyOrder("a.wav", "b.wav");
        assertThat(out.resolve("bad")).doesNotExist();
    }

    @Test
    void aRerunRedoesOnlyWhatChanged() throws IOException {
        Path copy = Files.copy(scene.mixture(), root.resolve("copy.wav"));
        String rows = HEADER + "one" + FILES + "\ntwo,copy.wav,scene/filters";
        assertThat(batch(rows).out()).startsWith("2 done, 0 skipped");
        List<String> first = summary();
        assertThat(batch(rows).out()).startsWith("0 done, 2 skipped");
        assertThat(summary()).isEqualTo(first);

        Files.setLastModifiedTime(copy, FileTime.fromMillis(0));
        assertThat(batch(rows).err()).contains("[1/1] two");
        Files.delete(out.resolve("one/a.wav"));
        assertThat(batch(rows).err()).contains("[1/1] one");
        assertThat(batch(rows + ",,w-lasso").err()).contains("[1/1] two");
        assertThat(batch(rows, "--residual").out()).startsWith("2 done");
        assertThat(batch(rows).out()).startsWith("2 done");
        assertThat(out.resolve("one").toFile().list()).containsExactlyInAnyOrder("a.wav", "b.wav");
        assertThat(batch(rows, "--force").out()).startsWith("2 done");
    }

    @Test
    void namesEveryFaultyRowBeforeAnyWork() throws IOException {
        Call call = batch("id,mixture,filters,sources,method\nfine" + FILES + "\nFINE" + FILES + "\n../up" + FILES
                + "\nboth" + FILES + ",2\nnone,scene/mixture.wav\nlost,lost.wav,,2\nmagic" + FILES + ",,magic\n"
                + "half,scene/mixture.wav,,2.5\nwide" + FILES + ",,,x\n" + FILES + "\nsummary.csv" + FILES + "\nblind"
                + FILES + ",,iva");
        assertThat(call.exit()).isEqualTo(2);
        assertThat(call.err())
                .containsSubsequence(
                        "11 problems",
                        "row 3 (FINE): row 2 has the same id",
                        "row 4 (../up): its id",
                        "row 5 (both): it has filters and sources",
                        "row 6 (none): it has none",
                        "row 7 (lost): ",
                        "row 8 (magic): There is no method",
                        "row 9 (half): '2.5'",
                        "row 10: it has more cells",
                        "row 11: it has no id",
                        "row 12 (summary.csv)",
                        "row 13 (blind): Method iva does not use filters");
        assertThat(out).doesNotExist();
    }

    @Test
    void everyOrdinaryFormOfAManifestMeansTheSame() throws IOException {
        assertThat(batch(HEADER + "007" + FILES).out()).startsWith("1 done");
        for (String form : List.of(
                "\uFEFFMy corpus\r\n\r\n ID ;Filters;Mixture\r\n007; scene/filters/a.wav | scene/filters/b.wav ;"
                        + "\"scene/mixture.wav\"\r\n;;\r\n",
                "id\tmixture\tfilters\tspeaker\n007" + FILES.replace(',', '\t') + "\tAda",
                "{\"id\": \"007\", \"mixture\": \"scene/mixture.wav\", \"method\": null,"
                        + " \"filters\": [\"scene/filters/a.wav\", \"scene/filters/b.wav\"]}\n\n",
                "# Made on Monday\n\n// id, mixture\n/* v2 */\n{\"id\": \"007\", \"mixture\": \"scene/mixture.wav\","
                        + " \"filters\": \"scene/filters/a.wav|scene/filters/b.wav\"} # Good\n# {\"id\": \"008\"}")) {
            assertThat(batch(form).out()).as(form).startsWith("0 done, 1 skipped");
        }
        Files.writeString(manifest, HEADER + "007" + FILES, StandardCharsets.UTF_16);
        assertThat(sunder("batch", manifest, "-o", out, "--iterations", 3).out())
                .startsWith("0 done, 1 skipped");
        assertThat(batch("{\"id\": 1}\n{\"id\": ").err()).contains("row 1 (1): it has no mixture", "row 2: it is not");
    }

    @Test
    void aManifestOfRecordingsAloneIsSeparatedBlindly() throws IOException {
        String rows = "id;mixture\none;scene/mixture.wav\n";
        SmallScene.write(scene.folder(), 2, 2);
        assertThat(batch(rows).out()).startsWith("1 done");
        assertThat(batch(rows, "--mono", "--turns").out()).startsWith("1 done");
        assertThat(out.resolve("one").toFile().list())
                .contains("source-1.wav", "residual.wav", "turns.txt", "turns.rttm");
        assertThat(AudioFiles.read(out.resolve("one/source-1.wav")).channelCount())
                .isEqualTo(1);
        assertThat(batch(rows, "--mono", "--turns").out()).startsWith("0 done");
        assertThat(batch(rows, "--dry", "--turns").out()).startsWith("1 done");
    }

    @Test
    void jsonPastAnyLimitIsRefusedWithItsRow() throws IOException {
        for (String value : List.of("[".repeat(200_000), "{\"a\":".repeat(2_000), "1".repeat(5_000))) {
            Call call = batch("{\"id\": " + value + "}");
            assertThat(call.exit()).isEqualTo(2);
            assertThat(call.err()).contains("row 1: it is nested over 1000 deep, or");
        }
    }

    @Test
    void anAccentFindsItsFileHoweverEitherIsEncoded() throws IOException {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "Java cannot name these files");
        Files.copy(scene.mixture(), root.resolve("caf\u00e9.wav"));
        Files.copy(scene.mixture(), root.resolve("the\u0301.wav"));
        assertThat(batch(HEADER + "a,cafe\u0301.wav,scene/filters\nb,th\u00e9.wav,scene/filters")
                        .out())
                .startsWith("2 done");
    }

    @Test
    void shardsShareAFolderAndItsSummary() throws IOException {
        String rows = HEADER + "a" + FILES + "\nb" + FILES + "\nc" + FILES + "\ne" + FILES;
        assertThat(batch(rows, "--shard", "1/2").exit()).isZero();
        assertThat(summary()).anyMatch(row -> row.contains(",pending,")).anyMatch(row -> row.contains(",done,"));
        assertThat(batch(rows, "--shard", "2/2").out()).contains(" 0 skipped");
        assertThat(summary().subList(1, 5)).allMatch(row -> row.contains(",done,"));
        assertThat(batch(rows, "--shard", "0/2").out()).startsWith("0 done");
        assertThat(batch(rows, "--shard", "3/2").exit()).isEqualTo(2);
    }

    @Test
    void otherFilesNeedForceAndInputsAreNeverReplaced() throws IOException {
        Files.writeString(Files.createDirectories(out.resolve("one")).resolve("a.wav"), "mine");
        assertThat(batch(HEADER + "one" + FILES).err()).contains("row 2 (one)", "--force");
        assertThat(out.resolve("one/a.wav")).hasContent("mine");
        assertThat(batch(HEADER + "one" + FILES, "--force").exit()).isZero();

        out = scene.folder();
        byte[] filter = Files.readAllBytes(scene.filter("a"));
        assertThat(batch(HEADER + "filters" + FILES, "--force").err()).contains("would replace an input");
        assertThat(scene.filter("a")).hasBinaryContent(filter);
    }

    @Test
    void withoutTheSparkModuleMasterIsRefused() throws IOException {
        assertThat(batch(HEADER + "one" + FILES, "--master", "local[2]").err()).contains("-Pspark");
    }
}
