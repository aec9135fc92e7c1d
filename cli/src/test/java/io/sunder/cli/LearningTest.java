package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.io.AudioFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ways in that need no filters, on bursts of noise: from the left in the first second, the right in the second. */
class LearningTest {
    private static final int RATE = 8000;
    private static final int DELAY = 5;

    @TempDir
    private Path folder;

    private final float[][] channels = new float[2][3 * RATE];
    private final float[] left = new float[3 * RATE];
    private Path mixture;

    @BeforeEach
    void record() throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < left.length - DELAY; i++) {
            float a = i / RATE != 1 && i % 2300 < 900 ? random.nextFloat() - 0.5f : 0;
            float b = i / RATE != 0 && i % 1900 < 700 ? random.nextFloat() - 0.5f : 0;
            left[i] = a;
            channels[0][i] += a + 1e-3f * (random.nextFloat() - 0.5f);
            channels[1][i + DELAY] += a;
            channels[1][i] += b;
            channels[0][i + DELAY] += b;
        }
        mixture = folder.resolve("mixture.wav");
        AudioFiles.write(mixture, Audio.of(RATE, channels));
    }

    private Call call(String command, String way, String out) {
        List<Object> words = new ArrayList<>(List.of(command, mixture, "-o", folder.resolve(out)));
        words.addAll(List.of(way.split(" ", -1)));
        return sunder(words.toArray());
    }

    private double sdr(Path track) {
        float[] found = AudioFiles.read(track).channel(0);
        double energy = 0, error = 0;
        for (int i = 0; i < left.length; i++) {
            energy += left[i] * left[i];
            error += Math.pow(left[i] - found[i], 2);
        }
        return 10 * Math.log10(energy / error);
    }

    @ParameterizedTest
    @CsvSource({"--solo a=0-1 --solo b=1-2,a,b", "--sources auto --seed 3,source-1,source-2"})
    void separatesAndWritesFiltersThatSeparate(String way, String first, String second) {
        assertThat(call("separate", way, "tracks").exit()).isZero();
        assertThat(sdr(folder.resolve("tracks/" + first + ".wav"))).isGreaterThan(15);
        assertThat(call("estimate", way, "filters").exit()).isZero();
        Path a = folder.resolve("filters/" + first + ".wav"), b = folder.resolve("filters/" + second + ".wav");
        assertThat(sunder("separate", mixture, "--filters", a, b, "--images", "-o", folder.resolve("again"))
                        .exit())
                .isZero();
        assertThat(sdr(folder.resolve("again/" + first + ".wav"))).isGreaterThan(12);
    }

    @Test
    void identicalChannelsAreRefusedAndNothingIsWritten() throws IOException {
        AudioFiles.write(mixture, Audio.of(RATE, channels[0], channels[0]));
        for (String command : List.of("separate", "estimate")) {
            Call call = call(command, "--sources 2", "out");
            assertThat(call.exit()).isEqualTo(2);
            assertThat(call.err()).contains("no spatial cue");
            assertThat(folder.resolve("out")).doesNotExist();
        }
    }
}
