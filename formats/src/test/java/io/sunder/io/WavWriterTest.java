package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WavWriterTest {
    @TempDir
    Path folder;

    @Test
    void everyFormatComesBackExactly() {
        for (SampleFormat format : SampleFormat.values()) {
            for (int channels : new int[] {1, 2, 5}) {
                Audio audio = Signals.noise(44100, channels, 17001, channels);
                AudioFiles.write(folder.resolve("a.wav"), audio, format);
                Audio back = AudioFiles.read(folder.resolve("a.wav"));
                assertThat(back.sampleRate()).isEqualTo(44100);
                assertThat(back.channels()).isDeepEqualTo(audio.channels());
            }
        }
    }

    @Test
    void aRefusedSampleLeavesTheEarlierFileAndNothingElse() {
        Path file = folder.resolve("a.wav");
        AudioFiles.write(file, Audio.of(8000, new float[] {2}));
        assertThatThrownBy(() -> AudioFiles.write(file, Audio.of(8000, new float[] {Float.NaN})))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("a.wav", "finite");
        assertThatThrownBy(() -> AudioFiles.write(file, Audio.of(8000, new float[] {1.5f}), SampleFormat.PCM_16))
                .hasMessageContaining("lower the level");
        assertThat(folder.toFile().list()).containsExactly("a.wav");
        assertThat(AudioFiles.read(file).channel(0)).containsExactly(2);
    }
}
