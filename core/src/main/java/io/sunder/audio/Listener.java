package io.sunder.audio;

/** Follows a long job, and can stop it. Calls come one at a time, but not always on the caller's thread. */
public interface Listener {
    /** Ignores everything. */
    Listener NONE = new Listener() {};

    /** Receives the share of the work that is done, rising from 0 to 1. */
    default void progress(double fraction) {}

    /** Receives a setting that was chosen from the data, its value with a unit, and the reason. */
    default void chose(String setting, String value, String reason) {}

    /** Receives a remark that needs no action. */
    default void note(String message) {}

    /** Receives a doubt about the input or the result, with what to do about it. */
    default void warn(String message) {}

    /** Receives a solver's history when it ends: the quantity that it watched, and a value per iteration. */
    default void history(String quantity, double[] values) {}

    /** Is asked between iterations; true ends the job with a {@link java.util.concurrent.CancellationException}. */
    default boolean cancelled() {
        return false;
    }
}
