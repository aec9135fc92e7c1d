package io.sunder.lab.train;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;
import static io.sunder.prior.learnt.CellMap.PLANE;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.CellMap;
import io.sunder.prior.learnt.DenoiserActivations;
import io.sunder.prior.learnt.Features;
import io.sunder.prior.learnt.Gains;
import io.sunder.prior.learnt.Memory;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.Tensor;

/** Backpropagation through one pass of the denoiser: its synthesis, {@link Gains}, network, {@link Features} and analysis. */
final class PassGradient {
    // Signals: the gradients of the pass's three inputs.
    final float[] fitted;
    final float[] correction;
    final float[] others;

    private final NetworkGradient network;
    private final GaborFrame frame;
    private final CellMap cells;
    private final Gains gains = new Gains();
    private final Gains ofGains = new Gains();
    private final Complexes[] estimates;
    private final Complexes[] proposals;
    private final float[][] planes = new float[Features.DECISION][PLANE];
    private final float[] plane = new float[PLANE];
    private final float[] outputs = new float[Gains.OUTPUTS * PLANE];
    private final float[] row;
    private final Complexes spectrum;

    PassGradient(NetworkGradient network, GaborFrame frame) {
        this.network = network;
        this.frame = frame;
        cells = new CellMap(frame);
        row = new float[frame.bins() * LANES];
        spectrum = new Complexes(row.length);
        estimates = Complexes.several(frame.steps(), row.length);
        proposals = Complexes.several(frame.steps(), row.length);
        fitted = frame.lanes().newSignal(frame.margin());
        correction = fitted.clone();
        others = fitted.clone();
    }

    /**
     * Takes the gradients of the estimate and the proposal back to the inputs.
     *
     * @param remembered the states that the pass started from
     * @param carried the gradient of the memory that the pass left; it becomes that of the one that it found
     */
    void run(DenoiserActivations pass, Tensor remembered, Memory carried, float[] estimate, float[] proposal) {
        frame.lanes().extend(estimate, frame.margin());
        frame.lanes().extend(proposal, frame.margin());
        network.begin();
        for (int step = 0; step < frame.steps(); step++) {
            Complexes z = estimates[step], q = proposals[step];
            frame.fft().analyse(estimate, step * frame.hop() * LANES, z.re(), z.im(), 0);
            frame.fft().analyse(proposal, step * frame.hop() * LANES, q.re(), q.im(), 0);
            pool(z, pass.fitted[step], ofGains.fittedInEstimate);
            pool(z, pass.correction[step], ofGains.correctionInEstimate);
            pool(q, pass.fitted[step], ofGains.fittedInProposal);
            pool(q, pass.correction[step], ofGains.correctionInProposal);
            throughGains(pass.outputs[step], pass.extrapolation, carried.decisions()[step]);
            network.fromOutputs(pass, step, outputs);
        }
        network.finish(pass, remembered, carried.states());
        for (float[] signal : new float[][] {fitted, correction, others}) {
            Rows.clear(signal);
        }
        for (int step = 0; step < frame.steps(); step++) {
            read(network.features, step, Features.DECISION, carried.decisions()[step]);
            throughFeatures(pass, step);
        }
        for (float[] signal : new float[][] {fitted, correction, others}) {
            frame.lanes().fold(signal, frame.margin());
        }
    }

    private void pool(Complexes a, Complexes b, float[] into) {
        Rows.clear(row);
        Rows.addDot(row, a.re(), b.re(), a.im(), b.im());
        cells.pool(row, into);
    }

    private void throughGains(float[][] t, float[] e, float[] decision) {
        gains.set(t, e);
        float[] g = gains.fittedInEstimate, zc = gains.correctionInEstimate;
        float[] ofG = ofGains.fittedInEstimate, ofZc = ofGains.correctionInEstimate;
        float[] ofQs = ofGains.fittedInProposal, ofQc = ofGains.correctionInProposal;
        for (int i = 0; i < PLANE; i++) {
            float stretch = 1.5f + 0.5f * t[2][i], square = t[0][i] * t[0][i];
            float allOfZc = ofZc[i] + stretch * ofQc[i];
            float allOfG = ofG[i] + stretch * ofQs[i] + allOfZc * (e[i] - t[1][i] * (1 + e[i]));
            planes[0][i] = decision[i] + allOfG * (1 - square) / ((1 + square) * (1 + square));
            planes[1][i] = -allOfZc * g[i] * (1 + e[i]);
            planes[2][i] = 0.5f * (ofQs[i] * (g[i] - 1) + ofQc[i] * (zc[i] - e[i]));
            planes[3][i] = ofQc[i] * (1 + e[i]);
        }
        for (int o = 0; o < Gains.OUTPUTS; o++) {
            NetworkGradient.throughSquash(planes[o], t[o]);
            System.arraycopy(planes[o], 0, outputs, o * PLANE, PLANE);
        }
    }

    private void throughFeatures(DenoiserActivations pass, int step) {
        for (int feature = 0; feature < planes.length; feature++) {
            read(pass.features, step, feature, plane);
            slopeOfCompression(plane);
            read(network.features, step, feature, planes[feature]);
            Rows.product(planes[feature], planes[feature], plane);
            Rows.product(planes[feature], planes[feature], pass.scale);
        }
        // Each energy is |a s + b c|^2, so s gets 2 a (a s + b c) of its gradient, and c likewise.
        float[] ss = planes[Features.FITTED], cc = planes[Features.CORRECTION], sc = plane, e = pass.extrapolation;
        float[] extrinsic = planes[Features.EXTRINSIC], proposed = planes[Features.PROPOSED];
        for (int i = 0; i < PLANE; i++) {
            ss[i] += extrinsic[i] + proposed[i];
            sc[i] = e[i] * extrinsic[i] - proposed[i];
            cc[i] = (1 + e[i]) * (1 + e[i]) * cc[i] + e[i] * e[i] * extrinsic[i] + proposed[i];
        }
        gains.set(pass.outputs[step], e);
        add(gains.fittedInEstimate, estimates[step]);
        add(gains.fittedInProposal, proposals[step]);
        add(ss, pass.fitted[step]);
        add(sc, pass.correction[step]);
        synthesise(fitted, step);
        add(gains.correctionInEstimate, estimates[step]);
        add(gains.correctionInProposal, proposals[step]);
        add(sc, pass.fitted[step]);
        add(cc, pass.correction[step]);
        synthesise(correction, step);
        add(planes[Features.OTHERS], pass.others[step]);
        synthesise(others, step);
    }

    /** Replaces each compressed energy y - 1/y by twice its slope, (y + 1/y) / (4 y^8). */
    private static void slopeOfCompression(float[] values) {
        for (int i = 0; i < values.length; i++) {
            float sum = (float) Math.sqrt(values[i] * values[i] + 4), y = (values[i] + sum) * 0.5f;
            y *= y;
            y *= y;
            values[i] = 0.25f * sum / (y * y);
        }
    }

    private void add(float[] weights, Complexes part) {
        cells.spread(weights, row);
        Rows.addProduct(spectrum.re(), row, part.re());
        Rows.addProduct(spectrum.im(), row, part.im());
    }

    private void synthesise(float[] signal, int step) {
        frame.fft().addSynthesis(spectrum.re(), spectrum.im(), 0, signal, step * frame.hop() * LANES);
        Rows.clear(spectrum);
    }

    private static void read(Tensor features, int step, int index, float[] plane) {
        for (int cell = 0; cell < PER_BAND; cell++) {
            int at = features.at(step) + (cell * Network.PLANES + index) * CHANNEL;
            System.arraycopy(features.values(), at, plane, cell * CHANNEL, CHANNEL);
        }
    }
}
