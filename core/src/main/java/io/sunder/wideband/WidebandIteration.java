package io.sunder.wideband;

import io.sunder.exec.Job;
import io.sunder.exec.Workers;

/**
 * The iteration behind known filters, solos and blind separation: a denoiser in turn with the step onto the mixture under
 * exact convolution, as in plug-and-play methods (Venkatakrishnan, Bouman and Wohlberg 2013). A denoiser is no proximity
 * operator, so there is no objective to watch, and the number of iterations is fixed.
 */
public final class WidebandIteration {
    private final Iterate iterate;
    private final DataStep dataStep;
    private final Denoiser denoiser;
    private final FilterUpdate filterUpdate;
    private final Schedule schedule;
    private final Workers.Task denoise = this::denoise;
    private int iteration;

    public WidebandIteration(
            Iterate iterate, DataStep dataStep, Denoiser denoiser, FilterUpdate filterUpdate, Schedule schedule) {
        this.iterate = iterate;
        this.dataStep = dataStep;
        this.denoiser = denoiser;
        this.filterUpdate = filterUpdate;
        this.schedule = schedule;
    }

    public void run(Job job) {
        run(0, schedule.iterations(), job);
    }

    /** Runs the schedule's iterations {@code from} up to {@code to}. */
    public void run(int from, int to, Job job) {
        for (iteration = from; iteration < to; iteration++) {
            job.workers().forEach(iterate.sourceCount(), denoise);
            dataStep.project(iterate, schedule, iteration);
            filterUpdate.update(iterate, schedule, iteration);
            job.reached((iteration + 1.0) / schedule.iterations());
        }
    }

    private void denoise(int source, int worker) {
        denoiser.denoise(iterate, source, schedule, iteration, worker);
    }
}
