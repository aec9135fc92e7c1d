package io.sunder.method;

import io.sunder.exec.Job;
import io.sunder.exec.Workers;

/** Runs a job that consists of independent parts, such as frequency bins, and reports its progress. */
public final class Tally {
    private final Job job;
    private final int count;
    private int done;

    private Tally(Job job, int count) {
        this.job = job;
        this.count = count;
    }

    public static void forEach(Job job, int count, Workers.Task part) {
        Tally tally = new Tally(job, count);
        job.workers().forEach(count, (index, worker) -> {
            part.run(index, worker);
            tally.advance();
        });
    }

    private synchronized void advance() {
        job.reached((double) ++done / count);
    }

    /** Adds up the parts' histories; a part that stopped early stays at its last value. */
    public static double[] sum(double[][] histories) {
        int longest = 0;
        for (double[] history : histories) {
            longest = Math.max(longest, history.length);
        }
        double[] total = new double[longest];
        for (double[] history : histories) {
            for (int i = 0; i < longest && history.length > 0; i++) {
                total[i] += history[Math.min(i, history.length - 1)];
            }
        }
        return total;
    }
}
