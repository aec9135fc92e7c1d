package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Recorder;
import io.sunder.io.file.InputFile;
import io.sunder.io.pcm.Ffmpeg;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AudioFilesTest {
    static final List<String> EXACT = List.of(
            "pcm24-big.wav",
            "pcm32.rf64",
            "double-extensible.wav",
            "broadcast.wav",
            "pcm24.aiff",
            "float.aifc",
            "sowt.aifc",
            "lpc.flac",
            "fixed24.flac");

    @TempDir
    Path folder;

    private final Remarks remarks = new Remarks();
    private final AudioReader reader = AudioFiles.reader().withListener(remarks);

    private static void assertRefused(ThrowingCallable call, String... words) {
        assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContainingAll(words);
    }

    private Path written(String name, Audio audio) {
        AudioFiles.write(folder.resolve(name), audio);
        return folder.resolve(name);
    }

    @Test
    void losslessFilesGiveTheirSamplesFromAnyPlaceUnderAnyName() throws IOException {
        Random random = new Random(1);
        for (String name : EXACT) {
            Path misnamed = Files.copy(Samples.file(name), folder.resolve("-" + name + " copy.mp3"));
            try (AudioFile file = reader.open(List.of(misnamed))) {
                assertThat(file.sampleRate()).as(name).isEqualTo(16000);
                assertThat(file.readAll().channels())
                        .as(name)
                        .isDeepEqualTo(Samples.sound().channels());
                for (int trial = 0; trial < 10; trial++) {
                    int start = random.nextInt(401);
                    int count = random.nextInt(401 - start);
                    assertThat(file.read(start, count).channels())
                            .isDeepEqualTo(Samples.sound().read(start, count).channels());
                }
            }
        }
        assertThat(remarks.warnings).isEmpty();
    }

    @Test
    void eightBitFilesAreWithinTheirStep() {
        for (String name : List.of("u8.wav", "ulaw.wav", "alaw.wav")) {
            assertThat(AudioFiles.read(Samples.file(name)).channel(1))
                    .containsExactly(Samples.sound().channel(1), within(0.009f));
        }
    }

    @Test
    void twentyFourBitsInFourBytesAreFoundAtEitherEnd() throws IOException {
        for (int shift : new int[] {0, 8}) {
            ByteBuffer wav = ByteBuffer.wrap(Files.readAllBytes(Samples.file("piped.wav")))
                    .order(ByteOrder.LITTLE_ENDIAN);
            wav.putShort(22, (short) 1).putShort(34, (short) 24).putInt(40, 12);
            wav.putInt(44, 0).putInt(48, 0xC00001 << shift).putInt(52, 0x400000 << shift);
            Path file = Files.write(folder.resolve("alsa.wav"), Arrays.copyOf(wav.array(), 56));
            assertThat(AudioFiles.read(file).channel(0)).containsExactly(0, -0.5f + 0x1p-23f, 0.5f);
        }
    }

    @Test
    void aFileThatStatesNoLengthIsReadToItsEndWithAWarning() throws IOException {
        byte[] zeroed = Files.readAllBytes(Samples.file("piped.wav"));
        Arrays.fill(zeroed, zeroed.length - 1604, zeroed.length - 1600, (byte) 0);
        for (Path file : List.of(
                Samples.file("piped.wav"),
                Samples.file("piped.aiff"),
                Samples.file("piped.flac"),
                Files.write(folder.resolve("zero.wav"), zeroed))) {
            assertThat(reader.read(List.of(file)).channels())
                    .isDeepEqualTo(Samples.sound().channels());
            assertThat(remarks.warnings).last().asString().contains(file.toString(), "does not state its length");
        }
    }

    @Test
    void flacThatARecorderLeftIsReadUpToItsTornFrame() throws IOException {
        byte[] whole = Files.readAllBytes(Samples.file("lpc.flac"));
        // What an encoder fills in last: the frames' sizes, the length if it is not told it, and the MD5 sum.
        Arrays.fill(whole, 12, 18, (byte) 0);
        Arrays.fill(whole, 26, 42, (byte) 0);
        for (int told = 1; told >= 0; told--) {
            Arrays.fill(whole, 22, told == 1 ? 22 : 26, (byte) 0);
            for (int zeros : new int[] {0, 5000}) {
                for (int missing = 3; missing < 40; missing += 12) {
                    byte[] left = Arrays.copyOf(whole, whole.length - missing);
                    Path file = Files.write(
                            folder.resolve(told + "-" + zeros + "-" + missing),
                            Arrays.copyOf(left, left.length + zeros));
                    Audio read = reader.read(List.of(file));
                    assertThat(read.length()).isBetween(200, 399);
                    assertThat(read.channels())
                            .isDeepEqualTo(
                                    Samples.sound().read(0, read.length()).channels());
                    assertThat(remarks.warnings).last().asString().contains(file.toString(), "never finished");
                }
            }
        }
        whole[whole.length / 2] ^= 1;
        assertRefused(() -> AudioFiles.read(Files.write(folder.resolve("middle"), whole)), "middle is");
    }

    @Test
    void channelsAndExcerptsSpanOneFilePerMicrophone() {
        Audio all = Samples.noise(1000, 3, 2000, 1);
        List<Path> files = List.of(
                written("a.wav", Audio.of(1000, all.channel(0), all.channel(1))),
                written("b.wav", Audio.of(1000, Arrays.copyOf(all.channel(2), 1995))));
        Audio part = reader.withChannels(2, 0).withStart(1.5).withDuration(9).read(files);
        Arrays.fill(all.channel(2), 1995, 2000, 0);
        Audio tail = all.read(1500, 500);
        assertThat(part.channels()).isDeepEqualTo(new float[][] {tail.channel(2), tail.channel(0)});
        assertThat(remarks.warnings).singleElement().asString().contains("b.wav is 5 samples shorter");
        assertThat(reader.withDuration(0.25).read(files).length()).isEqualTo(250);

        assertRefused(() -> reader.withChannels(3).open(files), "no channel 4");
        assertRefused(() -> reader.withChannels(1, 1).open(files), "twice");
        assertRefused(() -> reader.withStart(2).open(files), "a.wav lasts 2.000 s");
        assertRefused(() -> reader.read(List.of(files.get(0), written("c.wav", tail))), "c.wav lasts 0.500 s");
        assertRefused(() -> reader.read(List.of(files.get(0), Samples.file("u8.wav"))), "u8.wav", "16000 Hz");
    }

    @Test
    void laterFilesAreWholeRecordersAndTheFirstKeepsTheTime() {
        Path first = written("a.wav", Samples.noise(1000, 1, 2000, 1));
        Path other = written("b.wav", Samples.noise(1500, 2, 9000, 2));
        try (AudioFile take = reader.withChannels(2, 0).withStart(0.5).open(List.of(first, other))) {
            assertThat(take.read(0, (int) take.frames())).hasToString("Audio[2 x 1500 at 1000 Hz]");
            Recorder second = take.recorders().get(1);
            assertThat(second.channels()).containsExactly(0);
            assertThat(second.start()).isEqualTo(0.5);
            assertThat(second.stampedStart()).isEmpty();
            assertThat(second.sound().read(0, 9000).channel(0))
                    .isEqualTo(AudioFiles.read(other).channel(1));
        }
        try (TrackWriter writer = TrackWriter.create(folder.resolve("stamped"), SampleFormat.FLOAT_32, remarks);
                TrackWriter earlier = TrackWriter.create(folder.resolve("earlier"), SampleFormat.FLOAT_32, remarks)) {
            writer.setTimeReference(100 * 1000);
            writer.append("a", AudioFiles.read(first));
            earlier.setTimeReference(97 * 1500);
            earlier.append("b", AudioFiles.read(other));
            try (AudioFile take = reader.open(
                    List.of(writer.finish().get("a"), earlier.finish().get("b")))) {
                assertThat(take.recorders().get(1).stampedStart()).hasValue(3);
            }
        }
    }

    @Test
    void aSampleThatIsNotFiniteIsFoundOnOpeningUnlessItIsLeftOut() throws IOException {
        Path file = written("nan.wav", Samples.noise(1000, 2, 50_000, 1));
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        for (float bad : new float[] {Float.NaN, Float.NEGATIVE_INFINITY}) {
            Files.write(file, bytes.putFloat(bytes.limit() - 4, bad).array());
            assertRefused(() -> AudioFiles.open(file), "nan.wav", "not finite", "49.999 s in channel 2");
        }
        assertThat(reader.withDuration(49).read(List.of(file)).length()).isEqualTo(49_000);
        assertThat(reader.withChannels(0).read(List.of(file)).length()).isEqualTo(50_000);
    }

    @Test
    void whatIsNotAudioIsNamedForWhatItIs() throws IOException {
        assertRefused(() -> AudioFiles.read(folder.resolve("none.wav")), "none.wav does not exist");
        assertRefused(() -> AudioFiles.read(folder), "is a folder");
        assertRefused(() -> AudioFiles.read(Files.createFile(folder.resolve("e.wav"))), "e.wav is empty");
        assertRefused(() -> AudioFiles.read(written("z.wav", Audio.of(8000, new float[0]))), "holds no samples");
        assertRefused(() -> AudioFiles.read(Samples.file("README.md")), "is text");
        assertRefused(() -> AudioFiles.read(Samples.file("head.sofa")), "holds arrays");
    }

    @Test
    void aMissingFfmpegIsNamed() throws IOException {
        Path song = Files.write(folder.resolve("song"), "OggS\0".getBytes(StandardCharsets.US_ASCII));
        try (InputFile file = InputFile.open(song)) {
            Ffmpeg absent = new Ffmpeg(folder.resolve("ffmpeg").toString());
            assertRefused(() -> absent.open(file, "Ogg", remarks), "song is Ogg", "ffmpeg, which is not on the PATH");
        }
    }
}
