package io.sunder.cli;

import picocli.CommandLine.Command;

@Command(description = "Lists the ways to separate, and when to use each.", footer = "  sunder methods")
final class MethodsCommand implements Subcommand {
    @Override
    public void run(Console console) {
        console.out().println("auto  The default: picks its settings from the recording.");
    }
}
