package io.sunder.io.file;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;

/** Puts the file system's errors into words for users. */
public final class Faults {
    private Faults() {}

    /** Ends the work on a file if this thread is interrupted. That is no fault of the file, whatever failed by it. */
    public static void checkInterrupt(Path path) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Interrupted while using " + path + ".");
        }
    }

    public static InputException unreadable(Path path, IOException cause) {
        checkInterrupt(path);
        if (cause instanceof NoSuchFileException) {
            return new InputException(path + " does not exist; check the name and the folder.", cause);
        }
        return new InputException(
                path + " cannot be read (" + reason(cause) + "); check its permissions and its disk.", cause);
    }

    public static InputException unwritable(Path path, IOException cause) {
        checkInterrupt(path);
        return new InputException(
                path + " cannot be written (" + reason(cause) + "); choose a writable folder with enough space.",
                cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof NoSuchFileException) {
            return "its folder does not exist";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        return String.valueOf(cause instanceof FileSystemException system ? system.getReason() : cause.getMessage());
    }
}
