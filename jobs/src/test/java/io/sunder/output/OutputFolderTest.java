package io.sunder.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    @TempDir
    Path root;

    /** Windows refuses to rename a folder that holds an open file. */
    @Test
    void cleaningUpRenamesNothingAndOutlastsWorkThatGoesOn(@TempDir Path place)
            throws IOException, InterruptedException {
        OutputFolder output = OutputFolder.open(place, false, List.of());
        CountDownLatch busy = new CountDownLatch(20);
        Thread work = new Thread(() -> {
            try {
                for (int n = 0; n < 200; n++) {
                    Files.createFile(output.staging().resolve(n + ".wav"));
                    busy.countDown();
                }
            } catch (IOException gone) {
                // That is what stops it.
            }
        });
        try (WatchService watcher = place.getFileSystem().newWatchService();
                OutputStream open = Files.newOutputStream(output.file("open.wav"))) {
            open.write(1);
            place.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
            work.start();
            busy.await();
            output.close();
            work.join();
            assertThat(place).isEmptyDirectory();
            Files.createFile(place.resolve("next"));
            assertThat(watcher.take().pollEvents().get(0).context()).hasToString("next");
        }
    }

    @Test
    void filesAppearOnlyWhenCommitted() throws IOException {
        try (OutputFolder out = OutputFolder.open(root, false, List.of())) {
            Files.writeString(out.file("deep/a"), "new");
            assertThat(root.resolve("deep")).doesNotExist();
            assertThat(out.commit()).containsExactly(root.resolve("deep/a"));
        }
        assertThat(root.toFile().list()).containsExactly("deep");
        assertThat(root.resolve("deep/a")).hasContent("new");
    }

    @Test
    void aFailedRunLeavesNothingAndKeepsWhatWasThere() throws IOException {
        Files.writeString(root.resolve("a"), "old");
        for (Path folder : List.of(root, root.resolve("new"))) {
            try (OutputFolder out = OutputFolder.open(folder, true, List.of())) {
                Files.writeString(out.file("a"), "half");
            }
        }
        assertThat(root.toFile().list()).containsExactly("a");
        assertThat(root.resolve("a")).hasContent("old");
    }

    @Test
    void earlierOutputsNeedForceEvenIfFoundLate() throws IOException {
        try (OutputFolder out = OutputFolder.open(root, false, List.of())) {
            Files.writeString(out.file("a"), "new");
            Files.writeString(out.file("b"), "new");
            Files.writeString(root.resolve("b"), "old");
            assertThatThrownBy(() -> out.file("b")).hasMessageContaining("use force");
            assertThatThrownBy(out::commit).hasMessageContaining("use force");
        }
        assertThat(root.toFile().list()).containsExactly("b");
    }

    @Test
    void noInputIsReplacedUnderAnyOfItsNames() throws IOException {
        Path input = Files.writeString(root.resolve("a"), "input");
        Path alias = Files.createSymbolicLink(root.resolve("alias"), input);
        for (Path given : List.of(input, alias, root, root.resolve("./a"))) {
            try (OutputFolder out = OutputFolder.open(root, true, List.of(given))) {
                assertThatThrownBy(() -> out.file("a")).hasMessageContaining("would replace an input");
            }
        }
    }

    @Test
    void refusesWhatCannotBeWritten() throws IOException {
        Path file = Files.createFile(root.resolve("file"));
        for (Path folder : List.of(file, file.resolve("below"))) {
            assertThatThrownBy(() -> OutputFolder.open(folder, true, List.of()))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(folder.toString());
        }
        try (OutputFolder out = OutputFolder.open(root, true, List.of())) {
            for (String name : List.of("../x", "file/x", root.resolve("x").toString())) {
                assertThatThrownBy(() -> out.file(name)).isInstanceOf(InputException.class);
            }
        }
    }
}
