package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.PLANE;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;

/** Runs the network once over one source, from signals in lanes to signals in lanes. For one thread at a time. */
public final class NetworkPass {
    private final Network network;
    private final GaborFrame frame;
    private final CellMap cells;
    private final Features features;
    private final Gains gains = new Gains();
    private final float[] units = new float[Network.HIDDEN * CellMap.CHANNEL];
    private final float[] onFitted;
    private final float[] onCorrection;
    private final Complexes spectrum;

    public NetworkPass(Network network, GaborFrame frame) {
        this.network = network;
        this.frame = frame;
        cells = new CellMap(frame);
        features = new Features(cells, frame.bins());
        spectrum = new Complexes(frame.bins() * LANES);
        onFitted = new float[spectrum.length()];
        onCorrection = new float[spectrum.length()];
    }

    /** Says what holds for all of the next pass, which is number {@code iteration} of {@code iterations}. */
    public void begin(DenoiserActivations space, Evidence evidence, int iteration, int iterations) {
        features.begin(space, evidence, iteration, iterations);
        network.start(space);
    }

    /** Takes in the fitted source, the data step's correction to it, and the sum of the other fitted sources. */
    public void analyse(DenoiserActivations space, Memory memory, float[] fitted, float[] correction, float[] others) {
        frame.lanes().extend(fitted, frame.margin());
        frame.lanes().extend(correction, frame.margin());
        frame.lanes().extend(others, frame.margin());
        for (int step = 0; step < frame.steps(); step++) {
            analyse(fitted, step, space.fitted[step]);
            analyse(correction, step, space.correction[step]);
            analyse(others, step, space.others[step % space.others.length]);
            features.measure(space, memory, step);
            network.embed(space, memory, step);
        }
        network.mix(space);
    }

    private void analyse(float[] signal, int step, Complexes into) {
        frame.fft().analyse(signal, step * frame.hop() * LANES, into.re(), into.im(), 0);
    }

    /** Overwrites the estimate, the proposal, and the memory for the next pass. */
    public void synthesise(DenoiserActivations space, Memory memory, float[] estimate, float[] proposal) {
        Rows.clear(estimate);
        Rows.clear(proposal);
        for (int step = 0; step < frame.steps(); step++) {
            float[][] planes = network.decide(space, memory, step, units);
            for (float[] plane : planes) {
                Gains.squash(plane, 0, PLANE);
            }
            Rows.copy(memory.decisions()[step], planes[0]);
            gains.set(planes, space.extrapolation);
            addWeighed(space, step, gains.fittedInEstimate, gains.correctionInEstimate, estimate);
            addWeighed(space, step, gains.fittedInProposal, gains.correctionInProposal, proposal);
        }
        frame.lanes().fold(estimate, frame.margin());
        frame.lanes().fold(proposal, frame.margin());
    }

    private void addWeighed(
            DenoiserActivations space, int step, float[] ofFitted, float[] ofCorrection, float[] signal) {
        Complexes s = space.fitted[step], c = space.correction[step];
        cells.spread(ofFitted, onFitted);
        cells.spread(ofCorrection, onCorrection);
        Rows.clear(spectrum);
        Rows.addDot(spectrum.re(), onFitted, s.re(), onCorrection, c.re());
        Rows.addDot(spectrum.im(), onFitted, s.im(), onCorrection, c.im());
        frame.fft().addSynthesis(spectrum.re(), spectrum.im(), 0, signal, step * frame.hop() * LANES);
    }
}
