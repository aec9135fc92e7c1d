package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.SettingInfo;
import io.sunder.io.AudioFiles;
import io.sunder.io.LabelFiles;
import io.sunder.output.View;
import io.sunder.score.BssEval;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class SeparateCommandTest {
    @TempDir
    Path root;

    private SmallScene scene;
    private Path out;

    @BeforeEach
    void writeScene() throws IOException {
        scene = SmallScene.write(root, 1, 0.5);
        out = root.resolve("out");
    }

    private Call separate(Object... flags) {
        List<Object> call = new ArrayList<>(
                List.of("separate", scene.mixture(), "--filters", scene.filter("a"), scene.filter("b"), "-o", out));
        call.addAll(List.of(flags));
        return sunder(call.toArray());
    }

    private Audio track(String name) {
        return AudioFiles.read(out.resolve(name + ".wav"));
    }

    private void assertRefused(Call call, String... words) {
        assertThat(call.exit()).as(call.err()).isEqualTo(2);
        assertThat(call.err()).contains(words).doesNotContain("Exception");
        assertThat(call.out()).isEmpty();
        assertThat(out).doesNotExist();
    }

    @Test
    void writesDryTracksNamedAfterTheFilters() {
        Call call = separate();
        assertThat(call.out().lines()).containsExactly(out.resolve("a.wav") + "", out.resolve("b.wav") + "");
        assertThat(out.toFile().list()).containsExactlyInAnyOrder("a.wav", "b.wav");
        List<Audio> truth = List.of(AudioFiles.read(scene.source("a")), AudioFiles.read(scene.source("b")));
        assertThat(BssEval.sources()
                        .evaluate(truth, List.of(track("a"), track("b")))
                        .sources())
                .allSatisfy(score -> assertThat(score.snr()).isGreaterThan(20));
    }

    @Test
    void imagesAndResidualAddUpToTheMixture() {
        assertThat(separate("--images", "--residual", "--bits", 24).exit()).isZero();
        Audio mixture = AudioFiles.read(scene.mixture());
        List<Audio> parts = List.of(track("a"), track("b"), track("residual"));
        for (int m = 0; m < 2; m++) {
            float[] sum = new float[mixture.length()];
            for (Audio part : parts) {
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += part.channel(m)[i];
                }
            }
            assertThat(sum).containsExactly(mixture.channel(m), within(1e-6f));
        }
    }

    @Test
    void earlierOutputsNeedForceAndInputsAreNeverReplaced() throws IOException {
        Files.writeString(Files.createDirectory(out).resolve("b.wav"), "mine");
        assertThat(separate().err()).contains("b.wav", "--force");
        assertThat(out.toFile().list()).containsExactly("b.wav");
        assertThat(separate("--force").exit()).isZero();
        assertThat(track("b").length()).isEqualTo(track("a").length());

        out = root.resolve("filters");
        assertThat(separate("--force").err()).contains("would replace an input");
        assertThat(track("a").length()).isEqualTo(4);
    }

    @Test
    void refusesWrongFlags() {
        assertRefused(separate("--method", "magic"), "magic", "auto", "w-lasso");
        assertRefused(separate("--lambda", "0.1"), "auto does not use 'lambda'");
        assertRefused(separate("--effort", "huge"), "fast, normal, best");
        assertRefused(separate("--bits", 8), "16, 24 or 32");
        assertRefused(separate("--threads", 0), "--threads");
        assertRefused(separate("--sources", 2), "--filters and --sources");
        assertRefused(separate("--imagse"), "--images");
        assertRefused(separate("--dry", "--images"), "both dry and images");
        assertRefused(sunder("separate", scene.mixture(), "--sources", "-1", "-o", out), "'-1'", "auto");
        assertRefused(separate("--reference", scene.source("a")), "2 sources but 1");
        assertRefused(separate("--reference", scene.mixture(), scene.mixture()), "--images");
    }

    @Test
    void refusesWrongFiles() throws IOException {
        byte[] whole = Files.readAllBytes(scene.mixture());
        AudioFiles.write(scene.mixture(), Audio.of(8000, new float[100]));
        assertRefused(separate(), "channel");
        Files.write(scene.mixture(), Arrays.copyOf(whole, whole.length / 2));
        assertRefused(separate(), "mixture.wav");
        Files.delete(scene.mixture());
        assertRefused(separate(), "mixture.wav", "does not exist");
        Files.write(scene.mixture(), whole);
        AudioFiles.write(scene.filter("b"), Audio.of(8000, new float[2][4]));
        assertRefused(separate(), "b", "silent");
    }

    @Test
    void everySettingOfEveryMethodIsAFlagOfItsKind() {
        CommandSpec spec = Commands.parser("separate").getCommandSpec();
        for (Separator method :
                Separators.names().stream().map(Separators::named).toList()) {
            String listing = sunder("methods", method.name()).out();
            assertThat(sunder("methods").out()).contains(method.summary());
            for (SettingInfo setting : method.settings()) {
                OptionSpec flag = spec.findOption("--" + setting.name());
                assertThat(flag.arity().min())
                        .as(setting.name())
                        .isEqualTo(setting.label().isEmpty() ? 0 : 1);
                assertThat(listing).contains("--" + setting.name(), setting.help());
            }
        }
    }

    @Test
    void settingsReachTheMethodAndTheHistoryIsWritten() throws IOException {
        separate("--method", "w-lasso", "--iterations", 7, "--history");
        assertThat(Files.readAllLines(out.resolve("history.csv")))
                .hasSize(8)
                .startsWith("quantity,iteration,value")
                .last()
                .asString()
                .matches(".*,7,[-0-9.E]+");
    }

    @Test
    void integersThatWouldClipAreLoweredByOneGain() {
        Audio quiet = AudioFiles.read(scene.mixture());
        separate();
        Audio[] before = {track("a"), track("b")};
        AudioFiles.write(scene.mixture(), new View(quiet, 2, 64).read(0, quiet.length()));
        assertThat(separate("--force", "--bits", 16).err()).contains("lowered");
        double[] gains = new double[2];
        for (int n = 0; n < 2; n++) {
            gains[n] = norm(track(n == 0 ? "a" : "b")) / norm(before[n]);
        }
        assertThat(gains[0]).isBetween(1.0, 32.0).isCloseTo(gains[1], within(0.01));
    }

    private static double norm(Audio track) {
        double energy = 0;
        for (float sample : track.channel(0)) {
            energy += sample * sample;
        }
        return Math.sqrt(energy);
    }

    @Test
    void referencesArePairedWhateverTheirOrderAndNames() throws IOException {
        String inOrder =
                separate("--reference", scene.source("a"), scene.source("b")).out();
        assertThat(inOrder).containsPattern("\nmean +-?\\d+\\.\\d +[2-9]\\d\\.\\d");
        Path first = Files.copy(scene.source("b"), root.resolve("first.wav"));
        for (Path b : List.of(scene.source("b"), first)) {
            assertThat(separate("--force", "--reference", b, scene.source("a"))
                            .out()
                            .lines())
                    .containsExactlyInAnyOrderElementsOf(inOrder.lines().toList());
        }
    }

    @Test
    void theReportKeepsNamesAsTextAndStaysInsideItsFolder() throws IOException {
        Path odd = Files.move(scene.filter("a"), scene.filter("<b>&%s #1"));
        sunder("separate", scene.mixture(), "--filters", odd, scene.filter("b"), "-o", out, "--report");
        assertThat(report())
                .contains(
                        "&lt;b&gt;&amp;%s #1", "\"sound\": \"_b_%26%25s%20%231.wav\"", "\"turns\"", "Impulse responses")
                .doesNotContain("<b>&%", "http:", "https:", "NaN");
        assertThat(out.resolve("_b_&%s #1.wav")).exists();
    }

    /** Returns the report without its program and its pictures' bytes. */
    private String report() throws IOException {
        return Files.readString(out.resolve("report.html")).replaceAll("(?s)<script>.*</script>|\"[\\w+/=]{60,}\"", "");
    }

    @Test
    void aCallWithNoCueCountsAndKeepsTheNoiseApart() throws IOException {
        SmallScene.write(scene.folder(), 2, 2);
        Call call = sunder(
                "separate", scene.mixture(), "-o", out, "--effort", "fast", "--turns", "--name", "source-1", "Ann");
        assertThat(call.out()).containsSubsequence("Ann.wav", "residual.wav", "turns.txt", "turns.rttm");
        assertThat(LabelFiles.read(out.resolve("turns.txt")).names()).contains("Ann");
        assertThat(out.resolve("turns.rttm")).content().startsWith("SPEAKER mixture 1 ");
    }

    @Test
    void aSilentOrTinyMixtureStillGetsTracksAndAReport() throws IOException {
        for (int length : new int[] {1, 300, 4000}) {
            AudioFiles.write(scene.mixture(), Audio.of(8000, new float[2][length]));
            assertThat(separate("--report", "--force").exit()).isZero();
            assertThat(track("a").channel(0)).hasSize(length).containsOnly(0f);
            assertThat(report()).doesNotContain("NaN", "Infinity");
        }
    }
}
