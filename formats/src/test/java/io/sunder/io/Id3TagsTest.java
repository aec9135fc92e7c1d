package io.sunder.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Id3TagsTest {
    @TempDir
    Path folder;

    /** Its true size is 14. */
    private static String tag(String size) {
        return "ID3\3\0\0" + size + "TIT2\0\0\0\4\0\0\0abc";
    }

    @Test
    void aTagOfAWrongSizeOrInAWrongPlaceIsNoDamage() throws IOException {
        String good = tag("\0\0\0\16");
        for (String name : List.of("lpc.flac", "pcm24.aiff", "broadcast.wav")) {
            Path sample = Path.of("src/test/resources/samples", name);
            String sound = Files.readString(sample, ISO_8859_1);
            for (String before : List.of(good, good + good, tag("\0\0\0\5"), tag("\0\0\1\0"), tag("\177\0\0\0"))) {
                for (String after : List.of("", good, good + "TAG" + " ".repeat(125))) {
                    Path file = Files.writeString(folder.resolve(name), before + sound + after, ISO_8859_1);
                    Remarks remarks = new Remarks();
                    Audio read = AudioFiles.reader().withListener(remarks).read(List.of(file));
                    assertThat(read.channels())
                            .isDeepEqualTo(AudioFiles.read(sample).channels());
                    assertThat(remarks.warnings).isEmpty();
                }
            }
        }
    }
}
