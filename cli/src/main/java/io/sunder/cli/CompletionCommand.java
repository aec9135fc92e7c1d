package io.sunder.cli;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
        description = "Prints a script with which bash and zsh complete commands, flags and files.",
        footer = "  source <(sunder completion)")
final class CompletionCommand implements Subcommand {
    @Override
    public void run(Console console) {
        CommandSpec root = CommandSpec.create()
                .name("sunder")
                .addOption(OptionSpec.builder("--help").build())
                .addOption(OptionSpec.builder("--version").build());
        for (String name : Commands.NAMES) {
            CommandLine parser = Commands.parser(name);
            root.addSubcommand(name, parser.setCommandName(name));
        }
        console.out().print(AutoComplete.bash("sunder", new CommandLine(root)));
    }
}
