package io.sunder.exec;

import io.sunder.audio.Listener;
import java.util.concurrent.CancellationException;

/** What long work runs with: its threads, its listener, and its span of the listener's progress. */
public record Job(Workers workers, Listener listener, double from, double to) {
    /** One thread and nobody listening. */
    public static final Job QUIET = new Job(Workers.SERIAL, Listener.NONE);

    public Job(Workers workers, Listener listener) {
        this(workers, listener, 0, 1);
    }

    /** Returns the job of the stage that spans {@code start} to {@code end} of this one, both within 0 to 1. */
    public Job stage(double start, double end) {
        return new Job(workers, listener, at(start), at(end));
    }

    /** Reports that {@code fraction} of this job is done, and ends it if the listener or an interrupt asks. */
    public void reached(double fraction) {
        if (listener.cancelled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The job was cancelled.");
        }
        listener.progress(at(fraction));
    }

    private double at(double fraction) {
        return from + (to - from) * fraction;
    }
}
