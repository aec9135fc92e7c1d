package io.sunder.lab;

import io.sunder.audio.InputException;
import io.sunder.lab.papers.PapersCommand;
import io.sunder.lab.scenes.ScenesCommand;
import io.sunder.lab.scenes.TrackerCommand;
import io.sunder.lab.speed.WarmCommand;
import io.sunder.lab.train.FusionCommand;
import io.sunder.lab.train.TrainCommand;
import io.sunder.output.Failures;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The lab's commands. Exit codes are those of sunder. */
@Command(
        name = "lab/run",
        description = "Experiments and benchmarks.",
        subcommands = {
            PapersCommand.class,
            ScenesCommand.class,
            TrackerCommand.class,
            TrainCommand.class,
            FusionCommand.class,
            WarmCommand.class
        })
public final class Lab {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Lab() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Lab())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (Failures.isDefect(failure)) {
                        throw failure;
                    }
                    command.getErr().println("lab: " + Failures.describe(failure));
                    return failure instanceof InputException ? 2 : 1;
                });
    }
}
