package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.io.AudioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.data.Index;
import org.junit.jupiter.api.Test;

/** The names of the tracks, what a save writes, and what it leaves alone. */
class SavingTest extends RunningPage {
    @Test
    void monoTracksAreNumberedAnewButKeepTheNamesOfThePage() throws IOException {
        act("demo");
        act("count?sources=2");
        act("separate");
        act("rename?from=source-1&to=Ann");
        for (String kind : List.of("images", "mono")) {
            assertThat(act("save?turns=true&kind=" + kind + "&folder=" + encoded(root.resolve(kind))))
                    .containsEntry("failure", "");
        }
        assertThat(get("command?kind=mono&folder=" + encoded(root.resolve("mono")))
                        .body())
                .contains("--name source-1 source-2 --name source-2 Ann");
        assertThat(AudioFiles.read(root.resolve("images/Ann.wav")).channels())
                .contains(AudioFiles.read(root.resolve("mono/Ann.wav")).channel(0), Index.atIndex(1));
    }

    @Test
    void namesThatWereMarkedFindTheirVoicesAfterACount() throws IOException {
        act("demo");
        act("mark?source=Late&from=2&to=3&alone=true");
        act("mark?source=Early&from=0&to=1&alone=true");
        agree(act("count?sources=2"));
        act("separate");
        assertThat(get("labels")
                        .body()
                        .lines()
                        .map(line -> line.split("\t", -1)[2])
                        .distinct())
                .containsExactly("Early", "Late");
    }

    private String saveIn(String folder) throws IOException {
        if (!get("state").body().contains("\"separated\": true")) {
            act("demo");
            act("count?sources=2");
            act("separate");
        }
        return "save?kind=images&folder=" + encoded(root.resolve(folder));
    }

    @Test
    void anAnswerServesOnlyTheOrderAndTheFilesThatWereAskedAbout() throws IOException {
        for (String folder : List.of("a", "b")) {
            Files.writeString(Files.createDirectory(root.resolve(folder)).resolve("source-1.wav"), "mine");
        }
        Map<String, Object> aboutA = act(saveIn("a")), aboutB = act(saveIn("b"));
        assertThat(agree(aboutA)).containsEntry("saved", "");
        Files.writeString(root.resolve("b/source-2.wav"), "newer");
        Map<String, Object> again = agree(aboutB);
        assertThat(again.get("question")).asString().contains("source-1.wav, source-2.wav");
        assertThat(root.resolve("b/source-2.wav")).hasContent("newer");
        agree(again);
        assertThat(AudioFiles.read(root.resolve("b/source-2.wav")).length()).isEqualTo(6000);
        assertThat(root.resolve("a/source-1.wav")).hasContent("mine");
    }

    @Test
    void replacingRemovesWhatAnEarlierSeparationLeftAndNothingElse() throws IOException {
        Path out = Files.createDirectories(root.resolve("out/report-audio")).getParent();
        List<String> own = List.of("notes.txt", "Cleo.wav", "labels.txt", "source-1.flac");
        List<String> stale = List.of("Ann.wav", "report-audio/mixture.wav", "report.html", "source-7.wav", "turns.txt");
        for (String name : Stream.concat(own.stream(), stale.stream()).toList()) {
            Files.writeString(out.resolve(name), "0\t1\tAnn\n");
        }
        Map<String, Object> asked = act(saveIn("out"));
        assertThat(asked.get("question")).asString().contains("earlier separation: " + String.join(", ", stale) + "]");
        agree(asked);
        // Without turns, only the server's memory tells that Bob.wav was a track.
        for (String names : List.of("from=source-1&to=Bob", "from=Bob&to=Dan")) {
            act("rename?" + names);
            agree(act(saveIn("out")));
        }
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(own.stream(), Stream.of("Dan.wav", "source-2.wav", "residual.wav", "demo"))
                                .toList());
    }

    @Test
    void savesOnlyWhereItIsToldAndKeepsThatWhenItStops() throws IOException {
        act("demo");
        act("mark?source=" + encoded("../up") + "&from=0&to=1.5&alone=true");
        act("mark?source=b&from=1.5&to=3&alone=true");
        assertThat(act("separate")).containsEntry("failure", "").containsEntry("outdated", "false");
        assertThat(act("rename?from=b&to=" + encoded("/b"))).containsEntry("outdated", "false");
        Path link =
                Files.createSymbolicLink(root.resolve("link"), files().get(0).getParent());
        assertThat(act("save?kind=images&folder=" + encoded(link.resolve("new")))
                        .get("failure"))
                .asString()
                .contains("removed when Sunder stops");
        Files.delete(link);

        Path out = Files.createDirectory(root.resolve("out"));
        String save = "save?kind=images&folder=" + encoded(out);
        Files.writeString(out.resolve("labels.txt"), "mine");
        Map<String, Object> asked = act(save);
        assertThat(asked.get("question")).asString().contains("To be replaced: labels.txt");
        assertThat(out.resolve("labels.txt")).hasContent("mine");
        assertThat(agree(asked)).containsEntry("failure", "");
        Path original = Files.copy(
                files().stream()
                        .filter(file -> file.endsWith("mixture.wav"))
                        .findFirst()
                        .orElseThrow(),
                out.resolve("mixture.wav"));
        act("rename?from=" + encoded("/b") + "&to=mixture");
        assertThat(act(save).get("failure")).asString().contains("would replace an input");
        Files.delete(original);
        server.close();
        assertThat(files())
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of("_._up.wav", "_b.wav", "residual.wav", "labels.txt", "demo/mixture.wav")
                                .map(out::resolve)
                                .toList());
    }
}
