package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.io.LabelFiles;
import io.sunder.linalg.Rows;
import io.sunder.room.Scene;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateAndEvaluateTest {
    @TempDir
    Path folder;

    private Path ann;
    private Path bob;
    private Path scene;

    @BeforeEach
    void writeSources() {
        ann = noise("ann.wav", 8000, 1);
        bob = noise("bob.wav", 8000, 1);
        scene = folder.resolve("scene");
    }

    private Path noise(String name, int rate, double level) {
        Random random = new Random(name.hashCode());
        float[] samples = new float[rate];
        for (int t = 0; t < rate; t++) {
            samples[t] = (float) (0.1 * level * random.nextGaussian());
        }
        AudioFiles.write(folder.resolve(name), Audio.of(rate, samples));
        return folder.resolve(name);
    }

    @Test
    void aConversationHasItsRigItsTurnsAndNoiseAtTheLevelAsked() {
        Call call = sunder(
                "simulate",
                ann,
                bob,
                "--rig",
                "ring4:7",
                "--talk",
                "0",
                "--sway",
                "2",
                "--air",
                "20",
                "--jitter",
                "8",
                "--directivity",
                "0.3",
                "--rt60",
                "0.15",
                "-o",
                scene);
        assertThat(call.exit()).as(call.err()).isZero();
        Solos turns = LabelFiles.read(scene.resolve("turns.txt"));
        assertThat(turns.names()).containsExactlyInAnyOrder("ann", "bob");
        assertThat(turns.alone(0)).isEqualTo(turns.spans(0));
        Audio rest = AudioFiles.read(scene.resolve("mixture.wav"));
        assertThat(rest.channelCount()).isEqualTo(4);
        double all = Energy.of(rest);
        for (String name : turns.names()) {
            Audio image = AudioFiles.read(scene.resolve("images/" + name + ".wav"));
            for (int m = 0; m < 4; m++) {
                Rows.addScaled(rest.channel(m), -1, image.channel(m));
            }
        }
        assertThat(Energy.of(rest) / all).isBetween(0.009, 0.011);
        assertThat(sunder("simulate", ann, "--rig", "decca", "-o", folder.resolve("other"))
                        .err())
                .contains("no rig 'decca'", "ortf");
    }

    @Test
    void theWrittenFiltersAndSourcesMakeTheMixture() {
        Call call = sunder(
                "simulate",
                ann,
                noise("cy.wav", 4000, 1),
                "--rt60",
                0.15,
                "--mic",
                "2,2,1.2",
                "--at",
                "-90:1",
                "--at",
                "3,3,1",
                "-o",
                scene);
        assertThat(call.out()).contains("ann at 2.00,1.00,1.20 m").containsPattern("Measured RT60 0\\.1[45]");
        assertThat(call.err()).contains("resampled from 4000 to 8000 Hz");
        Filters filters = FilterFiles.read(List.of(scene.resolve("filters/ann.wav"), scene.resolve("filters/cy.wav")));
        List<Audio> sources = List.of(
                AudioFiles.read(scene.resolve("sources/ann.wav")), AudioFiles.read(scene.resolve("sources/cy.wav")));
        Audio mixture = AudioFiles.read(scene.resolve("mixture.wav"));
        assertThat(Scene.of(filters, sources)
                        .mixture()
                        .read(0, mixture.length())
                        .channel(0))
                .containsExactly(mixture.channel(0), within(1e-5f));
        assertThat(sunder("simulate", ann, "-o", scene).err()).contains("--force");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--room|5x4|5x4x3",
                "--rt60|-1|in seconds",
                "--mic|9,1,1|not inside",
                "--at|30:9|'ann'",
                "--at|left|-30:1.2",
                "--rate|16|in Hz",
                "--snr|NaN|in dB"
            })
    void aWrongLayoutLeavesNothing(String flag, String value, String remedy) {
        Call call = sunder("simulate", ann, flag, value, "-o", scene);
        assertThat(call.exit()).isEqualTo(2);
        assertThat(call.err()).contains(remedy);
        assertThat(scene).doesNotExist();
    }

    @Test
    void foldersPairByNameAndImagesNeedTheirFlag() {
        sunder("simulate", ann, bob, "--rt60", 0, "-o", scene);
        Path images = scene.resolve("images");
        assertThat(sunder("evaluate", "--reference", images, "--estimate", images)
                        .err())
                .contains("add --images");
        Call call = sunder("evaluate", "--images", "--reference", images.resolve("bob.wav"), "--estimate", images);
        assertThat(call.out()).contains("ISR").containsPattern("bob +100.00 .*bob.wav");
    }

    @Test
    void jsonStatesPairingSilenceAndWindows() {
        Path silent = noise("silent.wav", 8000, 0);
        Call call = sunder(
                "evaluate", "--json", "--permute", "--window", 0.5, "--reference", ann, silent, "--estimate", bob, ann);
        assertThat(call.out().replaceAll("\\s+", " "))
                .containsPattern("\"name\": \"ann\", \"estimate\": \"[^\"]*ann.wav\", \"sdr\": 100.0")
                .contains("\"sdr\": null", "silent reference", "\"mean\": { \"sdr\": 100.0", "\"start\": 0.5")
                .doesNotContain("NaN");
    }

    @Test
    void aTransposedTrackIsNamedAsSuch() {
        Path wide = scene.resolveSibling("wide.wav");
        AudioFiles.write(wide, Audio.of(8000, new float[500][2]));
        for (Path reference : new Path[] {ann, wide}) {
            assertThat(sunder("evaluate", "--reference", reference, "--estimate", wide)
                            .err())
                    .contains("wide.wav has 500 channels of 2 samples", "swapped");
        }
    }

    @Test
    void tracksThatCannotBeComparedAreNamed() {
        assertThat(sunder("evaluate", "--reference", ann, bob, "--estimate", ann)
                        .exit())
                .isEqualTo(2);
        assertThat(sunder("evaluate", "--reference", ann, "--estimate", noise("slow.wav", 4000, 1))
                        .err())
                .contains("slow.wav is sampled at 4000 Hz");
    }
}
