package io.sunder.cli;

import io.sunder.audio.InputException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The list of commands. Only the one that is called gets loaded, since start-up is much of a short job's time. */
final class Commands {
    /** In the order of the overview. */
    static final List<String> NAMES = List.of(
            "demo",
            "separate",
            "open",
            "evaluate",
            "simulate",
            "sweep",
            "measure",
            "estimate",
            "methods",
            "batch",
            "completion");

    private Commands() {}

    /** Returns a command with nothing filled in. */
    static Subcommand create(String name) {
        return switch (name) {
            case "evaluate" -> new EvaluateCommand();
            case "simulate" -> new SimulateCommand();
            case "demo" -> new DemoCommand();
            case "separate" -> new SeparateCommand();
            case "open" -> new OpenCommand();
            case "batch" -> new BatchCommand();
            case "sweep" -> new SweepCommand();
            case "measure" -> new MeasureCommand();
            case "estimate" -> new EstimateCommand();
            case "methods" -> new MethodsCommand();
            case "completion" -> new CompletionCommand();
            default ->
                throw new InputException(
                        "There is no command '" + name + "'; use one of " + String.join(", ", NAMES) + ".");
        };
    }

    /** Returns the parser of one command, which {@link CommandLine#getCommand()} gives back filled in. */
    static CommandLine parser(String name) {
        Subcommand command = create(name);
        CommandLine parser = new CommandLine(command);
        CommandSpec spec = parser.getCommandSpec().name("sunder " + name);
        VectorModule.await();
        command.extend(spec);
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Shows this help.")
                .build());
        spec.usageMessage()
                .width(100)
                .longOptionsMaxWidth(26)
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .descriptionHeading("%n")
                .parameterListHeading("%n")
                .optionListHeading(spec.positionalParameters().isEmpty() ? "%n" : "")
                .footerHeading("%nExample:%n");
        // A file's name may start with @.
        return parser.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    static String overview() {
        StringBuilder text = new StringBuilder("""
                Sunder separates voices and instruments recorded together in a room.

                Usage: sunder COMMAND [ARGUMENTS]

                """);
        for (String name : NAMES) {
            String summary =
                    create(name).getClass().getAnnotation(Command.class).description()[0];
            text.append(String.format("  %-10s %s\n", name, summary));
        }
        return text.append("""

                'sunder COMMAND --help' gives a command's flags and an example; 'sunder --version' the release.
                New here? Try: sunder demo -o out
                """).toString();
    }

    /** Returns what is wrong with a call, and where to read more. */
    static String explain(ParameterException fault) {
        String message = String.valueOf(fault.getMessage());
        if (fault instanceof UnmatchedArgumentException unmatched
                && unmatched.isUnknownOption()
                && !unmatched.getSuggestions().isEmpty()) {
            message += ". Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?";
        }
        return message + (message.endsWith(".") || message.endsWith("?") ? "" : ".") + " See '"
                + fault.getCommandLine().getCommandName() + " --help'.";
    }
}
