package io.sunder.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What one call of the sunder command, run inside the test's JVM, came to. */
record Call(int exit, String out, String err) {
    /** Runs sunder with the text of each argument. */
    static Call sunder(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console = new Console(new PrintWriter(out), new PrintWriter(err), false, System::nanoTime);
        int exit =
                Main.run(console, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Call(exit, out.toString(), err.toString());
    }
}
