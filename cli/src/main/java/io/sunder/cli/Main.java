package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.output.Failures;
import io.sunder.output.Release;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The sunder command. It exits with 0 when done, 2 when the call or its input is wrong, and 1 otherwise. */
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int WRONG_INPUT = 2;

    private Main() {}

    public static void main(String[] args) {
        boolean serving = args.length == 1 && args[0].equals(CallServer.FLAG);
        prepare(serving || (args.length > 2 && args[0].equals("separate")));
        if (serving) {
            CallServer.serveStandardStreams();
            return;
        }
        int code = run(Console.system(), args);
        // Some cluster managers take any call of exit for a failure.
        if (code != DONE) {
            System.exit(code);
        }
    }

    static void prepare(boolean separating) {
        VectorModule.startLoading(separating);
        // Spares picocli from looking up converters for java.sql and java.time, which no command takes.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        // jHDF logs through SLF4J, which would complain that nothing listens.
        System.setProperty("slf4j.internal.verbosity", "ERROR");
    }

    /** Runs one call and returns its exit code. */
    static int run(Console console, String... args) {
        return run(console, Commands::parser, args);
    }

    /** @param parsers gives a command's parser by its name */
    static int run(Console console, Function<String, CommandLine> parsers, String[] args) {
        try {
            return dispatch(console, parsers, args);
        } catch (ParameterException e) {
            console.error(Commands.explain(e));
            return WRONG_INPUT;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // After Ctrl-C the work's files are gone, and its complaints about that help nobody.
            if (!Failures.shuttingDown()) {
                console.error(Failures.describe(e));
                if (Failures.isDefect(e)) {
                    e.printStackTrace(console.err());
                }
            }
            return e instanceof InputException ? WRONG_INPUT : FAILED;
        } finally {
            console.finish();
        }
    }

    private static int dispatch(Console console, Function<String, CommandLine> parsers, String[] args)
            throws IOException {
        if (args.length == 0) {
            console.err().print(Commands.overview());
            return WRONG_INPUT;
        }
        switch (args[0]) {
            case "-V", "--version" -> console.out().println("sunder " + Release.version());
            case "-h", "--help", "help" -> {
                if (args.length > 1) {
                    Commands.parser(args[1]).usage(console.out());
                } else {
                    console.out().print(Commands.overview());
                }
            }
            default -> call(console, parsers.apply(args[0]), Arrays.copyOfRange(args, 1, args.length));
        }
        if (console.out().checkError()) {
            throw new IOException("Standard output was closed or is full");
        }
        return DONE;
    }

    private static void call(Console console, CommandLine parser, String[] args) throws IOException {
        if (parser.parseArgs(args).isUsageHelpRequested()) {
            parser.usage(console.out());
        } else {
            try {
                parser.<Subcommand>getCommand().run(console);
            } catch (OutOfMemoryError e) {
                throw new Failures.Explained(Failures.outOfMemory(ThreadOptions.countIn(parser.getCommandSpec())));
            }
        }
    }
}
