package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.sunder.audio.Audio;
import io.sunder.io.file.InputFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An interrupt cancels the call that it meets, and harms nothing else. */
class InterruptTest {
    @TempDir
    Path folder;

    private static void assertCancelled(Object what, ThrowingCallable call) {
        Thread.currentThread().interrupt();
        Throwable thrown = catchThrowable(call);
        assertThat(Thread.interrupted()).as("still interrupted after %s", what).isTrue();
        assertThat(thrown).as("%s", what).isInstanceOf(CancellationException.class);
    }

    private static void assertUsableAfterAnInterrupt(Path path) {
        try (AudioFile file = AudioFiles.open(path)) {
            assertCancelled(path, () -> file.read(0, 400));
            assertThat(file.read(0, 400).channels())
                    .isDeepEqualTo(Samples.sound().channels());
        }
    }

    @Test
    void anOpenRecordingOfAnyFormatCanBeReadAgain() {
        AudioFilesTest.EXACT.forEach(name -> assertUsableAfterAnInterrupt(Samples.file(name)));
    }

    @Test
    void soCanOneThatHadToBeCopied() throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("takes.zip"), Map.of("create", "true"))) {
            assertUsableAfterAnInterrupt(Files.copy(Samples.file("lpc.flac"), zip.getPath("take.flac")));
        }
    }

    @Test
    void noReaderOrWriterBlamesTheFile() throws IOException {
        for (String name : List.of("lpc.flac", "broadcast.wav", "bundle.npz", "packed.mat", "head.sofa")) {
            assertCancelled(name, () -> FilterFiles.read(List.of(Samples.file(name))));
        }
        Path labels = Files.writeString(folder.resolve("labels.txt"), "0\t1\tAnn\n");
        assertCancelled("labels", () -> LabelFiles.read(labels));
        assertCancelled("a pipe", () -> InputFile.spool(labels, new ByteArrayInputStream(new byte[9])));
        assertCancelled("writing", () -> AudioFiles.write(folder.resolve("out.wav"), Samples.sound()));
        assertThat(folder.toFile().list()).containsExactly("labels.txt");
    }

    @Test
    void otherThreadsReadOnWhereverTheInterruptFalls() throws Exception {
        Audio noise = Samples.noise(8000, 2, 50_000, 1);
        AudioFiles.write(folder.resolve("noise.wav"), noise);
        try (AudioFile file = AudioFiles.open(folder.resolve("noise.wav"))) {
            for (int trial = 0; trial < 10; trial++) {
                CountDownLatch reading = new CountDownLatch(1);
                FutureTask<Throwable> end = new FutureTask<>(() -> catchThrowable(() -> {
                    for (int n = 0; n < 100_000; n++) {
                        reading.countDown();
                        file.read(0, noise.length());
                    }
                }));
                Thread reader = new Thread(end);
                reader.start();
                reading.await();
                assertThat(file.read(trial, 500).channels())
                        .isDeepEqualTo(noise.read(trial, 500).channels());
                reader.interrupt();
                assertThat(end.get()).isInstanceOf(CancellationException.class);
            }
            assertThat(file.readAll().channels()).isDeepEqualTo(noise.channels());
        }
    }
}
