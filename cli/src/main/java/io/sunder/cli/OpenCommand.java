package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.file.TemporaryFiles;
import io.sunder.output.Failures;
import io.sunder.web.PageHost;
import io.sunder.web.PageServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Opens a page on this machine, on which to separate, listen, correct and save.",
            "It prints the page's address, and runs until Ctrl-C. Nothing leaves this machine."
        },
        footer = {"  sunder open", "  sunder open meeting.wav"})
final class OpenCommand implements Subcommand {
    /** Runs a command in a session of its own, since Ctrl-C ends all of this one, and a new browser would be in it. */
    private static final String APART = "command -v setsid >/dev/null && exec setsid \"$@\"; trap '' INT; exec \"$@\"";

    /** An opener that still runs after this long has become the browser. */
    private static final int OPENER_SECONDS = 5;

    @Parameters(
            paramLabel = "MIX",
            arity = "0..*",
            description = "A recording to start with: one multichannel file, or one file per microphone.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--port", paramLabel = "N", description = "The port at 127.0.0.1; by default any free one.")
    private int port;

    @Option(names = "--no-browser", description = "Only prints the address.")
    private boolean noBrowser;

    @Mixin
    private ThreadOptions threads;

    private record Host(int threads, Console console) implements PageHost {
        @Override
        public String describe(Throwable failure) {
            if (Failures.isDefect(failure)) {
                failure.printStackTrace(console.err());
            }
            // Only the remedies for want of memory are flags of this command.
            String message = Failures.describe(failure);
            return failure instanceof OutOfMemoryError ? FlagWords.in(message) : message;
        }

        @Override
        public void writeDemo(Path file) throws IOException {
            DemoCommand.writeMixture(file, threads);
        }
    }

    @Override
    public void run(Console console) throws IOException {
        check();
        // Without it each small answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        PageServer server = PageServer.start(port, TemporaryFiles.folder(), new Host(threads.count(), console));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, console), "sunder-stop-page"));
        if (!files.isEmpty()) {
            server.open(files);
        }
        console.out().println(server.address());
        console.note("Sunder's page is at that address. Ctrl-C stops it, and discards what is not saved.");
        if (!noBrowser) {
            browse(server.address(), console);
        }
        // The server's own thread keeps Java running.
    }

    private void check() {
        if (port < 0 || port > 0xFFFF) {
            throw new InputException("--port is " + port + "; give one from 1 to 65535.");
        }
        for (Path file : files) {
            if (!Files.exists(file)) {
                throw new InputException(file + " does not exist; check the name and the folder.");
            }
        }
        if (ModuleLayer.boot().findModule("jdk.httpserver").isEmpty()) {
            throw new Failures.Explained(
                    "This Java lacks the module jdk.httpserver; set JAVA_HOME to a full JDK or JRE.");
        }
    }

    private static void stop(PageServer server, Console console) {
        try {
            server.close();
        } catch (IOException e) {
            console.error(Failures.describe(e));
        }
    }

    /** java.awt.Desktop would need the desktop libraries, and a display. */
    private static void browse(URI address, Console console) {
        String system = System.getProperty("os.name");
        List<String> call = new ArrayList<>(
                system.startsWith("Windows")
                        ? List.of("rundll32", "url.dll,FileProtocolHandler")
                        : system.startsWith("Mac") ? List.of("open") : List.of("sh", "-c", APART, "sh", "xdg-open"));
        call.add(address.toString());
        Runnable failed = () -> console.note("No browser could be started; copy the address into one.");
        try {
            Process opener = new ProcessBuilder(call)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            if (opener.waitFor(OPENER_SECONDS, TimeUnit.SECONDS) && opener.exitValue() != 0) {
                failed.run();
            }
        } catch (IOException e) {
            failed.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
