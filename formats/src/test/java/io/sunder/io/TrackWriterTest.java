package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.io.file.FileNames;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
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
    void aTrackThatIntegersWouldSilenceGetsAWarning() {
        Map.of(SampleFormat.PCM_16, 2, SampleFormat.PCM_24, 0, SampleFormat.FLOAT_32, 0)
                .forEach((format, count) -> {
                    Remarks remarks = new Remarks();
                    try (TrackWriter writer = TrackWriter.create(folder, format, remarks)) {
                        writer.append("gone", Audio.of(8000, new float[] {1e-5f}));
                        writer.append("coarse", Audio.of(8000, new float[] {-2e-4f}));
                        writer.append("soft", Audio.of(8000, new float[] {0.01f}));
                        writer.append("soft", Audio.of(8000, new float[] {1e-9f}));
                        writer.append("empty", Audio.of(8000, new float[] {0}));
                        writer.finish();
                    }
                    assertThat(remarks.warnings).hasSize(count);
                    if (count > 0) {
                        assertThat(remarks.warnings.get(0))
                                .contains("'gone' peaks at -100 dBFS", "round it to silence");
                        assertThat(remarks.warnings.get(1)).contains("'coarse'", "much of it");
                    }
                });
    }

    @Test
    void theTimeReferenceLiesWhereEbu3285PutsItAndMovesWithTheExcerpt() throws IOException {
        long stamp = 23 * 3600 * 96_000L; // Needs both words.
        for (SampleFormat format : SampleFormat.values()) {
            try (TrackWriter writer = TrackWriter.create(folder, format, new Remarks())) {
                writer.setTimeReference(stamp);
                writer.append("a", Samples.sound());
                writer.finish();
            }
            Path file = folder.resolve("a.wav");
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
            int chunk = new String(bytes.array(), StandardCharsets.ISO_8859_1).indexOf("bext");
            assertThat(bytes.getInt(chunk + 4)).isEqualTo(602);
            assertThat(bytes.getLong(chunk + 8 + 256 + 32 + 32 + 10 + 8)).isEqualTo(stamp);
            try (AudioFile excerpt = AudioFiles.reader().withStart(0.01).open(List.of(file))) {
                assertThat(excerpt.timeReference()).hasValue(stamp + 160);
                assertThat(excerpt.read(0, 240).channels())
                        .isDeepEqualTo(Samples.sound().read(160, 240).channels());
            }
        }
        try (AudioFile plain = AudioFiles.open(Samples.file("u8.wav"))) {
            assertThat(plain.timeReference()).isEmpty();
        }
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
