package io.sunder.web;

/** A request that is malformed, or for a lane that is gone. Neither Sunder nor the user is at fault. */
final class BadRequest extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadRequest(String message) {
        super(message);
    }
}
