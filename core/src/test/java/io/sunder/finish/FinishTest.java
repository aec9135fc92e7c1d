package io.sunder.finish;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.testing.Meeting;
import io.sunder.testing.SpyListener;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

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
