package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.linalg.Rows.dot;
import static io.sunder.prior.learnt.CellMap.BANDS;
import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;
import static io.sunder.prior.learnt.CellMap.PLANE;
import static io.sunder.prior.learnt.Network.CONTEXT;
import static io.sunder.prior.learnt.Network.PLANES;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Lanes;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
    private static final int WIDTH = 4;

    private static GaborFrame frame(int size, int steps) {
        return new GaborFrame(new Lanes(steps * size / 4), Window.HANN, size, size / 4);
    }

    static Network random(Network.Task task) {
        Network network = new Network(task, WIDTH, 3);
        int seed = 0;
        for (Layer layer : network.layers()) {
            float scale = (float) Math.pow(layer.shape().inputs().length, -0.5);
            Rows.scaled(layer.weights(), scale, noise(layer.weights().length, seed++));
            Rows.scaled(layer.biases(), 0.3f, noise(layer.biases().length, seed++));
        }
        return network;
    }

    private static double[] apply(Layer layer, boolean rectify, IntToDoubleFunction input) {
        int inputs = layer.shape().inputs().length;
        double[] out = new double[layer.biases().length];
        for (int o = 0; o < out.length; o++) {
            out[o] = layer.biases()[o];
            for (int i = 0; i < inputs; i++) {
                out[o] += layer.weight(o, i) * input.applyAsDouble(i);
            }
            out[o] = rectify ? Math.max(0, out[o]) : out[o];
        }
        return out;
    }

    private static double value(Tensor tensor, int frame, int channel, int band) {
        int time = Math.floorMod(frame, tensor.steps() * LANES);
        return tensor.values()[
                tensor.at(time % tensor.steps()) + channel * CHANNEL + band * LANES + time / tensor.steps()];
    }

    /** The twin knows only frames in order of time: no lanes, margins or tables. */
    @ParameterizedTest
    @CsvSource({"DENOISING,1", "DENOISING,3", "FUSION,2"})
    void isItsLiteralTwin(Network.Task task, int steps) {
        Network network = random(task);
        Activations space = new Activations(network, steps, false);
        Memory memory = Memory.of(network, steps);
        for (Tensor tensor : new Tensor[] {space.features, space.conditioned, memory.states()}) {
            Rows.copy(tensor.values(), noise(tensor.values().length, tensor.channels() + tensor.stride()));
        }
        int frames = steps * LANES;
        double[][][] state = new double[frames][BANDS][WIDTH];
        for (int k = 0; k < frames * BANDS; k++) {
            int t = k / BANDS, band = k % BANDS;
            double[] seen = apply(
                    network.embedding,
                    false,
                    i -> value(space.features, t, i / task.embedded * PLANES + i % task.embedded, band));
            double[] kept = apply(network.recurrence, false, i -> value(memory.states(), t, i, band));
            Arrays.setAll(state[t][band], c -> seen[c] + kept[c] + value(space.conditioned, t, c, band));
        }
        network.blocks.forEach(block -> mixLiterally(block, state));

        for (int step = 0; step < steps; step++) {
            network.embed(space, memory, step);
        }
        network.mix(space);
        float[][] twin = new float[task.outputs][PLANE];
        for (int step = 0; step < steps; step++) {
            float[][] outputs = network.decide(space, memory, step, new float[Network.HIDDEN * CHANNEL]);
            for (int k = 0; k < CHANNEL; k++) {
                int band = k / LANES, t = k % LANES * steps + step;
                double[] context = apply(network.context, false, c -> state[t][band][c]);
                for (int cell = 0; cell < PER_BAND; cell++) {
                    double[] out = decideLiterally(network, space.features, context, t, band, cell);
                    for (int o = 0; o < out.length; o++) {
                        twin[o][cell * CHANNEL + k] = (float) out[o];
                    }
                }
            }
            for (int o = 0; o < twin.length; o++) {
                assertThat(snr(twin[o], outputs[o])).isGreaterThan(100);
            }
        }
    }

    private static void mixLiterally(Network.Block block, double[][][] state) {
        double[][][] inFrames = new double[state.length][BANDS][], inBands = new double[state.length][WIDTH][];
        for (int k = 0; k < state.length * BANDS; k++) {
            int t = k / BANDS, band = k % BANDS;
            inFrames[t][band] = apply(
                    block.frames(),
                    true,
                    i -> state[Math.floorMod(t + (i / WIDTH - 1) * block.reach(), state.length)][band][i % WIDTH]);
        }
        for (int k = 0; k < state.length * WIDTH; k++) {
            int t = k / WIDTH, c = k % WIDTH;
            inBands[t][c] = apply(block.bands(), true, band -> inFrames[t][band][c]);
        }
        for (int k = 0; k < state.length * BANDS; k++) {
            int t = k / BANDS, band = k % BANDS;
            double[] more = apply(block.channels(), false, c -> inBands[t][c][band]);
            Arrays.setAll(state[t][band], c -> state[t][band][c] + more[c]);
        }
    }

    private static double[] decideLiterally(
            Network network, Tensor features, double[] context, int t, int band, int cell) {
        int[] shifts = {-2, -1, 1, 2};
        double[] units = apply(network.hidden, true, i -> {
            if (i >= PLANES) {
                return value(features, t + shifts[(i - PLANES) / 2], cell * PLANES + i % 2, band);
            }
            return i < CONTEXT
                    ? value(features, t, cell * PLANES + i, band)
                    : context[cell * (PLANES - CONTEXT) + i - CONTEXT];
        });
        return apply(network.output, false, unit -> units[unit]);
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 768, 6144})
    void spreadingIsTheAdjointOfPooling(int size) {
        CellMap cells = new CellMap(frame(size, 1));
        float[] spectrum = noise(size / 2 * LANES, 1), plane = noise(PLANE, 2);
        float[] pooled = new float[PLANE], spread = new float[spectrum.length];
        cells.pool(spectrum, pooled);
        cells.spread(plane, spread);
        assertThat(dot(pooled, plane)).isCloseTo(dot(spectrum, spread), withinPercentage(0.01));
    }

    @Test
    void addsNothingWhereItsInputsAreSilent() {
        GaborFrame frame = frame(512, 2);
        Lanes lanes = frame.lanes();
        Network network = NetworkFile.builtIn();
        float[][] signals = new float[3][lanes.newSignal(frame.margin()).length];
        lanes.set(signals[0], 0, noise(1000, 1));
        lanes.set(signals[1], 0, noise(1000, 2));
        lanes.set(signals[2], 0, noise(lanes.length(), 3));
        Evidence evidence = Evidence.of(frame);
        Arrays.fill(evidence.levels(), 1);
        Arrays.fill(evidence.resolved(), 0.5f);
        DenoiserActivations space = new DenoiserActivations(network, frame, false);
        Memory memory = Memory.of(network, frame.steps());
        NetworkPass pass = new NetworkPass(network, frame);
        pass.begin(space, evidence, 0, 4);
        pass.analyse(space, memory, signals[0], signals[1], signals[2]);
        pass.synthesise(space, memory, signals[1], signals[2]);
        for (float[] result : new float[][] {signals[1], signals[2]}) {
            assertThat(dot(result, result)).isPositive();
            assertThat(lanes.get(result, 1000 + frame.size(), lanes.length() - 1000 - 2 * frame.size()))
                    .containsOnly(0);
        }
    }
}
