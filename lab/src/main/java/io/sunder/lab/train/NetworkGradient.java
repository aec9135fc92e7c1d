package io.sunder.lab.train;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;
import static io.sunder.prior.learnt.Network.PLANES;

import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.Tensor;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Backpropagation through the {@link Network}: from the gradient of its outputs to those of its weights and features. */
final class NetworkGradient {
    private static final int UNITS = Network.HIDDEN * CHANNEL;
    private static final int CELL = PLANES * CHANNEL;

    final List<LayerGradient> layers;
    /** The gradient of the features, once {@link #finish} is done. */
    final Tensor features;

    private final Network network;
    private final IdentityHashMap<Layer, LayerGradient> byLayer = new IdentityHashMap<>();
    private final Tensor state;
    private final Tensor inFrames;
    private final Tensor inBands;
    private final float[] units = new float[PER_BAND * UNITS];
    private final float[] ofUnits = new float[PER_BAND * UNITS];

    NetworkGradient(Network network, int steps) {
        this.network = network;
        layers = network.layers().stream().map(LayerGradient::new).toList();
        layers.forEach(gradient -> byLayer.put(gradient.layer, gradient));
        features = Tensor.of(PER_BAND * PLANES, steps, Network.CELL_REACH);
        state = Tensor.of(network.width, steps, 1 << (network.blocks.size() - 1));
        inFrames = Tensor.of(network.width, steps, 0);
        inBands = Tensor.of(network.width, steps, 0);
    }

    private LayerGradient of(Layer layer) {
        return Objects.requireNonNull(byLayer.get(layer));
    }

    void begin() {
        Rows.clear(features.values());
    }

    /** Takes the gradient of one step's outputs, [output][plane], back through the perceptron. */
    void fromOutputs(Activations pass, int step, float[] outputs) {
        float[] seen = pass.features.values();
        int at = features.at(step);
        for (int cell = 0; cell < PER_BAND; cell++) {
            network.hidden.setRectified(seen, at + cell * CELL, units, cell * UNITS);
            of(network.output).adjoint.set(outputs, cell * CHANNEL, ofUnits, cell * UNITS);
            throughRectifier(ofUnits, units, cell * UNITS, (cell + 1) * UNITS);
            of(network.hidden).adjoint.add(ofUnits, cell * UNITS, features.values(), at + cell * CELL);
        }
        of(network.output).add(units, 0, UNITS, outputs, 0, CHANNEL, PER_BAND);
        of(network.hidden).add(seen, at, CELL, ofUnits, 0, UNITS, PER_BAND);
    }

    /**
     * Goes back through the rest.
     *
     * @param remembered the states that the pass started from
     * @param carried the gradient of this pass's last states from later passes; it becomes that of the pass before
     */
    void finish(Activations pass, Tensor remembered, Tensor carried) {
        for (int cell = 0; cell < PER_BAND; cell++) {
            fold(features, Network.CELL_REACH, cell * PLANES, 2);
        }
        for (int step = 0; step < state.steps(); step++) {
            state.copy(carried, step);
        }
        of(network.context).add(pass.last(), features);
        of(network.context).addBack(features, state);
        for (int b = network.blocks.size() - 1; b >= 0; b--) {
            Network.Block block = network.blocks.get(b);
            of(block.channels()).add(pass.inBands[b], state);
            of(block.channels()).setBack(state, inBands);
            throughRectifier(inBands.values(), pass.inBands[b].values(), 0, inBands.values().length);
            of(block.bands()).add(pass.inFrames[b], inBands);
            of(block.bands()).setBack(inBands, inFrames);
            throughRectifier(inFrames.values(), pass.inFrames[b].values(), 0, inFrames.values().length);
            of(block.frames()).add(pass.states[b], inFrames);
            of(block.frames()).addBack(inFrames, state);
            fold(state, block.reach(), 0, network.width);
        }
        of(network.condition).add(pass.conditions, state);
        of(network.embedding).add(pass.features, state);
        of(network.embedding).addBack(state, features);
        of(network.recurrence).add(remembered, state);
        of(network.recurrence).setBack(state, carried);
        throughSquash(carried.values(), remembered.values());
    }

    /** The quotient is 1 where the unit was active and 0 elsewhere, without a branch. */
    private static void throughRectifier(float[] gradient, float[] rectified, int from, int to) {
        for (int i = from; i < to; i++) {
            gradient[i] *= rectified[i] / (rectified[i] + 1e-20f);
        }
    }

    static void throughSquash(float[] gradient, float[] squashed) {
        for (int i = 0; i < gradient.length; i++) {
            float room = Math.abs(1 - squashed[i] * squashed[i]);
            gradient[i] *= room * (float) Math.sqrt(room);
        }
    }

    /** The adjoint of {@link Tensor#extend}; it leaves the margins clear. */
    private static void fold(Tensor tensor, int reach, int first, int count) {
        float[] values = tensor.values();
        int length = count * CHANNEL, steps = tensor.steps();
        for (int k = reach - 1; k >= 0; k--) {
            int after = tensor.at(steps + k) + first * CHANNEL, start = tensor.at(k) + first * CHANNEL;
            int before = tensor.at(-1 - k) + first * CHANNEL, end = tensor.at(steps - 1 - k) + first * CHANNEL;
            for (int row = 0; row < length; row += LANES) {
                for (int lane = 0; lane < LANES; lane++) {
                    int next = (lane + 1) & (LANES - 1);
                    values[start + row + next] += values[after + row + lane];
                    values[end + row + lane] += values[before + row + next];
                }
            }
            Arrays.fill(values, after, after + length, 0);
            Arrays.fill(values, before, before + length, 0);
        }
    }
}
