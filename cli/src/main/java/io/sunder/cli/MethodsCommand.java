package io.sunder.cli;

import io.sunder.method.Method;
import io.sunder.method.Setting;
import io.sunder.separate.Separators;
import io.sunder.stream.Catalogue;
import java.util.LinkedHashMap;
import java.util.Map;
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
        String chosen = name == null ? "" : Separators.named(name).name();
        Map<String, String> rows = new LinkedHashMap<>();
        for (Method method : Catalogue.methods()) {
            if (name == null) {
                rows.put(method.name(), method.summary());
            } else if (method.name().equals(chosen)) {
                console.out().println(method.name() + ": " + method.summary() + "\n");
                for (Setting<?> setting : Catalogue.settings(method)) {
                    rows.put("  --" + setting.name() + " " + setting.label(), setting.help());
                }
            }
        }
        int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0);
        rows.forEach((head, text) -> console.out().println(head + " ".repeat(width + 2 - head.length()) + text));
        if (name == null) {
            console.note("\nPick one with 'separate --method NAME'; 'sunder methods NAME' lists its flags.");
        }
    }
}
