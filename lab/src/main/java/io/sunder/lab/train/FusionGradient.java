package io.sunder.lab.train;

import static io.sunder.finish.CandidateEstimates.KINDS;
import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.PLANE;

import io.sunder.dsp.GaborFrame;
import io.sunder.finish.CandidateEstimates;
import io.sunder.finish.CandidateFeatures;
import io.sunder.finish.Fusion;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.Tensor;
import java.util.Arrays;

/**
 * The error of one source after one round of {@link Fusion}, and its gradient. The opinions and the memory count as
 * constants, so nothing flows from one round to the one before.
 */
final class FusionGradient {
    /** Errors count with this power of the mixture's spectrum, or else the high bands would not be learnt. */
    private static final double EMPHASIS = -0.3;

    private final Network network;
    private final NetworkGradient gradient;
    private final Activations space;
    private final Tensor remembered;
    private final Tensor carried;

    FusionGradient(Network network, NetworkGradient gradient, int steps) {
        this.network = network;
        this.gradient = gradient;
        space = new Activations(network, steps, true);
        remembered = Tensor.of(network.width, steps, 0);
        carried = Tensor.of(network.width, steps, 0);
    }

    /** Weighs a source, adds the gradient to the network's, and returns the error's energy in dB. */
    double weigh(Fusion fusion, CandidateEstimates opinions, int source, float[][] truth) {
        Rows.copy(remembered.values(), fusion.memory(source).states().values());
        fusion.weigh(source, space);
        GaborFrame frame = opinions.frame();
        float[] emphasis = emphasis(fusion.features(), frame);
        float[][] slopes = opinions.newImage();
        double energy = 1e-9;
        for (int m = 0; m < truth.length; m++) {
            energy += addSlope(frame, fusion.estimate(source)[m], truth[m], emphasis, slopes[m]);
        }
        for (float[] slope : slopes) {
            Rows.scale(slope, 20 / Math.log(10) / energy);
        }
        backpropagate(fusion, opinions, source, slopes);
        return 10 * Math.log10(energy);
    }

    private static float[] emphasis(CandidateFeatures features, GaborFrame frame) {
        float[] plane = new float[PLANE], rows = new float[frame.bins() * LANES];
        for (int i = 0; i < PLANE; i++) {
            plane[i] = features.covered()[i] * (float) Math.pow(features.levels()[i] + 0.01, EMPHASIS);
        }
        features.cells().spread(plane, rows);
        return rows;
    }

    /** Returns the weighted energy of one channel's error, and sets {@code slope} to half its gradient. */
    private static double addSlope(GaborFrame frame, float[] estimate, float[] truth, float[] emphasis, float[] slope) {
        float[] error = estimate.clone();
        Rows.addScaled(error, -1, truth);
        Complexes spectrum = new Complexes(emphasis.length);
        for (int step = 0; step < frame.steps(); step++) {
            Rows.product(spectrum, CandidateFeatures.analyse(frame, error, step, spectrum), emphasis);
            frame.fft().addSynthesis(spectrum.re(), spectrum.im(), 0, slope, step * frame.hop() * LANES);
        }
        frame.lanes().fold(slope, frame.margin());
        frame.lanes().extend(slope, frame.margin());
        return Rows.dot(slope, error, 0, frame.lanes().length());
    }

    private void backpropagate(Fusion fusion, CandidateEstimates opinions, int source, float[][] slopes) {
        GaborFrame frame = opinions.frame();
        Complexes slope = new Complexes(frame.bins() * LANES), opinion = new Complexes(slope.length());
        float[][] rows = new float[KINDS][slope.length()];
        float[][] weights = new float[Fusion.WEIGHTS][PLANE], ofWeights = new float[Fusion.WEIGHTS][PLANE];
        float[] mean = new float[PLANE], plane = new float[PLANE], outputs = new float[network.task.outputs * PLANE];
        gradient.begin();
        for (int step = 0; step < frame.steps(); step++) {
            Arrays.stream(rows).forEach(Rows::clear);
            for (int m = 0; m < slopes.length; m++) {
                CandidateFeatures.analyse(frame, slopes[m], step, slope);
                for (int kind = 0; kind < KINDS; kind++) {
                    CandidateFeatures.analyse(frame, opinions.of(kind, source)[m], step, opinion);
                    Rows.addDot(rows[kind], slope.re(), opinion.re(), slope.im(), opinion.im());
                }
            }
            fusion.weights(space.outputs[step], weights);
            Rows.clear(mean);
            for (int kind = 0; kind < KINDS; kind++) {
                fusion.features().cells().pool(rows[kind], ofWeights[kind]);
                Rows.addProduct(mean, weights[kind], ofWeights[kind]);
            }
            for (int k = 0; k < Fusion.WEIGHTS; k++) {
                throughSoftmax(plane, space.outputs[step][k], weights[k], ofWeights[k], mean);
                System.arraycopy(plane, 0, outputs, k * PLANE, PLANE);
            }
            gradient.fromOutputs(space, step, outputs);
        }
        Rows.clear(carried.values());
        gradient.finish(space, remembered, carried);
    }

    private static void throughSoftmax(float[] into, float[] x, float[] weight, float[] ofWeight, float[] mean) {
        for (int i = 0; i < PLANE; i++) {
            into[i] = 2 * weight[i] * (ofWeight[i] - mean[i]) / (float) Math.sqrt(1 + x[i] * x[i]);
        }
    }
}
