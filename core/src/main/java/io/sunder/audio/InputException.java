package io.sunder.audio;

/** The call or its input is wrong. The message is written for users: it names the input, the cause and the remedy. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Reports a fault in the input. */
    public InputException(String message) {
        super(message);
    }

    /** Reports a fault in the input that surfaced as {@code cause}. */
    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
