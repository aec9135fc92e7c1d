package io.sunder.lab.train;

import io.sunder.dsp.GaborFrame;
import io.sunder.prior.learnt.Features;
import io.sunder.prior.learnt.Network;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Trains a network, one example to a step. Each step's example depends on the seed and the step's number alone. */
final class Trainer {
    /** Short runs teach the denoiser its trade at less cost; the longest grows by one in this many steps. */
    private static final int STEPS_PER_ITERATION = 1200;

    private static final int MOST_ITERATIONS = 12;
    private static final int STEPS_PER_ROOM = 150;
    /** This share of runs goes on from an earlier one, so that the denoiser learns not to drift from its own results. */
    private static final double RESTARTS = 0.3;

    private static final int CHECKS = 40;
    private static final int CHECKED_ITERATIONS = 6;

    private final Network network;
    private final long seed;
    private final boolean trained;
    private final Rooms rooms;
    private final Rooms checkRooms = new Rooms(-1);
    private final Mixtures mixtures;
    private final Mixtures checkMixtures;
    private final NetworkGradient gradient;
    private final Optimiser optimiser;
    private final Map<Integer, Unrolling> unrollings = new HashMap<>();

    /** Trains on {@code sounds}, and is checked on others. A network that is {@code trained} already gets long runs at once. */
    Trainer(Network network, boolean trained, Sounds sounds, Sounds checks, long seed) {
        this.trained = trained;
        this.network = network;
        this.seed = seed;
        rooms = new Rooms(seed);
        mixtures = new Mixtures(sounds);
        checkMixtures = new Mixtures(checks);
        gradient = new NetworkGradient(network, Mixtures.STEPS);
        optimiser = new Optimiser(gradient.layers, trained);
    }

    /** Returns a denoiser to start from. */
    static Network initial(int width, int depth, long seed) {
        Network network = Optimiser.initial(Network.Task.DENOISING, width, depth, seed);
        // Two units carry the extrinsic energy to the gain, so that it starts as a threshold.
        for (int unit = 0; unit < 2; unit++) {
            float sign = 1 - 2 * unit;
            for (int i = 0; i < network.hidden.inputs(); i++) {
                network.hidden.setWeight(unit, i, i == Features.EXTRINSIC ? sign : 0);
            }
            network.hidden.biases()[unit] = 0.6f * sign;
            network.output.setWeight(0, unit, 1.5f * sign);
        }
        return network;
    }

    /** Returns every array that a resumed training needs. */
    List<float[]> state() {
        return optimiser.state();
    }

    /** Takes step number {@code step} of {@code steps}. */
    void step(int step, int steps) {
        Random random = Rooms.random(seed, step);
        int longest = trained ? MOST_ITERATIONS : Math.min(MOST_ITERATIONS, 3 + step / STEPS_PER_ITERATION);
        int iterations = (int) Math.round(2 * Math.pow(longest / 2.0, Math.pow(random.nextDouble(), 1.5)));
        Example.Mixture mixture =
                mixtures.draw(rooms.get(random.nextInt((trained ? 100 : 8) + step / STEPS_PER_ROOM)), random);
        Example example = new Example(mixture, random.nextInt(6, 23), iterations, true);
        if (trained && random.nextDouble() < RESTARTS) {
            unrolling(example.frame).run(example, false);
        }
        gradient.layers.forEach(LayerGradient::reset);
        unrolling(example.frame).run(example, true);
        optimiser.step(step, steps);
    }

    /** Returns the mean gain in dB over the garrote, on fixed mixtures of the sounds that are not trained on. */
    double check() {
        double sum = 0;
        for (int k = 0; k < CHECKS; k++) {
            Example.Mixture mixture = checkMixtures.draw(checkRooms.get(k % 8), Rooms.random(-1, k));
            Example garrote = new Example(mixture, 22, 1, true);
            Example learnt = new Example(mixture, 12, CHECKED_ITERATIONS, true);
            sum += garrote.loss(garrote.iterate.fitted(), 0)
                    - unrolling(learnt.frame).run(learnt, false).result();
        }
        return sum / CHECKS;
    }

    private Unrolling unrolling(GaborFrame frame) {
        return unrollings.computeIfAbsent(frame.size(), size -> new Unrolling(network, gradient, frame));
    }
}
