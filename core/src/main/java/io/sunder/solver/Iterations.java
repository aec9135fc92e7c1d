package io.sunder.solver;

import io.sunder.exec.Job;
import java.util.Arrays;

/**
 * Counts a solver's iterations, reports them, and holds the stopping rule: a stage ends when its share of the iterations
 * is spent, or when one moves the solver's state by less than {@code tolerance} times its norm.
 */
public final class Iterations {
    private final int most;
    private final double tolerance;
    private final Job job;
    private final double[] history;
    private float[][] scratch = new float[0][];
    private int done;
    private int stageEnd;

    /** @param recording whether to keep the objective of each iteration, which costs a gradient each */
    public Iterations(int most, double tolerance, boolean recording, Job job) {
        this.most = most;
        this.tolerance = tolerance;
        this.job = job;
        history = new double[recording ? most : 0];
        stageEnd = most;
    }

    /** Starts a stage with an equal share of the iterations that are left for the last {@code stagesLeft}. */
    public void startStage(int stagesLeft) {
        stageEnd = done + (most - done) / stagesLeft;
    }

    /** Returns whether the stage has iterations left. */
    public boolean remain() {
        return done < stageEnd;
    }

    public int left() {
        return stageEnd - done;
    }

    public int done() {
        return done;
    }

    /** Ends an iteration that reached {@code coefficients} and took the solver's state from one value to another. */
    public void record(Problem problem, float[][] coefficients, float[][] before, float[][] after) {
        if (history.length > 0) {
            scratch = scratch.length == 0 ? problem.mixing().newCoefficients() : scratch;
            history[done] = problem.objective(coefficients, scratch);
        }
        if (checksNext() && tolerates(Planes.relativeDistance(before, after))) {
            stageEnd = done + 1;
        }
        count();
    }

    /** Tells whether the iteration under way is one whose movement is to be measured. */
    boolean checksNext() {
        return tolerance > 0 && (done + 1) % 10 == 0;
    }

    boolean tolerates(double movement) {
        return movement < tolerance;
    }

    /** Ends an iteration, for a solver that keeps no history and stops itself. */
    void count() {
        job.reached((double) ++done / most);
    }

    /** Returns the objective after each iteration so far, or nothing unless recording. */
    public double[] history() {
        return Arrays.copyOf(history, Math.min(history.length, done));
    }
}
