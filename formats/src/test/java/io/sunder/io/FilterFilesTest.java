package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.room.Head;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilterFilesTest {
    @TempDir
    Path folder;

    private final Remarks remarks = new Remarks();
    private final FilterReader reader =
            FilterFiles.reader().withMixture(Samples.sound()).withListener(remarks);

    private static Filters read(FilterReader reader, String sample) {
        return reader.read(List.of(Samples.file(sample)));
    }

    private static void assertRefused(FilterReader reader, Path file, String... words) {
        assertThatThrownBy(() -> reader.read(List.of(file)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(file.toString())
                .hasMessageContainingAll(words);
    }

    private static void assertSources(Filters filters, int... sources) {
        assertThat(filters.sampleRate()).isEqualTo(16000);
        assertThat(filters.sourceCount()).isEqualTo(sources.length);
        for (int n = 0; n < sources.length; n++) {
            assertThat(filters.response(n).channels())
                    .isDeepEqualTo(new float[][] {Samples.taps(sources[n], 0), Samples.taps(sources[n], 1)});
        }
    }

    private Path write(String name, Audio audio) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        AudioFiles.write(folder.resolve(name), audio);
        return folder.resolve(name);
    }

    @Test
    void theFirstVersionOfOurOwnFormatOpens() {
        Filters filters = FilterFiles.read(List.of(Samples.file("filter-version-1.wav")));
        assertSources(filters, 1);
        assertThat(filters.lead()).isEqualTo(7);
    }

    @Test
    void aLaterVersionIsRefused() throws IOException {
        String bytes = Files.readString(Samples.file("filter-version-1.wav"), StandardCharsets.ISO_8859_1);
        Path later = folder.resolve("later.wav");
        Files.writeString(later, bytes.replace("sndr\10\0\0\0\1", "sndr\10\0\0\0\2"), StandardCharsets.ISO_8859_1);
        assertRefused(reader, later, "version 2", "update");
    }

    @Test
    void filesOfOtherLeadsAndLengthsShareTimeZero() throws IOException {
        Filters early = Filters.of(List.of("../a"), List.of(Audio.of(8000, new float[] {1, 2, 3})))
                .withLead(2);
        Path written = FilterFiles.write(folder.resolve("new"), early).get(0);
        Filters both = FilterFiles.read(List.of(written, write("b.wav", Audio.of(8000, new float[] {4, 5}))));
        assertThat(written).hasParentRaw(folder.resolve("new"));
        assertThat(both.lead()).isEqualTo(2);
        assertThat(both.taps(0, 0)).containsExactly(1, 2, 3, 0);
        assertThat(both.taps(0, 1)).containsExactly(0, 0, 4, 5);
    }

    @Test
    void aFolderGivesItsFiltersInNaturalOrderAndNamesStayDistinct() throws IOException {
        for (String name : List.of("x/seat10.wav", "x/seat2.wav", "x/._seat2.wav", "y/seat2.wav")) {
            write(name, Samples.sound());
        }
        Files.writeString(folder.resolve("x/notes.txt"), "measured on Monday");
        assertThat(reader.read(List.of(folder.resolve("x"), folder.resolve("y")))
                        .names())
                .containsExactly("x-seat2", "seat10", "y-seat2");
        assertThat(remarks.notes).singleElement().asString().contains("notes.txt");
        Files.createFile(folder.resolve("y/broken.wav"));
        assertRefused(reader, folder.resolve("y"), "broken.wav is empty");
        assertRefused(reader, folder, "holds no filter files");
    }

    @Test
    void anotherRateIsResampledWithItsGainAndANote() throws IOException {
        float[] pulse = new float[900];
        pulse[450] = 0.5f;
        Filters filters = reader.read(List.of(write("a.wav", Audio.of(48000, pulse, pulse))));
        assertThat(filters.sampleRate()).isEqualTo(16000);
        assertThat(filters.taps(0, 0)[filters.lead() + 150]).isCloseTo(0.5f, within(1e-5f));
        assertThat(remarks.notes).singleElement().asString().contains("48000 Hz", "16000 Hz");
    }

    @Test
    void theMixturesChosenChannelsAreTakenFromFiltersThatHaveThemAll() throws IOException {
        Audio three = Samples.noise(16000, 3, 50, 1);
        Path file = write("three.wav", three);
        try (AudioFile mixture = AudioFiles.reader().withChannels(2, 0).open(List.of(file))) {
            assertThat(reader.withMixture(mixture)
                            .read(List.of(file))
                            .response(0)
                            .channels())
                    .isDeepEqualTo(new float[][] {three.channel(2), three.channel(0)});
            assertSources(read(reader.withMixture(mixture), "filter-version-1.wav"), 1);
        }
        assertRefused(reader, file, "3 channels but the mixture has 2");
        assertRefused(reader, write("silent.wav", Audio.of(16000, new float[2][9])), "silent");
    }

    @Test
    void everyKindOfArrayGivesTheSameRoom() {
        for (String name : List.of(
                "bundle.npz", "level5.mat", "packed.mat", "version73.mat", "turned.sofa", "emitters-last.sofa")) {
            assertSources(read(reader, name), 0, 1, 2);
        }
        assertSources(read(reader.withVariables("b", "a"), "level4.mat"), 1, 0);
        assertSources(read(reader.withPositions(2, 0).withArrayRate(16000), "half.npy"), 2, 0);
        assertThat(remarks.warnings).isEmpty();
        for (String name : List.of("c-order.npy", "fortran-big.npy")) {
            assertSources(read(reader, name), 0, 1, 2);
            assertThat(remarks.warnings).last().asString().contains(name, "FilterReader.withArrayRate");
        }
    }

    @Test
    void hdf5ThatMayGrowHasItsChunksInPlaceBehindAnyUserBlock() throws IOException {
        for (String variable : List.of("first", "middle", "last", "bounded", "two")) {
            assertSources(read(reader.withVariables(variable), "growable.h5"), 0, 1, 2);
        }
        byte[] plain = Files.readAllBytes(Samples.file("head.sofa"));
        Path prefixed = folder.resolve("prefixed.sofa");
        Files.write(Files.writeString(prefixed, "notes...".repeat(512)), plain, StandardOpenOption.APPEND);
        assertSources(reader.withPositions(0).read(List.of(prefixed)), 0);
    }

    @Test
    void whatIsAmbiguousIsAskedFor() {
        assertRefused(reader, Samples.file("square.npy"), "source,mic,tap or mic,source,tap", "FilterReader.withAxes");
        assertSources(read(reader.withAxes("source, mic, tap"), "square.npy"), 0, 1);
        assertThat(read(reader.withAxes("mic,source,tap"), "square.npy").taps(1, 0))
                .isEqualTo(Samples.taps(1, 0));
        assertRefused(reader.withAxes("mic,tap"), Samples.file("square.npy"), "does not have the axes");
        assertRefused(reader, Samples.file("level4.mat"), "'a' (70 x 2)", "FilterReader.withVariables");
        assertRefused(reader.withVariables("c"), Samples.file("level4.mat"), "no array of real numbers named 'c'");
        assertRefused(reader, Samples.file("no-numbers.mat"), "cells", "complex", "text", "logical");
        assertRefused(
                FilterFiles.reader().withAxes("source,mic,tap"),
                Samples.file("half.npy"),
                "FilterReader.withArrayRate");
        assertRefused(reader.withPositions(0), Samples.file("u8.wav"), "is neither");
    }

    @Test
    void sofaPositionsArePickedAsTheListenerFacesThem() {
        Filters turned = read(reader.withAngle(270, 0).withAngle(85, 0), "turned.sofa");
        assertSources(turned, 2, 1);
        assertThat(turned.names()).containsExactly("turned-az270", "turned-az85");
        assertThat(remarks.notes).singleElement().asString().contains("position 2 at azimuth 90");
        assertRefused(reader.withAngle(180, 0), Samples.file("head.sofa"), "nothing near");
        assertRefused(reader.withAngle(1, 0).withAngle(2, 0), Samples.file("head.sofa"), "further apart");
        assertRefused(reader.withPositions(3), Samples.file("head.sofa"), "no position 4");
    }

    @Test
    void sofaDelaysAreApplied() {
        Filters filters = read(reader.withPositions(1, 2), "head.sofa");
        assertThat(filters.lead()).isEqualTo(2);
        assertThat(Arrays.copyOfRange(filters.taps(1, 0), 5, 75)).isEqualTo(Samples.taps(1, 1));
        assertThat(filters.taps(0, 1)).startsWith(Samples.taps(2, 0));
        Head head = HeadFiles.read(Samples.file("head.sofa"));
        assertThat(head.response(-25, 15).channel(0)).startsWith(Samples.taps(2, 0));
    }
}
