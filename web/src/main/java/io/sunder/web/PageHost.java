package io.sunder.web;

import java.io.IOException;
import java.nio.file.Path;

/** What the page takes from the command that starts it. */
public interface PageHost {
    /** Returns what the command would say of this failure. */
    String describe(Throwable failure);

    /** Writes the demo's recording. */
    void writeDemo(Path file) throws IOException;

    /** Returns the number of threads to separate with. */
    int threads();
}
