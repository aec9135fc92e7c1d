package io.sunder.lab.train;

import io.sunder.dsp.GaborFrame;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.DenoiserActivations;
import io.sunder.prior.learnt.Evidence;
import io.sunder.prior.learnt.Memory;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkPass;
import io.sunder.prior.learnt.Tensor;
import io.sunder.wideband.Iterate;
import io.sunder.wideband.LearntDenoiser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A whole run of the learnt iteration on one example, and backpropagation through all of it (deep unfolding; Hershey, Le
 * Roux and Weninger 2014). The loss is the error in dB of the result, and a little of that of each estimate on the way.
 * The estimates of the noise count as constants.
 */
final class Unrolling {
    /** The weight that the iterations before the last share. */
    private static final double ON_THE_WAY = 0.3;

    private final Network network;
    private final GaborFrame frame;
    private final NetworkPass forward;
    private final PassGradient backward;
    private final Evidence evidence;
    private final List<Pass> passes = new ArrayList<>();
    private final List<Memory> memories = new ArrayList<>();

    private record Pass(DenoiserActivations activations, Tensor remembered) {}

    Unrolling(Network network, NetworkGradient gradient, GaborFrame frame) {
        this.network = network;
        this.frame = frame;
        forward = new NetworkPass(network, frame);
        backward = new PassGradient(gradient, frame);
        evidence = Evidence.of(frame);
    }

    /** The loss that is trained on, and the part of it that is the result's error. */
    record Loss(double total, double result) {}

    /** Runs the example; if it {@code learns}, adds the loss's gradient to the network's. */
    Loss run(Example example, boolean learns) {
        Iterate iterate = example.iterate;
        int sources = iterate.sourceCount(), iterations = example.schedule.iterations();
        float[][][] ofEstimates = new float[iterations][][];
        float[][] slacks = new float[iterations][];
        double total = 0, result = 0;
        clearMemories(sources);
        for (int i = 0; i < iterations; i++) {
            for (int n = 0; n < sources; n++) {
                denoise(example, n, i, pass(learns ? i * sources + n : 0));
            }
            ofEstimates[i] =
                    Arrays.stream(iterate.estimates()).map(float[]::clone).toArray(float[][]::new);
            float[] finishing = example.finish(ofEstimates[i]);
            double weight = i + 1 == iterations ? 1 : ON_THE_WAY * 2 * (i + 1) / (iterations * (iterations - 1));
            result = example.loss(ofEstimates[i], weight);
            total += weight * result;
            example.throughDataStep(ofEstimates[i], finishing);
            for (int n = 0; i + 1 == iterations && n < sources; n++) {
                Rows.copy(iterate.proposed()[n], iterate.estimates()[n]);
            }
            example.dataStep.project(iterate, example.schedule, i);
            slacks[i] = example.slacks();
        }
        if (learns) {
            backpropagate(example, ofEstimates, slacks);
        }
        return new Loss(total, result);
    }

    private void denoise(Example example, int n, int iteration, Pass pass) {
        Iterate iterate = example.iterate;
        Memory memory = memories.get(n);
        Rows.copy(pass.remembered().values(), memory.states().values());
        example.dataStep.describe(n, frame, evidence);
        LearntDenoiser.turnIntoInputs(iterate, n);
        forward.begin(pass.activations(), evidence, iteration, example.schedule.iterations());
        forward.analyse(pass.activations(), memory, iterate.fitted()[n], iterate.proposed()[n], iterate.estimates()[n]);
        forward.synthesise(pass.activations(), memory, iterate.estimates()[n], iterate.proposed()[n]);
    }

    private void backpropagate(Example example, float[][][] ofEstimates, float[][] slacks) {
        int sources = example.iterate.sourceCount(), length = ofEstimates[0][0].length;
        float[][] proposed = new float[sources][length];
        clearMemories(sources);
        for (int i = ofEstimates.length - 1; i >= 0; i--) {
            float[][] fitted = new float[sources][length];
            for (int n = 0; n < sources; n++) {
                Pass pass = passes.get(i * sources + n);
                backward.run(pass.activations(), pass.remembered(), memories.get(n), ofEstimates[i][n], proposed[n]);
                int samples = frame.lanes().length();
                Rows.combine(proposed[n], 0, proposed[n], -1, backward.correction, 0, samples);
                Rows.combine(backward.fitted, 1, backward.fitted, 1, backward.correction, 0, samples);
                for (int other = 0; other < sources; other++) {
                    Rows.combine(
                            fitted[other],
                            1,
                            fitted[other],
                            1,
                            other == n ? backward.fitted : backward.others,
                            0,
                            samples);
                }
            }
            if (i > 0) {
                example.throughDataStep(fitted, slacks[i - 1]);
                for (int n = 0; n < sources; n++) {
                    Rows.addScaled(proposed[n], 1, fitted[n]);
                }
            }
        }
    }

    private void clearMemories(int sources) {
        while (memories.size() < sources) {
            memories.add(Memory.of(network, frame.steps()));
        }
        memories.subList(0, sources).forEach(Memory::clear);
    }

    private Pass pass(int index) {
        if (index == passes.size()) {
            passes.add(new Pass(
                    new DenoiserActivations(network, frame, true), Tensor.of(network.width, frame.steps(), 0)));
        }
        return passes.get(index);
    }
}
