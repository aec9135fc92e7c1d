package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.room.Scene;
import io.sunder.score.FilterSnr;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationTest {
    private static final Filters ECHOES = Filters.of(
            List.of("a"), List.of(Audio.of(8000, new float[] {1, 0, 0, 0, 0.4f}, new float[] {0, 0, 0.7f, -0.2f, 0})));

    @TempDir
    Path folder;

    private Path heard(Audio played) {
        Path take = folder.resolve("take.wav");
        AudioFiles.write(
                take, Scene.of(ECHOES, List.of(played)).withNoise(60, 1).mixture());
        return take;
    }

    @Test
    void aRecordedSweepBecomesAFilterFile() {
        Path sweep = folder.resolve("sweep.wav");
        assertThat(sunder("sweep", "--rate", 8000, "--seconds", 1, "-o", sweep).exit())
                .isZero();
        Path take = heard(AudioFiles.read(sweep));
        Path filter = folder.resolve("room/filter.wav");
        assertThat(sunder("measure", take, "--played", sweep, "-o", filter).out())
                .contains("RT60", "SNR");
        assertThat(FilterSnr.of(ECHOES, FilterFiles.read(List.of(filter)))).isGreaterThan(40);
        assertThat(sunder("measure", take, "--played", sweep, "-o", take, "--force")
                        .err())
                .contains("an input");
        assertThat(sunder("measure", sweep, "--played", take, "-o", folder.resolve("x.wav"))
                        .err())
                .contains("take.wav");
        assertThat(sunder("sweep", "-o", folder.resolve("sweep.mp3")).exit()).isEqualTo(2);
    }

    @Test
    void sparseFiltersComeFromSolosOrTheOracle() {
        float[] noise = new float[8000];
        Random random = new Random(1);
        for (int t = 0; t < noise.length; t++) {
            noise[t] = random.nextFloat() - 0.5f;
        }
        Path take = heard(Audio.of(8000, noise));
        Path out = folder.resolve("filters");
        assertThat(sunder("estimate", take, "--solo", "a=0-1", "--taps", 32, "-o", out)
                        .err())
                .contains("--sparse");
        assertThat(sunder("estimate", take, "--solo", "a=0-1", "--sparse", "--taps", 32, "-o", out)
                        .err())
                .contains("non-zero taps 4");
        assertThat(FilterSnr.of(ECHOES, FilterFiles.read(List.of(out)))).isGreaterThan(40);
        Path truth = FilterFiles.write(folder.resolve("truth"), ECHOES).get(0);
        assertThat(sunder("estimate", take, "--oracle", truth, "--sparse", "--taps", 32, "-o", out, "--force")
                        .out())
                .containsPattern("Filter SNR [4-9]\\d");
    }
}
