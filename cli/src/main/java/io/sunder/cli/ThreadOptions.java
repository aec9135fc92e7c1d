package io.sunder.cli;

import io.sunder.audio.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of a command that spreads its work over threads. */
final class ThreadOptions {
    private static final int MAX_THREADS = 1024;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use; by default one per core. The result is the same.")
    private @Nullable Integer threads;

    boolean given() {
        return threads != null;
    }

    int count() {
        if (threads == null) {
            return Runtime.getRuntime().availableProcessors();
        }
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException("--threads is " + threads + "; give a number from 1 to " + MAX_THREADS + ".");
        }
        return threads;
    }
}
