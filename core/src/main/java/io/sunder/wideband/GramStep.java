package io.sunder.wideband;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Evidence;

/**
 * The data step for filters that are being learnt. It inverts the Gram matrix H* H + slack I, which takes a fraction of
 * the time of {@link ModalStep}'s modes but holds for one slack. The filters' errors far outweigh the noise, so the slack
 * is set by how well the microphones tell the sources apart in each band.
 */
public final class GramStep implements DataStep {
    private static final int GUESS_EVERY = 4;
    private static final int SAMPLES_PER_ROW = 8;
    /** The filters' errors, as noise of this share of a source's power. */
    private static final float MISMATCH = 0.03f;

    private static final double FIRST_SLACK = 0.1;
    private static final double LAST_SLACK = 0.03;
    /** Single precision inverts nothing finer. */
    private static final float LEAST_SLACK = 2e-4f;

    private final JointModel model;
    private final Workers workers;
    // These hold a value for each group of bins.
    private final float[] contrast;
    private final float[] slacks;

    public GramStep(JointModel model, Workers workers) {
        this.model = model;
        this.workers = workers;
        contrast = model.newGroups();
        slacks = model.newGroups();
        model.forEachBlock((block, scratch) -> block.measureContrast(contrast, scratch));
        model.spaces[0].groups.smooth(contrast, contrast, JointModel.COARSE_HZ);
        factor(0);
    }

    /** Fits the sources that the model holds, and forgets all else. */
    public void start(Iterate iterate) {
        fit(iterate);
        iterate.restart();
    }

    @Override
    public void project(Iterate iterate, Schedule schedule, int iteration) {
        workers.forEach(
                model.sourceCount,
                (n, worker) -> model.spaces[worker].load(iterate.proposed()[n], block -> block.sources[n]));
        fit(iterate);
        if (iteration % GUESS_EVERY == 0) {
            workers.forEach(model.microphones, (m, worker) -> model.spaces[worker].guessUnobserved(m));
        }
    }

    @Override
    public void describe(int source, GaborFrame frame, Evidence into) {
        for (int row = 0; row < frame.bins(); row++) {
            float unresolved = 0;
            for (int j = 0; j < SAMPLES_PER_ROW; j++) {
                int bin = model.fft.bin((frame.fft().bin(row) + (j + 0.5) / SAMPLES_PER_ROW) / frame.size());
                unresolved += slacks[bin / LANES] * model.blocks[bin / BinBlock.WIDTH].inverseAt(source, bin);
            }
            // The sources are held flat, at a mean square of 1.
            into.levels()[row] = 2f * frame.hop() / frame.size();
            into.resolved()[row] = Math.max(0, 1 - unresolved / SAMPLES_PER_ROW);
            into.noise()[row] = MISMATCH * into.levels()[row] * into.resolved()[row];
        }
    }

    private void fit(Iterate iterate) {
        model.forEachBlock(BinBlock::project);
        workers.forEach(
                model.sourceCount,
                (n, worker) -> model.spaces[worker].unload(block -> block.sources[n], iterate.fitted()[n]));
    }

    /** Prepares for the filters as they are now, at this {@code progress} through the run. */
    void factor(double progress) {
        Rows.scaled(slacks, (float) (FIRST_SLACK * Math.pow(LAST_SLACK / FIRST_SLACK, progress)), contrast);
        Rows.add(slacks, LEAST_SLACK);
        model.forEachBlock((block, scratch) -> block.factor(slacks, scratch));
    }
}
