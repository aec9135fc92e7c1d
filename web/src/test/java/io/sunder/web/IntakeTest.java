package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Which files are taken as what, and that nothing is dropped unasked. */
class IntakeTest extends RunningPage {
    /** Returns 3 s of noise that falls by 60 dB in so many seconds. */
    private static Audio fading(double seconds) {
        Random random = new Random(2);
        float[][] samples = new float[2][6000];
        for (int i = 0; i < 12_000; i++) {
            samples[i % 2][i / 2] = (float) (random.nextGaussian() * Math.pow(10, -3 * i / 4000.0 / seconds));
        }
        return Audio.of(2000, samples);
    }

    @Test
    void aResponseIsToldFromARecordingByItsDecay() throws IOException {
        for (double reverberation : new double[] {0.05, 0.4, 1.5}) {
            assertThat(SoundShape.isLikeAResponse(fading(reverberation))).isTrue();
        }
        assertThat(SoundShape.isLikeARecording(fading(3))).isFalse();
        Map<String, Object> asked = act("dropped?keys=" + upload("room.wav", fading(0.3)));
        assertThat(asked).doesNotContainKey("recording");
        assertThat(agree(asked)).containsKey("recording");
        assertThat(act("filters?keys=" + upload("talk.wav", fading(1e3))).get("question"))
                .asString()
                .contains("'talk' sounds like a recording");
        assertThat(act("dismiss")).containsEntry("filters", List.of());
    }

    @Test
    void everyStepThatDropsFiltersOrMarksAsksFirst() throws IOException {
        act("demo");
        String filter = upload("room.wav", fading(0.1));
        assertThat(act("filters?keys=" + filter)).containsEntry("filters", List.of("room.wav"));
        String labels =
                "labels?keys=" + post("upload?name=a.txt", "0\t1\tAnn\n").get("key");
        String mark = "mark?source=Ann&from=0&to=1&alone=true";
        for (String step : List.of("count?sources=2", labels, mark)) {
            Map<String, Object> asked = act(step);
            assertThat(asked.get("question")).asString().contains("drops the filters (room.wav)");
            assertThat(asked).containsEntry("filters", List.of("room.wav"));
        }
        assertThat(agree(act(mark))).containsEntry("filters", List.of()).containsEntry("labelled", "1");
        for (String step : List.of("count?sources=2", "demo", "filters?keys=" + upload("room.wav", fading(0.1)))) {
            assertThat(act(step)).as(step).containsEntry("labelled", "1").doesNotContainEntry("question", "");
        }
    }

    @Test
    void aRecordingThatIsDeclinedLeavesNoCopy() throws IOException {
        act("demo");
        List<Path> before = files();
        act("dropped?keys=" + upload("room.wav", fading(0.3)));
        assertThat(files()).hasSize(before.size() + 1);
        act("dismiss");
        assertThat(files()).isEqualTo(before);
    }
}
