package io.sunder.finish;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.room.Scene;
import io.sunder.testing.Meeting;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FinishTest {
    private static final Meeting MEETING = Meeting.atOnce("pair:15", 0.01, 2, 5).withHiss(20);

    /** Returns images that each hold a fifth of the other talker, and half of the noise. */
    private static float[][][] leaky(Audio mixture, List<Audio> truth) {
        float[][][] images = new float[2][2][mixture.length()];
        for (int n = 0; n < 2; n++) {
            for (int m = 0; m < 2; m++) {
                Rows.scaled(images[n][m], 0.5f, mixture.channel(m));
                Rows.addScaled(images[n][m], 0.3f, truth.get(n).channel(m));
                Rows.addScaled(images[n][m], -0.3f, truth.get(1 - n).channel(m));
            }
        }
        return images;
    }

    @ParameterizedTest
    @CsvSource({"true, 32", "false, 42"})
    void leavesTrueImagesOfSweepsAndBeepsNearlyAsTheyAre(boolean sweeps, double least) {
        Random random = new Random(1);
        float[][] sources = new float[3][4 * SyntheticScene.RATE];
        for (float[] source : sources) {
            for (int start = 0, length; start + 2000 < source.length; start += length + random.nextInt(1500)) {
                length = random.nextInt(400, 2000);
                double from = random.nextDouble(0.2, 2.8), to = sweeps ? random.nextDouble(0.2, 2.8) : from;
                for (int i = 0; i < length; i++) {
                    double wave = Math.sin(i * (from + (to - from) * i / length / 2));
                    source[start + i] = (float) (0.1 * wave * Math.pow(Math.sin(Math.PI * i / length), 2));
                }
            }
        }
        Filters filters = SyntheticScene.of(2, 3, 0.1, 2400, 1).filters();
        Scene scene = Scene.of(
                        filters,
                        Arrays.stream(sources)
                                .map(source -> Audio.of(SyntheticScene.RATE, source))
                                .toList())
                .withNoise(50, 1);
        int length = scene.mixture().length();
        float[][][] images = scene.images().stream()
                .map(image -> image.read(0, length).channels())
                .toArray(float[][][]::new);
        Finish.apply(scene.mixture(), images, 3, Job.QUIET);
        for (int n = 0; n < images.length; n++) {
            assertThat(Signals.snr(scene.images().get(n).channel(0), images[n][0]))
                    .isGreaterThan(least);
        }
    }

    @Test
    void keepsDigitalSilenceAndDependsNeitherOnLevelNorOnThreads() {
        Audio mixture = MEETING.mixture().read(0, 4 * Meeting.RATE), faint = mixture.read(0, mixture.length());
        List<Audio> truth = MEETING.scene().images().stream()
                .map(image -> image.read(0, mixture.length()))
                .toList();
        float[][][] one = leaky(mixture, truth), three = leaky(mixture, truth);
        for (int m = 0; m < 2; m++) {
            Arrays.fill(mixture.channel(m), 8000, 16_000, 0);
            Rows.scaled(faint.channel(m), 0x1p-30f, mixture.channel(m));
            Rows.scale(three[0][m], 0x1p-30);
            Rows.scale(three[1][m], 0x1p-30);
        }
        Finish.apply(mixture, one, 1, Job.QUIET);
        try (Workers workers = Workers.of(3)) {
            Finish.apply(faint, three, 1, new Job(workers, new SpyListener(), 0, 1));
        }
        Rows.scale(three[1][0], 0x1p30);
        assertThat(three[1][0]).isEqualTo(one[1][0]);
        assertThat(Arrays.copyOfRange(one[1][0], 8000, 16_000)).containsOnly(0);
    }
}
