package io.sunder.output;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;

/** Puts what went wrong into words for users. */
public final class Failures {
    /** A failure that is neither the input's fault nor a defect, with a message written for users. */
    public static final class Explained extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Explained(String message) {
            super(message);
        }
    }

    private Failures() {}

    /** Returns whether the fault lies in Sunder, so that a stack trace is of use. */
    public static boolean isDefect(Throwable failure) {
        return !(failure instanceof InputException
                || failure instanceof Explained
                || failure instanceof IOException
                || failure instanceof UncheckedIOException
                || failure instanceof CancellationException
                || failure instanceof OutOfMemoryError);
    }

    /** Returns a message in which outputs have their final names, since users never see the staging folder. */
    public static String describe(Throwable failure) {
        return message(failure).replaceAll(OutputFolder.STAGING_PREFIX + "\\w+[/\\\\]", "");
    }

    /** Returns what to say when the memory ran out while so many {@code threads} were at work. */
    public static String outOfMemory(int threads) {
        return "Out of memory with a heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MB; allow Java more"
                + (threads > 1 ? ", or use fewer threads." : ".");
    }

    private static String message(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return outOfMemory(1);
        }
        if (failure instanceof UncheckedIOException && failure.getCause() instanceof IOException cause) {
            return describe(cause);
        }
        if (failure instanceof IOException io) {
            String reason = reason(io);
            boolean full = reason.contains("No space left") || reason.contains("quota");
            return "Reading or writing failed: " + reason
                    + (full ? "; free some space or write to another disk." : ".");
        }
        return isDefect(failure)
                ? "This is a defect in Sunder; please report it with the command: " + failure
                : String.valueOf(failure.getMessage());
    }

    /** Returns whether Java is shutting down, as after Ctrl-C. Work then loses its files, through no fault of its own. */
    public static boolean shuttingDown() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException refused) {
            return true;
        }
    }

    /** Returns the refusal of an output folder. */
    public static InputException unwritable(String folder, IOException cause) {
        return new InputException(
                "Cannot write to the folder " + folder + " (" + reason(cause) + "); choose another.", cause);
    }

    /** Java gives some failures no message but the file's name. */
    private static String reason(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "no permission for " + failure.getMessage();
        }
        if (failure instanceof NoSuchFileException) {
            return failure.getMessage() + " cannot be found or made";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return failure.getMessage() + " is in the way";
        }
        return String.valueOf(failure.getMessage());
    }
}
