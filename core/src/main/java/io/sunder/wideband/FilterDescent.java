package io.sunder.wideband;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;

/**
 * Learns filters of bounded length by least-squares steps towards explaining the residual. Across a source's direction
 * the step is free, and turns the filters towards the source. Along it the step must be causal, so that it moves late
 * echoes from the source into the filters and cannot colour the source instead. A step costs two long FFTs for each filter.
 */
public final class FilterDescent implements FilterUpdate {
    /** The sources need this many iterations to follow a step of the filters; with fewer the two oscillate. */
    private static final int LEARN_EVERY = 2;

    /** A source's power is resolved about as finely as the filters are; a coarser one makes the steps overshoot. */
    private static final double FINE_HZ = 8;
    /** The share of the coarse power that damps the steps in the gaps between a source's harmonics. */
    private static final float DAMPING = 0.5f;
    /** The share of the residual's power that is added to a source's, which bounds every step. */
    private static final float CAUTION = 0.25f;
    /** What the farthest taps lose in each step, which keeps noise from gathering there. */
    private static final double LEAK = 0.1;
    /** Earlier echoes than this, in seconds, cannot be told from the source's own pitch and colour. */
    private static final double FIRST_ECHO = 0.02;

    private static final double LAST_ECHO = 0.3;

    private static final float SILENCE = 1e-12f;

    private final JointModel model;
    private final GramStep dataStep;
    private final Workers workers;
    private final float[] filterWindow;
    private final float[] echoWindow;
    // These hold a value for each group of bins, the last three for each source.
    private final float[] residualPower;
    private final float[][] steps;
    private final float[][] dampings;
    private final float[][] gains;

    /** Moves echoes from a source into its filters in steps of length {@code echoStep}. */
    public FilterDescent(JointModel model, GramStep dataStep, float echoStep, Workers workers) {
        this.model = model;
        this.dataStep = dataStep;
        this.workers = workers;
        filterWindow = filterWindow();
        echoWindow = echoWindow(echoStep);
        residualPower = model.newGroups();
        steps = new float[model.sourceCount][residualPower.length];
        dampings = new float[model.sourceCount][residualPower.length];
        gains = new float[model.sourceCount][residualPower.length];
    }

    @Override
    public void update(Iterate iterate, Schedule schedule, int iteration) {
        // Alone, a source is fixed by the mixture, so it follows each step at once.
        boolean alone = model.sourceCount == 1;
        if ((alone || (iteration + 1) % LEARN_EVERY == 0) && iteration + 1 < schedule.iterations()) {
            learn();
            dataStep.factor(schedule.progress(iteration));
            if (alone) {
                dataStep.start(iterate);
            }
        }
    }

    private void learn() {
        model.forEachBlock((block, scratch) -> block.measure(residualPower, scratch, block.residual));
        workers.forEach(model.sourceCount, (n, worker) -> {
            JointModel.Space space = model.spaces[worker];
            chooseSteps(n, space);
            for (BinBlock block : model.blocks) {
                block.descend(n, steps[n], gains[n], space.scratch);
            }
            space.taper(block -> block.echoes[n], echoWindow);
            for (BinBlock block : model.blocks) {
                block.addEchoes(n, space.scratch);
            }
        });
        int microphones = model.microphones;
        workers.forEach(
                model.sourceCount * microphones,
                (k, worker) -> model.spaces[worker].taper(
                        block -> block.filters[k / microphones][k % microphones], filterWindow));
    }

    private void chooseSteps(int n, JointModel.Space space) {
        float[] step = steps[n], gain = gains[n];
        for (BinBlock block : model.blocks) {
            block.measure(step, space.scratch, block.sources[n]);
            block.measure(gain, space.scratch, block.filters[n]);
        }
        Rows.addScaled(step, CAUTION, residualPower);
        space.groups.smooth(dampings[n], step, JointModel.COARSE_HZ);
        space.groups.smooth(step, step, FINE_HZ);
        Rows.addScaled(step, DAMPING, dampings[n]);
        Rows.reciprocal(step, step, JointModel.FLOOR * (float) (Rows.sum(step) / step.length) + SILENCE);
        space.groups.smooth(gain, gain, JointModel.COARSE_HZ);
        Rows.reciprocalRoot(gain, gain, JointModel.FLOOR);
    }

    private float[] filterWindow() {
        float[] taps = new float[model.lead + model.tail];
        for (int lag = -model.lead; lag < model.tail; lag++) {
            double far = lag < 0 ? -lag / (double) model.lead : lag / (double) model.tail;
            taps[model.lead + lag] = (float) ((1 - LEAK * far * far) * Math.min(1, 4 * (1 - far)));
        }
        return wrapped(taps, model.lead);
    }

    private float[] echoWindow(float step) {
        float[] taps = new float[Math.min(model.tail, (int) (LAST_ECHO * model.sampleRate))];
        for (int lag = 0; lag < taps.length; lag++) {
            double rise = Math.max(0, Math.min(1, 2 * (lag / (FIRST_ECHO * model.sampleRate) - 1)));
            taps[lag] = (float) (step * rise * (1 - (double) lag / taps.length));
        }
        return wrapped(taps, 0);
    }

    private float[] wrapped(float[] taps, int zero) {
        float[] signal = new float[model.lanes.length()];
        model.wrap(signal, taps, zero);
        return signal;
    }
}
