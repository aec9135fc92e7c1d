package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Damages files at random. A reader may refuse with a message that names the file, or read; it may not fail otherwise,
 * or allocate much. {@code -Dmutations=N} sets the trials for each file.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
    private static final int TRIALS = Integer.getInteger("mutations", 40);
    private static final long MAX_ALLOCATION = 32 << 20;
    private static final byte[] EXTREMES = {0, 1, 0x7F, -0x80, -1};

    /** Which damage a format can always notice. */
    private enum Notices {
        NOTHING,
        TRUNCATION,
        EVERYTHING
    }

    @TempDir
    Path folder;

    @Test
    void audio() throws IOException {
        BiFunction<Path, Remarks, Object> parser = (file, remarks) ->
                values(AudioFiles.reader().withListener(remarks).read(List.of(file)));
        List<String> names = new ArrayList<>(AudioFilesTest.EXACT);
        names.addAll(List.of("ulaw.wav", "piped.wav", "piped.aiff", "piped.flac"));
        for (String name : names) {
            // The first 12 bytes stay, or the file would go to ffmpeg.
            fuzz(name, sample(name), 12, name.endsWith("flac") ? Notices.EVERYTHING : Notices.TRUNCATION, parser);
        }
    }

    @Test
    void filters() throws IOException {
        FilterReader reader = FilterFiles.reader().withMixture(Samples.sound());
        FilterReader arrays = reader.withArrayRate(16000);
        fuzzFilters("filter-version-1.wav", 12, Notices.TRUNCATION, reader);
        fuzzFilters("c-order.npy", 6, Notices.TRUNCATION, arrays);
        fuzzFilters("fortran-big.npy", 6, Notices.TRUNCATION, arrays);
        fuzzFilters("bundle.npz", 4, Notices.EVERYTHING, arrays);
        fuzzFilters("level4.mat", 22, Notices.TRUNCATION, arrays.withVariables("b"));
        fuzzFilters("level5.mat", 128, Notices.TRUNCATION, arrays);
        fuzzFilters("packed.mat", 128, Notices.EVERYTHING, arrays);
        fuzzFilters("version73.mat", 520, Notices.TRUNCATION, arrays);
        fuzzFilters("growable.h5", 2056, Notices.TRUNCATION, arrays.withVariables("last"));
        fuzzFilters("head.sofa", 8, Notices.TRUNCATION, reader.withAngle(90, 0));
        fuzzFilters("turned.sofa", 8, Notices.TRUNCATION, reader.withAngle(90, 0));
    }

    @Test
    void anHdf5ChunkLongerThanItsFileIsNotAllocated() throws IOException {
        byte[] bytes = sample("head.sofa");
        int firstChunkSize = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("TREE") + 24;
        bytes[firstChunkSize + 3] = 4;
        Path file = Files.write(folder.resolve("head.sofa"), bytes);
        assertThat(attempt("a chunk of 64 MB", file, new Remarks(), (path, remarks) -> HeadFiles.read(path)))
                .isEmpty();
    }

    @Test
    void labels() throws IOException {
        for (String text : List.of(
                "0.5\t2.25\tAl\n\\\t10\t900\n3\t4\tBo\n",
                "\uFEFFname;start;duration\r\n\"A \"\"l\"\"\";0,5;1:02,25\r\nBo;70;1e1\r\n",
                "SPEAKER t 1 0.5 2 <NA> <NA> Al <NA> <NA>\nSPEAKER t 1 3 1.5 <NA> <NA> Bo <NA> <NA>\n")) {
            fuzz("labels", text.getBytes(StandardCharsets.UTF_8), 0, Notices.NOTHING, LabelFiles::read);
            fuzz("labels", text.getBytes(StandardCharsets.UTF_16), 0, Notices.NOTHING, LabelFiles::read);
        }
    }

    private void fuzzFilters(String name, int kept, Notices notices, FilterReader reader) throws IOException {
        fuzz(name, sample(name), kept, notices, (file, remarks) -> {
            Filters filters = reader.withListener(remarks).read(List.of(file));
            return filters.sourceCount() + " " + values(filters.response(filters.sourceCount() - 1));
        });
    }

    private void fuzz(String name, byte[] whole, int kept, Notices notices, BiFunction<Path, Remarks, Object> parser)
            throws IOException {
        Path file = folder.resolve(name);
        Object expected = parser.apply(Files.write(file, whole), new Remarks());
        Random random = new Random(name.hashCode());
        int refusals = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            boolean cut = trial % 4 == 0;
            // Half of the damage falls on the headers at the start.
            int reach = random.nextBoolean() ? whole.length - kept : Math.min(whole.length - kept, 128);
            int at = kept + random.nextInt(reach);
            Files.delete(file); // Overwriting makes some file systems flush, which is slow.
            Files.write(file, cut ? Arrays.copyOf(whole, at) : overwritten(whole, at, random));
            String what = name + (cut ? " cut at " : " changed at ") + at + " in trial " + trial;
            Remarks remarks = new Remarks();
            Optional<Object> result = attempt(what, file, remarks, parser);
            boolean mustNotice = notices == Notices.EVERYTHING || (cut && notices == Notices.TRUNCATION);
            if (result.isPresent() && mustNotice && remarks.warnings.isEmpty()) {
                assertThat(result.get().equals(expected))
                        .as(what + " is read right")
                        .isTrue();
            }
            refusals += result.isEmpty() ? 1 : 0;
        }
        assertThat(refusals).as(name + " is sometimes refused").isPositive();
    }

    private static Optional<Object> attempt(
            String what, Path file, Remarks remarks, BiFunction<Path, Remarks, Object> parser) {
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = thread.getCurrentThreadAllocatedBytes();
        Optional<Object> result = Optional.empty();
        try {
            result = Optional.of(parser.apply(file, remarks));
        } catch (InputException e) {
            assertThat(e.getMessage()).as(what).contains(file.toString());
        } catch (RuntimeException e) {
            throw new AssertionError(what, e);
        }
        assertThat(thread.getCurrentThreadAllocatedBytes() - before).as(what).isLessThan(MAX_ALLOCATION);
        return result;
    }

    private static byte[] overwritten(byte[] whole, int at, Random random) {
        byte[] bytes = whole.clone();
        int end = Math.min(bytes.length, at + 1 + random.nextInt(4));
        switch (random.nextInt(4)) {
            case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
            case 1 -> Arrays.fill(bytes, at, end, EXTREMES[random.nextInt(EXTREMES.length)]);
            case 2 -> System.arraycopy(whole, random.nextInt(whole.length - 4), bytes, at, end - at);
            default -> bytes[at] = (byte) random.nextInt();
        }
        return bytes;
    }

    private static byte[] sample(String name) throws IOException {
        return Files.readAllBytes(Samples.file(name));
    }

    private static String values(Audio audio) {
        return audio + " " + Arrays.deepHashCode(audio.channels());
    }
}
