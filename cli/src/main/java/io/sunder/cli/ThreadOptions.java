package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.exec.Workers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flag of a command that spreads its work over threads. */
final class ThreadOptions {
    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use; by default one per core. The result is the same.")
    private @Nullable Integer threads;

    /** Returns the threads of a command that has been parsed: one if it has no such flag. */
    static int countIn(CommandSpec command) {
        return command.mixins().values().stream()
                .filter(mixin -> mixin.userObject() instanceof ThreadOptions)
                .mapToInt(mixin -> ((ThreadOptions) mixin.userObject()).count())
                .findFirst()
                .orElse(1);
    }

    boolean given() {
        return threads != null;
    }

    int count() {
        if (threads == null) {
            return Runtime.getRuntime().availableProcessors();
        }
        try {
            return Workers.checked(threads);
        } catch (InputException e) {
            throw new InputException("--threads: " + e.getMessage(), e);
        }
    }
}
