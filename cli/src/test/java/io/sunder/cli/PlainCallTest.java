package io.sunder.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class PlainCallTest {
    private static final List<String> WORDS = List.of("a b.wav", "2", "010", "true", "@x", "", "-", "--", "-1", "${x}");

    @Test
    void theUsualCallsArePlain() {
        for (String call : List.of(
                "separate m.wav --filters a.wav b.wav -o out --effort fast --threads 2 --images",
                "separate 1.wav 2.wav --sources 3 -o out --method iva",
                "evaluate --reference a b --estimate c d --json",
                "batch corpus.csv -o out --shard 1/2")) {
            String[] parts = call.split(" ", 2);
            assertThat(PlainCall.fill(Commands.create(parts[0]), parts[1].split(" ", -1)))
                    .as(call)
                    .isTrue();
        }
    }

    @Test
    void whateverItTakesItReadsAsPicocliDoes() {
        Random random = new Random(5);
        int taken = 0;
        for (String name : PlainCall.COMMANDS) {
            CommandLine model = Commands.parser(name);
            for (int trial = 0; trial < 80; trial++) {
                String[] args = call(model, random);
                Subcommand quick = Commands.create(name);
                if (PlainCall.fill(quick, args)) {
                    CommandLine parser = Commands.parser(name);
                    assertThat(parser.parseArgs(args).isUsageHelpRequested()).isFalse();
                    assertThat(quick)
                            .as(String.join(" ", args))
                            .usingRecursiveComparison()
                            .isEqualTo(parser.getCommand());
                    taken++;
                }
            }
        }
        assertThat(taken).isGreaterThan(50);
    }

    /** Returns a call that is mostly right, with now and then an argument too many, too few, or odd. */
    private static String[] call(CommandLine model, Random random) {
        List<String> args = new ArrayList<>();
        addValues(args, model.getCommandSpec().positionalParameters().size(), random);
        List<OptionSpec> options = model.getCommandSpec().options();
        List<OptionSpec> chosen = new ArrayList<>(model.getCommandSpec().options());
        chosen.removeIf(option -> !option.required() || random.nextInt(10) == 0);
        for (int extra = random.nextInt(4); extra > 0; extra--) {
            chosen.add(random.nextInt(chosen.size() + 1), options.get(random.nextInt(options.size())));
        }
        for (OptionSpec option : chosen) {
            args.add(option.names()[random.nextInt(option.names().length)]);
            addValues(args, option.arity().min(), random);
        }
        return args.toArray(String[]::new);
    }

    private static void addValues(List<String> args, int usual, Random random) {
        for (int n = random.nextInt(6) == 0 ? random.nextInt(3) : usual; n > 0; n--) {
            args.add(WORDS.get(random.nextInt(random.nextInt(4) == 0 ? WORDS.size() : 3)));
        }
    }
}
