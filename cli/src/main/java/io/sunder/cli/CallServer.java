package io.sunder.cli;

import io.sunder.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import picocli.CommandLine;

/**
 * Makes call after call in one Java, for the Python package. Each line of standard input is {@code {"words": [...]}},
 * and each answer a line with the call's {@code exit} code, {@code out} and {@code err}. The two ship together, so
 * this is no interface for other programs.
 */
final class CallServer {
    static final String FLAG = "--serve-python";

    /** Building a parser takes a tenth of a short call. Parsing resets all its flags. */
    private final Map<String, CommandLine> parsers = new HashMap<>();

    private CallServer() {}

    /** Ends Java as soon as standard input ends, also in mid-call: the caller is gone, or wants it stopped. */
    static void serveStandardStreams() {
        PrintStream answers = System.out;
        System.setOut(System.err);
        CallServer server = new CallServer();
        ExecutorService worker = Executors.newSingleThreadExecutor();
        try (BufferedReader calls = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
            for (String line = calls.readLine(); line != null; line = calls.readLine()) {
                String[] words = words(line);
                worker.execute(() -> server.answer(words, answers));
            }
        } catch (IOException e) {
            System.err.println("sunder: " + FLAG + " is for the Python package alone (" + e.getMessage() + ").");
            System.exit(Main.WRONG_INPUT);
        }
        System.exit(Main.DONE);
    }

    private static String[] words(String line) throws IOException {
        if (Json.parse(line).get("words") instanceof List<?> words) {
            return words.stream().map(String::valueOf).toArray(String[]::new);
        }
        throw new IOException("a call has no words");
    }

    private CommandLine parser(String command) {
        return parsers.computeIfAbsent(command, Commands::parser);
    }

    private void answer(String[] words, PrintStream answers) {
        StringWriter out = new StringWriter(), err = new StringWriter();
        int exit = Main.FAILED;
        try {
            exit = Main.run(
                    new Console(new PrintWriter(out), new PrintWriter(err), false, System::nanoTime),
                    this::parser,
                    words);
        } catch (Error e) { // Python would otherwise wait for good.
            e.printStackTrace(new PrintWriter(err, true));
        }
        answers.writeBytes(
                Json.line(Json.object("exit", exit, "out", out, "err", err)).getBytes(StandardCharsets.UTF_8));
        answers.flush();
    }
}
