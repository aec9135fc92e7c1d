package io.sunder.cli;

import java.io.PrintWriter;
import java.util.function.LongSupplier;

/** One line of a terminal, redrawn in place: the share that is done and the time left. */
final class ProgressBar {
    private static final int CELLS = 24;
    private static final long REDRAW_NANOS = 200_000_000;

    private final PrintWriter terminal;
    private final LongSupplier nanoClock;
    private double latest = Double.POSITIVE_INFINITY;
    private double startFraction;
    private long startTime;
    private long drawTime;
    private int drawnWidth;

    ProgressBar(PrintWriter terminal, LongSupplier nanoClock) {
        this.terminal = terminal;
        this.nanoClock = nanoClock;
    }

    void show(double fraction) {
        long now = nanoClock.getAsLong();
        if (fraction < latest) { // A new job.
            startFraction = fraction;
            startTime = now;
            drawTime = now;
        }
        latest = fraction;
        if (fraction >= 1) {
            erase();
        } else if (now - drawTime >= REDRAW_NANOS && fraction > startFraction) {
            drawTime = now;
            draw(fraction, (now - startTime) * 1e-9 * (1 - fraction) / (fraction - startFraction));
        }
    }

    private void draw(double fraction, double secondsLeft) {
        int filled = (int) (fraction * CELLS);
        String line = "[" + "#".repeat(filled) + "-".repeat(CELLS - filled) + "] " + (int) (100 * fraction) + "%  "
                + spoken((long) Math.ceil(secondsLeft)) + " left";
        terminal.print("\r" + line + " ".repeat(Math.max(0, drawnWidth - line.length())));
        terminal.flush();
        drawnWidth = line.length();
    }

    private static String spoken(long seconds) {
        if (seconds < 60) {
            return seconds + " s";
        }
        return seconds < 3600
                ? seconds / 60 + " min " + seconds % 60 + " s"
                : seconds / 3600 + " h " + seconds / 60 % 60 + " min";
    }

    void erase() {
        if (drawnWidth > 0) {
            terminal.print("\r" + " ".repeat(drawnWidth) + "\r");
            terminal.flush();
            drawnWidth = 0;
        }
    }
}
