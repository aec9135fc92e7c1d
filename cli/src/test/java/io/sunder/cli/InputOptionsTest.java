package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.label.Spans;
import io.sunder.run.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class InputOptionsTest {
    private static final String SAMPLES = "../formats/src/test/resources/samples/";
    private static final Audio MIXTURE = Audio.of(16000, new float[2][1]);

    private static Filters filters(String file, String flags) {
        FilterOptions options = new FilterOptions();
        new CommandLine(options).parseArgs(("--filters " + SAMPLES + file + " " + flags).split(" "));
        return options.addTo(Inputs.of(List.of()))
                .readCue(MIXTURE, Listener.NONE)
                .filters()
                .orElseThrow();
    }

    private static MixtureOptions mixture(String flags) {
        return CommandLine.populateCommand(new MixtureOptions(), (SAMPLES + "lpc.flac " + flags).split(" "));
    }

    @Test
    void channelsCountFromOneAndTimesMayBeMinutes() {
        Audio whole = AudioFiles.read(Path.of(SAMPLES, "lpc.flac"));
        try (AudioFile part = mixture("--channels 2 --start 0:00.01 --duration 0,005")
                .inputs()
                .openMixture(Listener.NONE)) {
            assertThat(part.frames()).isEqualTo(80);
            assertThat(part.read(0, 80).channels())
                    .isDeepEqualTo(new float[][] {whole.read(160, 80).channel(1)});
        }
    }

    @Test
    void spansKeepTheFilesTimesInAnExcerpt() {
        Inputs excerpt = mixture("--start 10 --duration 20").inputs();
        Function<Solos, Solos> inExcerpt = solos -> excerpt.withCue(Cue.of(solos))
                .readCue(MIXTURE, Listener.NONE)
                .solos()
                .orElseThrow();
        assertThat(inExcerpt.apply(Spans.parse(List.of("a=0-5", "a=8-12", "b=25-99"))))
                .isEqualTo(Spans.parse(List.of("a=0-2", "b=15-20")));
        assertThatThrownBy(() -> inExcerpt.apply(Spans.parse(List.of("a=0-5", "b=25-99"))))
                .hasMessageContaining("'a' has no span within");
    }

    @Test
    void filtersArePickedByFlags() {
        assertThat(filters("head.sofa", "--angles -30:20,90").names()).containsExactly("head-az-30-el20", "head-az90");
        assertThat(filters("head.sofa", "--positions 3,1-2").names()).containsExactly("head-3", "head-1", "head-2");
        assertThat(filters("level4.mat", "--filter-variable b,a").names()).containsExactly("b", "a");
        assertThat(filters("square.npy", "--filter-axes mic,source,tap --filter-rate 16000")
                        .taps(1, 0)[0])
                .isEqualTo(101);
    }

    @Test
    void wrongFlagsAreNamed() {
        for (String flags : List.of("--positions 0", "--positions 2-1", "--angles left", "--angles 0 --positions 1")) {
            assertThatThrownBy(() -> filters("head.sofa", flags))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(flags.substring(0, flags.indexOf(' ')));
        }
        Map.of("--channels 1,", "--channels", "--start soon", "--start", "--duration 0", "cannot last")
                .forEach((flags, word) -> assertThatThrownBy(
                                () -> mixture(flags).inputs().openMixture(Listener.NONE))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(word));
    }

    @Test
    void anExcerptIsSeparatedAndScoredAgainstTheSameExcerpt(@TempDir Path root) throws IOException {
        SmallScene scene = SmallScene.write(root, 1, 0.6);
        Path out = root.resolve("out");
        Call call = sunder(
                "separate",
                scene.mixture(),
                "--channels",
                "2,1",
                "--start",
                "0.25",
                "--duration",
                "0.25",
                "--filters",
                root.resolve("filters"),
                "--reference",
                scene.source("a"),
                scene.source("b"),
                "-o",
                out);
        assertThat(call.exit()).as(call.err()).isZero();
        assertThat(AudioFiles.read(out.resolve("a.wav")).length()).isEqualTo(2000);
        assertThat(call.err()).contains("channels 2,1 from 0.250 s to 0.500 s");
        assertThat(call.out()).containsPattern("mean +\\S+ +[3-9]\\d\\.");
    }

    @Test
    void completionKnowsEveryCommandAndTheMethodsFlags() {
        assertThat(sunder("completion").out())
                .contains(Commands.NAMES.stream()
                        .map(name -> "_picocli_sunder_" + name)
                        .toList())
                .contains("--channels", "--iterations");
    }
}
