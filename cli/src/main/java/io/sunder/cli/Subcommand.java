package io.sunder.cli;

import java.io.IOException;
import picocli.CommandLine.Model.CommandSpec;

/**
 * One of sunder's commands, listed in {@link Commands}. Its {@code @Command} gives a {@code description} whose first
 * line fits the overview, and a {@code footer} with an example; the name, the headings and --help are added for it.
 */
interface Subcommand {
    /** Does the work. An {@link io.sunder.audio.InputException} becomes exit code 2, any other exception 1. */
    void run(Console console) throws IOException;

    /** Adds the options that annotations cannot state. */
    default void extend(CommandSpec spec) {}
}
