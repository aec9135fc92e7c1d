package io.sunder.lab.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.CellMap;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Memory;
import io.sunder.prior.learnt.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PruningTest {
    private static final int WIDE = 12, STEPS = 4;

    @Test
    void droppingChannelsThatNothingReadsChangesNoOutput() {
        Network wide = Optimiser.initial(Network.Task.DENOISING, WIDE, 2, 1);
        Random random = new Random(2);
        wide.layers().forEach(layer -> scatter(layer.biases(), random));
        List<Layer> readers = new ArrayList<>(List.of(wide.recurrence, wide.context));
        wide.blocks.forEach(block -> readers.add(block.frames()));
        readers.forEach(layer -> ignore(layer, 0, 3, 4, 10));
        ignore(wide.blocks.get(0).channels(), 1, 2, 3, 11);
        ignore(wide.blocks.get(1).channels(), 0, 5, 6, 8);
        float[] expected = outputs(wide);
        assertThat(outputs(Pruning.narrow(wide, 8))).containsExactly(expected, within(1e-4f));
        assertThat(outputs(Pruning.narrow(wide, 4))[0]).isNotCloseTo(expected[0], within(1e-4f));
    }

    private static void ignore(Layer layer, int... channels) {
        for (int at = 0; at < layer.weights().length; at += WIDE) {
            for (int channel : channels) {
                layer.setWeight(at / layer.inputs(), at % layer.inputs() + channel, 0);
            }
        }
    }

    /** Runs two passes, so that the second reads the first one's memory. */
    private static float[] outputs(Network network) {
        Activations space = new Activations(network, STEPS, false);
        Memory memory = Memory.of(network, STEPS);
        Random random = new Random(3);
        float[] last = {};
        for (int pass = 0; pass < 2; pass++) {
            scatter(space.features.values(), random);
            scatter(space.conditions.values(), random);
            network.start(space);
            for (int step = 0; step < STEPS; step++) {
                network.embed(space, memory, step);
            }
            network.mix(space);
            for (int step = 0; step < STEPS; step++) {
                last = network.decide(space, memory, step, new float[Network.HIDDEN * CellMap.CHANNEL])[0];
            }
        }
        return last;
    }

    private static void scatter(float[] values, Random random) {
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (0.5 * random.nextGaussian());
        }
    }
}
