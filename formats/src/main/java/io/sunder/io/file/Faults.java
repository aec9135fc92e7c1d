package io.sunder.io.file;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Puts the file system's errors into words for users. */
public final class Faults {
    private Faults() {}

    public static InputException unreadable(Path path, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new InputException(path + " does not exist; check the name and the folder.", cause);
        }
        return new InputException(
                path + " cannot be read (" + reason(cause) + "); check its permissions and its disk.", cause);
    }

    public static InputException unwritable(Path path, IOException cause) {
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
