package io.sunder.web;

import java.io.IOException;
import java.nio.file.Path;

/** What the page takes from the command that starts it. */
public interface PageHost {
    /** Returns a failure in words for users, and logs it if it is a defect. */
    String describe(Throwable failure);

    /** Writes the demo's recording. */
    void writeDemo(Path file) throws IOException;

    /** Returns the number of threads to separate with. */
    int threads();
}
