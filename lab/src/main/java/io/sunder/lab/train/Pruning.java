package io.sunder.lab.train;

import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Network;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Narrows a trained network by dropping its weakest channels (structured pruning; Li and others 2017). A channel's
 * strength is the energy of the weights that write it times that of those that read it. Training must then go on.
 */
final class Pruning {
    private Pruning() {}

    static Network narrow(Network wide, int width) {
        List<Layer> writers = new ArrayList<>(List.of(wide.condition, wide.embedding, wide.recurrence));
        List<Layer> readers = new ArrayList<>(List.of(wide.recurrence, wide.context));
        for (Network.Block block : wide.blocks) {
            writers.add(block.channels());
            readers.add(block.frames());
        }
        int[] state = strongest(writers, readers, wide.width, width);
        int[] threeFrames = IntStream.range(0, 3 * width)
                .map(i -> i / width * wide.width + state[i % width])
                .toArray();
        Network narrow = new Network(wide.task, width, wide.blocks.size());
        copy(wide.condition, state, inputs(wide.condition), narrow.condition);
        copy(wide.embedding, state, inputs(wide.embedding), narrow.embedding);
        copy(wide.recurrence, state, state, narrow.recurrence);
        for (int b = 0; b < wide.blocks.size(); b++) {
            Network.Block from = wide.blocks.get(b), to = narrow.blocks.get(b);
            int[] inner = strongest(List.of(from.frames()), List.of(from.channels()), wide.width, width);
            copy(from.frames(), inner, threeFrames, to.frames());
            copy(from.bands(), outputs(from.bands()), inputs(from.bands()), to.bands());
            copy(from.channels(), state, inner, to.channels());
        }
        copy(wide.context, outputs(wide.context), state, narrow.context);
        copy(wide.hidden, outputs(wide.hidden), inputs(wide.hidden), narrow.hidden);
        copy(wide.output, outputs(wide.output), inputs(wide.output), narrow.output);
        return narrow;
    }

    private static int[] strongest(List<Layer> writers, List<Layer> readers, int channels, int kept) {
        double[] written = new double[channels], read = new double[channels];
        for (Layer layer : writers) {
            for (int k = 0; k < layer.weights().length; k++) {
                written[k / layer.inputs()] += Math.pow(layer.weight(k / layer.inputs(), k % layer.inputs()), 2);
            }
        }
        for (Layer layer : readers) {
            for (int k = 0; k < layer.weights().length; k++) {
                read[k % channels] += Math.pow(layer.weight(k / layer.inputs(), k % layer.inputs()), 2);
            }
        }
        return IntStream.range(0, channels)
                .boxed()
                .sorted(Comparator.comparingDouble(channel -> -written[channel] * read[channel]))
                .limit(kept)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    private static void copy(Layer from, int[] outputs, int[] inputs, Layer to) {
        for (int o = 0; o < outputs.length; o++) {
            to.biases()[o] = from.biases()[outputs[o]];
            for (int i = 0; i < inputs.length; i++) {
                to.setWeight(o, i, from.weight(outputs[o], inputs[i]));
            }
        }
    }

    private static int[] inputs(Layer layer) {
        return IntStream.range(0, layer.inputs()).toArray();
    }

    private static int[] outputs(Layer layer) {
        return IntStream.range(0, layer.outputs()).toArray();
    }
}
