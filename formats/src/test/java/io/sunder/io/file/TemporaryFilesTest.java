package io.sunder.io.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFilesTest {
    @Test
    void theVariableHoldsUnlessJavaWasToldOtherwiseOrItNamesNoFolder(@TempDir Path named) {
        assertThat(TemporaryFiles.folder("/tmp", named.toString())).isEqualTo(named);
        assertThat(TemporaryFiles.folder("/scratch", named.toString())).isEqualTo(Path.of("/scratch"));
        for (String unusable : new String[] {null, "", named.resolve("gone").toString()}) {
            assertThat(TemporaryFiles.folder("/tmp", unusable)).isEqualTo(Path.of("/tmp"));
        }
    }
}
