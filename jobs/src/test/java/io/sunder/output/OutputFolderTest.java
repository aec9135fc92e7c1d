package io.sunder.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    @TempDir
    Path root;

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
