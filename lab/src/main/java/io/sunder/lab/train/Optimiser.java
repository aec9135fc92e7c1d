package io.sunder.lab.train;

import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Starts a network's weights, and moves them along their gradients with a rate that warms up and cools down. */
final class Optimiser {
    private static final double RATE = 2.5e-3;
    private static final double DECAY = 0.02;
    private static final int WARM_UP = 100;
    /** The rate falls to 0 over this last share of the steps. */
    private static final double COOLING = 0.7;

    private final List<LayerGradient> layers;
    private final List<Soap> soaps;
    private final double peakRate;
    /** The mean logarithm of the gradient's norm. */
    private final float[] usualNorm = new float[1];

    /** Weights that are {@code trained} already take shorter steps. */
    Optimiser(List<LayerGradient> layers, boolean trained) {
        peakRate = trained ? RATE / 2 : RATE;
        this.layers = layers;
        soaps = layers.stream().map(Soap::new).toList();
    }

    /** Returns a network to start from, whose blocks begin near the identity and whose outputs near 0. */
    static Network initial(Network.Task task, int width, int depth, long seed) {
        Network network = new Network(task, width, depth);
        Random random = new Random(seed);
        scatter(network.condition, 0.7, random);
        scatter(network.embedding, 0.7, random);
        scatter(network.recurrence, 0.3, random);
        for (Network.Block block : network.blocks) {
            scatter(block.frames(), 1.2, random);
            scatter(block.bands(), 0.2, random);
            for (int band = 0; band < block.bands().outputs(); band++) {
                block.bands().setWeight(band, band, block.bands().weight(band, band) + 1);
            }
            scatter(block.channels(), 0.4, random);
        }
        scatter(network.context, 0.4, random);
        scatter(network.hidden, 1, random);
        scatter(network.output, 0.1, random);
        return network;
    }

    private static void scatter(Layer layer, double gain, Random random) {
        double deviation = gain / Math.sqrt(layer.inputs());
        for (int k = 0; k < layer.weights().length; k++) {
            layer.setWeight(k / layer.inputs(), k % layer.inputs(), (float) (deviation * random.nextGaussian()));
        }
    }

    /** Returns every array that a resumed training needs. */
    List<float[]> state() {
        List<float[]> arrays = new ArrayList<>(List.of(usualNorm));
        layers.forEach(of -> arrays.addAll(List.of(of.layer.weights(), of.layer.biases())));
        soaps.forEach(soap -> arrays.addAll(soap.state()));
        return arrays;
    }

    /** Takes step number {@code step} of {@code steps}. */
    void step(int step, int steps) {
        double norm = Math.sqrt(layers.stream()
                .mapToDouble(layer -> Rows.dot(layer.weights, layer.weights))
                .sum());
        if (!(norm > 0 && Double.isFinite(norm))) {
            return;
        }
        // Examples differ a hundredfold in their gradients, and none may outweigh the usual one.
        usualNorm[0] += (float) ((Math.log(norm) - usualNorm[0]) / Math.min(200, step + 1));
        double scale = 1 / Math.max(norm, Math.exp(usualNorm[0]));
        double rate = peakRate * Math.min(1, (step + 1.0) / WARM_UP) * Math.min(1, (steps - step) / (COOLING * steps));
        soaps.forEach(soap -> soap.step(step, scale, rate, DECAY));
    }
}
