package io.sunder.cli;

import io.sunder.audio.SettingInfo;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = "Lists the ways to separate, and when to use each.",
        footer = {"  sunder methods", "  sunder methods w-lasso"})
final class MethodsCommand implements Subcommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = "A method whose flags to list.")
    private @Nullable String name;

    @Override
    public void run(Console console) {
        if (name != null) {
            describe(name, console.out());
            return;
        }
        int width = Separators.names().stream().mapToInt(String::length).max().orElseThrow();
        for (Separator method :
                Separators.names().stream().map(Separators::named).toList()) {
            console.out()
                    .println(
                            method.name() + " ".repeat(width + 2 - method.name().length()) + method.summary());
        }
        console.note("\nPick one with 'separate --method NAME'; 'sunder methods NAME' lists its flags.");
    }

    private static void describe(String name, PrintWriter out) {
        Separator method = Separators.named(name);
        out.println(name + ": " + method.summary() + "\n");
        for (SettingInfo setting : method.settings()) {
            out.println(("  --" + setting.name() + " " + setting.label()).stripTrailing());
            out.println("      " + setting.help());
        }
    }
}
