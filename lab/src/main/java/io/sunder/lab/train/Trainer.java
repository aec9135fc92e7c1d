package io.sunder.lab.train;

import io.sunder.dsp.GaborFrame;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Features;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Trains a network, one example to a step. Each step's example depends on the seed and the step's number alone. */
final class Trainer {
    private static final double RATE = 2.5e-3;
    private static final double DECAY = 0.02;
    private static final int WARM_UP = 100;
    /** The rate falls to 0 over this last share of the steps. */
    private static final double COOLING = 0.7;
    /** Short runs teach the denoiser its trade at less cost; the longest grows by one in this many steps. */
    private static final int STEPS_PER_ITERATION = 1200;

    private static final int MOST_ITERATIONS = 12;
    private static final int STEPS_PER_ROOM = 150;
    private static final int CHECKS = 40;
    private static final int CHECKED_ITERATIONS = 6;

    private final Network network;
    private final long seed;
    private final Rooms rooms;
    private final Rooms checkRooms = new Rooms(-1);
    private final Mixtures mixtures;
    private final Mixtures checkMixtures;
    private final NetworkGradient gradient;
    private final List<Soap> optimisers;
    private final Map<Integer, Unrolling> unrollings = new HashMap<>();
    /** The mean logarithm of the gradient's norm. */
    private final float[] usualNorm = new float[1];

    /** Trains on {@code sounds}, and is checked on others. */
    Trainer(Network network, Sounds sounds, Sounds checks, long seed) {
        this.network = network;
        this.seed = seed;
        rooms = new Rooms(seed);
        mixtures = new Mixtures(sounds);
        checkMixtures = new Mixtures(checks);
        gradient = new NetworkGradient(network, Mixtures.STEPS);
        optimisers = gradient.layers.stream().map(Soap::new).toList();
    }

    /** Returns a network to start from, whose blocks begin near the identity and whose outputs near 0. */
    static Network initial(int width, int depth, long seed) {
        Network network = new Network(width, depth);
        Random random = new Random(seed);
        scatter(network.condition, 0.7, random);
        scatter(network.embedding, 0.7, random);
        scatter(network.recurrence, 0.3, random);
        for (Network.Block block : network.blocks) {
            scatter(block.frames(), 1.2, random);
            scatter(block.bands(), 0.2, random);
            int bands = block.bands().biases().length;
            for (int band = 0; band < bands; band++) {
                block.bands().weights()[band * bands + band] += 1;
            }
            scatter(block.channels(), 0.4, random);
        }
        scatter(network.context, 0.4, random);
        scatter(network.hidden, 1, random);
        scatter(network.output, 0.1, random);
        // Two units carry the extrinsic energy to the gain, so that it starts as a threshold.
        int inputs = network.hidden.shape().inputs().length;
        for (int unit = 0; unit < 2; unit++) {
            float sign = 1 - 2 * unit;
            Arrays.fill(network.hidden.weights(), unit * inputs, (unit + 1) * inputs, 0);
            network.hidden.weights()[unit * inputs + Features.EXTRINSIC] = sign;
            network.hidden.biases()[unit] = 0.6f * sign;
            network.output.weights()[unit] = 1.5f * sign;
        }
        return network;
    }

    private static void scatter(Layer layer, double gain, Random random) {
        double deviation = gain / Math.sqrt(layer.shape().inputs().length);
        for (int k = 0; k < layer.weights().length; k++) {
            layer.weights()[k] = (float) (deviation * random.nextGaussian());
        }
    }

    /** Returns every array that a resumed training needs. */
    List<float[]> state() {
        List<float[]> arrays = new ArrayList<>(List.of(usualNorm));
        network.layers().forEach(layer -> arrays.addAll(List.of(layer.weights(), layer.biases())));
        optimisers.forEach(optimiser -> arrays.addAll(optimiser.state()));
        return arrays;
    }

    /** Takes step number {@code step} of {@code steps}. */
    void step(int step, int steps) {
        Random random = Rooms.random(seed, step);
        int longest = Math.min(MOST_ITERATIONS, 3 + step / STEPS_PER_ITERATION);
        int iterations = (int) Math.round(2 * Math.pow(longest / 2.0, random.nextDouble()));
        Example.Mixture mixture = mixtures.draw(rooms.get(random.nextInt(8 + step / STEPS_PER_ROOM)), random);
        Example example = new Example(mixture, random.nextInt(8, 23), iterations, true);
        gradient.layers.forEach(LayerGradient::reset);
        unrolling(example.frame).run(example, true);
        double norm = Math.sqrt(gradient.layers.stream()
                .mapToDouble(layer -> Rows.dot(layer.weights, layer.weights))
                .sum());
        if (!(norm > 0 && Double.isFinite(norm))) {
            return;
        }
        // Examples differ a hundredfold in their gradients, and none may outweigh the usual one.
        usualNorm[0] += (float) ((Math.log(norm) - usualNorm[0]) / Math.min(200, step + 1));
        double scale = 1 / Math.max(norm, Math.exp(usualNorm[0]));
        double rate = RATE * Math.min(1, (step + 1.0) / WARM_UP) * Math.min(1, (steps - step) / (COOLING * steps));
        optimisers.forEach(optimiser -> optimiser.step(step, scale, rate, DECAY));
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
