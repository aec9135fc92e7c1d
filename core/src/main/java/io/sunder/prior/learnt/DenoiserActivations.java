package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;

/** The space for one pass of the learnt denoiser: the network's, and the spectra that it weighs. */
public final class DenoiserActivations extends Activations {
    /** The spectra of each step: of the fitted source, of the data step's correction to it, and of all other sources. */
    public final Complexes[] fitted;

    public final Complexes[] correction;
    public final Complexes[] others;
    /** As a plane: 1 over the energy of a typical coefficient. */
    public final float[] scale = new float[CellMap.PLANE];
    /** As a plane: the multiple of the correction that, added to the fitted source, leaves no trace of the proposal. */
    public final float[] extrapolation = new float[CellMap.PLANE];

    public DenoiserActivations(Network network, GaborFrame frame, boolean kept) {
        super(network, frame.steps(), kept);
        fitted = Complexes.several(frame.steps(), frame.bins() * LANES);
        correction = Complexes.several(frame.steps(), frame.bins() * LANES);
        others = Complexes.several(kept ? frame.steps() : 1, frame.bins() * LANES);
    }
}
