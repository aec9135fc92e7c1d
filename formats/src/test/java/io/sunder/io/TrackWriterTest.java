package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.io.file.FileNames;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrackWriterTest {
    @TempDir
    Path folder;

    @Test
    void integersThatWouldClipShareOneGain() {
        Remarks remarks = new Remarks();
        Map<String, Path> files;
        try (TrackWriter writer = TrackWriter.create(folder, SampleFormat.PCM_24, remarks)) {
            writer.append("soft", Audio.of(8000, new float[] {0.3f}));
            writer.append("loud", Audio.of(8000, new float[] {0.6f}));
            writer.append("loud", Audio.of(8000, new float[] {3, -3}));
            files = writer.finish();
        }
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("soft.wav", "loud.wav");
        assertThat(AudioFiles.read(files.get("soft")).channel(0)).containsExactly(new float[] {0.1f}, within(2e-7f));
        assertThat(AudioFiles.read(files.get("loud")).channel(0))
                .containsExactly(new float[] {0.2f, 1, -1}, within(2e-7f));
        assertThat(remarks.notes).singleElement().asString().contains("9.54 dB");
    }

    @Test
    void unfinishedTracksLeaveNothing() {
        try (TrackWriter writer = TrackWriter.create(folder)) {
            writer.append("a", Samples.sound());
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void ordinaryNamesStayAndOthersAreMended() {
        assertThat(FileNames.stems(
                        List.of("Zoë 2", "歌", "v1.2", "../x", "CON", "nul.a", "<b>", "-r", "al", "AL", "..", "")))
                .containsExactly("Zoë 2", "歌", "v1.2", "_._x", "_CON", "_nul.a", "_b_", "_r", "al", "AL-2", "_", "_-2");
    }

    @Test
    void noNamesEscapeOrCollide() {
        List<String> parts = List.of(
                ".", "/", "\\", " ", "\0", "\n", "a", "A", "é", "e\u0301", "-2", "COM1", ":", "\uD800", "界".repeat(50));
        Random random = new Random(1);
        List<String> names = new ArrayList<>();
        while (names.size() < 500) {
            names.add(String.join(
                    "",
                    random.ints(random.nextInt(5), 0, parts.size())
                            .mapToObj(parts::get)
                            .toList()));
        }
        List<String> stems = FileNames.stems(names);
        assertThat(stems).allMatch(stem -> stem.matches("(?!COM1 *(\\.|$))[^-. ][^/\\\\:\\p{Cc}\\p{Cs}]*(?<![. ])"));
        assertThat(stems).allMatch(stem -> stem.getBytes(StandardCharsets.UTF_8).length < 220);
        assertThat(stems.stream()
                        .map(stem ->
                                Normalizer.normalize(stem, Normalizer.Form.NFD).toLowerCase(Locale.ROOT)))
                .doesNotHaveDuplicates();
    }
}
