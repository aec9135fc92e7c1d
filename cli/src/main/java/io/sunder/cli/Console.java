package io.sunder.cli;

import io.sunder.audio.Listener;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.LongSupplier;

/** Results go to {@link #out()}. As a listener, it shows progress, choices, notes and warnings on standard error. */
final class Console implements Listener {
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private final ProgressBar bar;

    /** Shows a progress bar, timed by {@code nanoClock}, only if {@code err} is a {@code terminal}. */
    Console(PrintWriter out, PrintWriter err, boolean terminal, LongSupplier nanoClock) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
        this.bar = new ProgressBar(err, nanoClock);
    }

    static Console system() {
        return new Console(
                writer(FileDescriptor.out),
                writer(FileDescriptor.err),
                Boolean.getBoolean("sunder.terminal"),
                System::nanoTime);
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
    }

    /** Returns standard output, having cleared the progress bar out of the way. */
    synchronized PrintWriter out() {
        bar.erase();
        return out;
    }

    /** Returns standard error, having cleared the progress bar out of the way. */
    synchronized PrintWriter err() {
        bar.erase();
        return err;
    }

    @Override
    public synchronized void progress(double fraction) {
        if (terminal) {
            bar.show(fraction);
        }
    }

    @Override
    public void chose(String setting, String value, String reason) {
        note("Chose " + setting + " " + value + (reason.isEmpty() ? "" : ": " + reason));
    }

    @Override
    public void note(String message) {
        err().println(printable(FlagWords.in(message)));
    }

    @Override
    public void warn(String message) {
        note("Warning: " + message);
    }

    void error(String message) {
        note("sunder: " + message);
    }

    void finish() {
        out().flush();
        err.flush();
    }

    /** Returns text that cannot steer a terminal: names and labels may hold escape codes. */
    static String printable(String text) {
        char[] characters = text.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            if (Character.isISOControl(characters[i]) && characters[i] != '\n') {
                characters[i] = '?';
            }
        }
        return new String(characters);
    }
}
