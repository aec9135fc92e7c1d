package io.sunder.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.io.pcm.WavHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WavWriterTest {
    @TempDir
    Path folder;

    @Test
    void everyFormatComesBackExactly() {
        for (SampleFormat format : SampleFormat.values()) {
            for (int channels : new int[] {1, 2, 5}) {
                Audio audio = Samples.noise(44100, channels, 17001, channels);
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

    @Test
    void pastFourGigabytesTheHeaderIsRf64AndKeepsItsSize() throws IOException {
        WavHeader header = new WavHeader(48000, 2, 16, OptionalInt.empty());
        long frames = 1_100_000_000;
        ByteBuffer head = header.encode(frames);
        assertThat(head.limit()).isEqualTo(header.encode(0).limit());
        Path file = folder.resolve("long.wav");
        // A sparse file: only its ends take space.
        try (FileChannel out = FileChannel.open(file, CREATE_NEW, WRITE, SPARSE)) {
            out.write(head);
            out.write(ByteBuffer.wrap(new byte[] {0, 0x40}), head.limit() + 4 * frames - 2);
        }
        Remarks remarks = new Remarks();
        try (AudioFile audio = AudioFiles.reader().withListener(remarks).open(List.of(file))) {
            assertThat(audio.frames()).isEqualTo(frames);
            assertThat(audio.read(frames - 1, 1).channel(1)).containsExactly(0.5f);
        }
        assertThat(remarks.warnings).isEmpty();
    }
}
