package io.sunder.io.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where temporary files go. On Linux, Java alone would ignore TMPDIR. */
public final class TemporaryFiles {
    private static final String LINUX_DEFAULT = "/tmp";

    private TemporaryFiles() {}

    /** Returns the folder that Java was told to use, or else the one that TMPDIR names, or else the system's. */
    public static Path folder() {
        return folder(System.getProperty("java.io.tmpdir"), System.getenv("TMPDIR"));
    }

    static Path folder(String javas, @Nullable String variable) {
        if (javas.equals(LINUX_DEFAULT) && variable != null && new File(variable).isDirectory()) {
            return Path.of(variable);
        }
        return Path.of(javas);
    }

    /** Makes an empty file that only this user can read. */
    public static Path create(String suffix) throws IOException {
        return Files.createTempFile(folder(), "sunder-", suffix);
    }
}
