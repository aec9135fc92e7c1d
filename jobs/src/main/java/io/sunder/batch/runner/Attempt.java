package io.sunder.batch.runner;

import io.sunder.audio.InputException;
import io.sunder.output.Failures;
import java.io.Serializable;
import java.util.Map;

/**
 * What an attempt at a row came to.
 *
 * @param folder where the attempt left its files
 * @param files their sizes, by name within that folder
 * @param scores the means over the tracks by name, if there were references
 * @param message the reason for a failure, or else the warnings
 */
public record Attempt(
        String id,
        Status status,
        String folder,
        Map<String, Long> files,
        double seconds,
        double audioSeconds,
        Map<String, Double> scores,
        String message)
        implements Serializable {

    /** Whether it worked, and if not, whether the input is to blame. */
    public enum Status {
        DONE,
        REFUSED,
        FAILED
    }

    /** Returns the result of an attempt that ended in {@code failure}. */
    public static Attempt of(String id, Throwable failure, double seconds) {
        return failed(id, failure, Failures.describe(failure), seconds);
    }

    /** Returns this result with the time of work that was done elsewhere added. */
    public Attempt plusSeconds(double more) {
        return new Attempt(id, status, folder, files, seconds + more, audioSeconds, scores, message);
    }

    public Attempt plusWarning(String warning) {
        return new Attempt(id, status, folder, files, seconds, audioSeconds, scores, (message + " " + warning).strip());
    }

    static Attempt failed(String id, Throwable failure, String message, double seconds) {
        Status status = failure instanceof InputException ? Status.REFUSED : Status.FAILED;
        return new Attempt(id, status, "", Map.of(), seconds, Double.NaN, Map.of(), message);
    }
}
