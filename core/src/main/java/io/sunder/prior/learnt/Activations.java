package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import java.util.Arrays;

/** The space for one pass of the learnt denoiser over one source. Training keeps all of it; otherwise most is reused. */
public final class Activations {
    /** The spectra of each step: of the fitted source, of the data step's correction to it, and of all other sources. */
    public final Complexes[] fitted;

    public final Complexes[] correction;
    public final Complexes[] others;
    /** Its channels are [cell within its band][plane]. */
    public final Tensor features;

    public final Tensor conditions;
    /** What the conditions add to every step's state. */
    final Tensor conditioned;
    /** Before each block, and after the last. */
    public final Tensor[] states;
    /** Within each block, after mixing the frames and after mixing the bands. */
    public final Tensor[] inFrames;

    public final Tensor[] inBands;
    /** [step][output][plane], squashed. */
    public final float[][][] outputs;
    /** As a plane: 1 over the energy of a typical coefficient. */
    public final float[] scale = new float[CellMap.PLANE];
    /** As a plane: the multiple of the correction that, added to the fitted source, leaves no trace of the proposal. */
    public final float[] extrapolation = new float[CellMap.PLANE];

    public Activations(Network network, GaborFrame frame, boolean kept) {
        int steps = frame.steps(), depth = network.blocks.size(), width = network.width;
        fitted = Complexes.several(steps, frame.bins() * LANES);
        correction = Complexes.several(steps, frame.bins() * LANES);
        others = Complexes.several(kept ? steps : 1, frame.bins() * LANES);
        outputs = new float[kept ? steps : 1][Network.OUTPUTS][CellMap.PLANE];
        features = Tensor.of(CellMap.PER_BAND * Features.PLANES, steps, Network.CELL_REACH);
        conditions = Tensor.passing(Features.CONDITIONS, steps);
        conditioned = Tensor.passing(width, steps);
        int margin = network.blocks.get(depth - 1).reach();
        states = new Tensor[depth + 1];
        Arrays.setAll(states, b -> kept || b < 2 ? Tensor.of(width, steps, margin) : states[b - 2]);
        inFrames = new Tensor[depth];
        inBands = new Tensor[depth];
        for (Tensor[] inner : new Tensor[][] {inFrames, inBands}) {
            Arrays.setAll(inner, b -> kept ? Tensor.of(width, steps, 0) : Tensor.passing(width, steps));
        }
    }

    public Tensor last() {
        return states[states.length - 1];
    }
}
