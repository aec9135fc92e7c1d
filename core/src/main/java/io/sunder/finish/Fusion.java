package io.sunder.finish;

import static io.sunder.finish.CandidateEstimates.KINDS;
import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.PLANE;

import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.CellMap;
import io.sunder.prior.learnt.Memory;
import io.sunder.prior.learnt.Network;
import java.util.Arrays;

/**
 * A network that weighs each source's {@link CandidateEstimates} and silence, cell by cell, in turn with the Wiener filters that its
 * result renews (after Nugraha, Liutkus and Vincent, 2016). The weights are positive and add up to 1, so it can neither
 * invent sound nor run away.
 */
public final class Fusion {
    /** The weights of the opinions, and last that of silence. */
    public static final int WEIGHTS = KINDS + 1;

    private final Network network;
    private final CandidateEstimates opinions;
    private final CandidateFeatures features;
    private final GaborFrame frame;
    private final float[][][] estimates;
    private final Memory[] memories;
    private int round = -1;

    /** Starts from the exact opinion, which is kept above the lowest {@code bins}. */
    public Fusion(Network network, CandidateEstimates opinions, int bins) {
        this.network = network;
        this.opinions = opinions;
        features = new CandidateFeatures(opinions, bins);
        frame = opinions.frame();
        estimates = new float[opinions.sourceCount()][][];
        Arrays.setAll(
                estimates,
                n -> Arrays.stream(opinions.of(CandidateEstimates.EXACT, n))
                        .map(float[]::clone)
                        .toArray(float[][]::new));
        memories = new Memory[estimates.length];
        Arrays.setAll(memories, n -> Memory.of(network, frame.steps()));
    }

    public CandidateFeatures features() {
        return features;
    }

    /** Returns a source's image, as {@link CandidateEstimates} holds signals. */
    public float[][] estimate(int source) {
        return estimates[source];
    }

    public Memory memory(int source) {
        return memories[source];
    }

    /** Starts a round: renews the opinions from the estimates. */
    public void begin(Workers workers) {
        round++;
        opinions.renew(estimates);
        workers.forEach(estimates.length, (n, worker) -> features.renew(n));
    }

    /** Renews one source's estimate. The network's outputs are left in {@code space}. */
    public void weigh(int source, Activations space) {
        features.describe(source, round, space);
        network.start(space);
        for (int step = 0; step < frame.steps(); step++) {
            network.embed(space, memories[source], step);
        }
        network.mix(space);
        float[] units = new float[Network.HIDDEN * CellMap.CHANNEL];
        float[][] weights = new float[WEIGHTS][PLANE], rows = new float[KINDS][frame.bins() * LANES];
        Complexes spectrum = new Complexes(rows[0].length), sum = new Complexes(rows[0].length);
        Arrays.stream(estimates[source]).forEach(Rows::clear);
        for (int step = 0; step < frame.steps(); step++) {
            weights(network.decide(space, memories[source], step, units), weights);
            for (int kind = 0; kind < KINDS; kind++) {
                features.cells().spread(weights[kind], rows[kind]);
            }
            for (int m = 0; m < estimates[source].length; m++) {
                Rows.clear(sum);
                for (int kind = 0; kind < KINDS; kind++) {
                    CandidateFeatures.analyse(frame, opinions.of(kind, source)[m], step, spectrum);
                    Rows.addProduct(sum.re(), rows[kind], spectrum.re());
                    Rows.addProduct(sum.im(), rows[kind], spectrum.im());
                }
                frame.fft().addSynthesis(sum.re(), sum.im(), 0, estimates[source][m], step * frame.hop() * LANES);
            }
        }
        Arrays.stream(estimates[source]).forEach(channel -> TiledFrame.close(frame, channel));
    }

    /** Turns the outputs into weights: a softmax with exp(2 asinh x) in place of exp x, since that vectorises. */
    public void weights(float[][] outputs, float[][] weights) {
        float[] total = new float[PLANE];
        for (int k = 0; k < WEIGHTS; k++) {
            grow(weights[k], outputs[k]);
            Rows.addScaled(total, 1, weights[k]);
        }
        Rows.reciprocal(total, total, Float.MIN_NORMAL);
        Rows.product(total, total, features.covered());
        for (float[] weight : weights) {
            Rows.product(weight, weight, total);
        }
        Rows.addScaled(weights[CandidateEstimates.EXACT], -1, features.covered());
        Rows.add(weights[CandidateEstimates.EXACT], 1);
    }

    private static void grow(float[] y, float[] x) {
        for (int i = 0; i < PLANE; i++) {
            float root = x[i] + (float) Math.sqrt(1 + x[i] * x[i]);
            y[i] = root * root;
        }
    }
}
