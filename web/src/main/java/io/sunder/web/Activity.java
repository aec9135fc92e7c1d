package io.sunder.web;

import io.sunder.audio.Listener;
import io.sunder.json.Json;

/** The work that is under way, of which there is at most one at a time. It hears the progress, and can be cancelled. */
final class Activity implements Listener {
    /** Before this share, the pace says little. */
    private static final double LEAST_TO_JUDGE = 0.02;

    private String title;
    private long start;
    private double fraction;
    private double secondsLeft;
    private long heard;
    private volatile boolean cancelled;

    Activity(String title) {
        this.title = title;
        begin(title);
    }

    /** Starts a stage, whose progress runs from 0 again. */
    synchronized void begin(String title) {
        this.title = title;
        start = System.nanoTime();
        fraction = 0;
        secondsLeft = Double.NaN;
    }

    @Override
    public synchronized void progress(double done) {
        fraction = done;
        heard = System.nanoTime();
        secondsLeft = done < LEAST_TO_JUDGE ? Double.NaN : (heard - start) * 1e-9 * (1 - done) / done;
    }

    void cancel() {
        cancelled = true;
    }

    @Override
    public boolean cancelled() {
        return cancelled;
    }

    synchronized Object state() {
        double left = Math.max(0, secondsLeft - (System.nanoTime() - heard) * 1e-9);
        return Json.object("title", cancelled ? "Stopping" : title, "done", fraction, "secondsLeft", left);
    }
}
