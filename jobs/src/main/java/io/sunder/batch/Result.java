package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.run.Failures;
import io.sunder.run.Scoring;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What an attempt at a row came to.
 *
 * @param folder where the attempt left its files
 * @param files their sizes, by name within that folder
 * @param scores the mean over the tracks, if there were references
 * @param message the reason for a failure, or else the warnings
 */
public record Result(
        String id,
        Status status,
        String folder,
        Map<String, Long> files,
        double seconds,
        double audioSeconds,
        List<Scoring.Line> scores,
        String message)
        implements Serializable {

    /** Whether it worked, and if not, whether the input is to blame. */
    public enum Status {
        DONE,
        REFUSED,
        FAILED
    }

    /** Returns the result of an attempt that ended in {@code failure}. */
    public static Result of(String id, Throwable failure, double seconds) {
        return failed(id, failure, Failures.describe(failure), seconds);
    }

    /** Returns this result with the time of work that was done elsewhere added. */
    public Result plusSeconds(double more) {
        return new Result(id, status, folder, files, seconds + more, audioSeconds, scores, message);
    }

    static Result failed(String id, Throwable failure, String message, double seconds) {
        Status status = failure instanceof InputException ? Status.REFUSED : Status.FAILED;
        return new Result(id, status, "", Map.of(), seconds, Double.NaN, List.of(), message);
    }
}
