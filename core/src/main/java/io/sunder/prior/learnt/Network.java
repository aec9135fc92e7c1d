package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.BANDS;
import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;
import static io.sunder.prior.learnt.CellMap.PLANE;

import io.sunder.kernel.Product;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The network of the learnt stages. Each band of each frame becomes a state of {@link #width} numbers, from its features and
 * its state in the last iteration, as in a recurrent inference machine (Putzky and Welling 2017). Residual blocks mix
 * these states over three frames, then over all bands, then over channels, as in an MLP-Mixer (Tolstikhin and others
 * 2021). The result is handed back to each cell as its context, and a small perceptron makes the cell's outputs from that
 * and its own features. Safe for many threads, unless it is being trained.
 */
public final class Network {
    /** A cell's features. The network itself writes those from {@link #CONTEXT} on. */
    public static final int PLANES = 12;

    public static final int CONTEXT = 8;
    /** Channels that are the same in every frame: one to mark each band, then the task's. */
    static final int CONDITIONS = BANDS + 8;
    /** The least energy that is told from none. */
    private static final float FLOOR = 1e-5f;

    /** The perceptron's hidden units. */
    public static final int HIDDEN = 24;
    /** How many frames before and after a cell the perceptron sees the first two planes. */
    public static final int CELL_REACH = 2;

    /** Mixes frames that are {@code reach} apart. */
    public record Block(int reach, Layer frames, Layer bands, Layer channels) {}

    /** What a network is for: how many of the features make the states, and how many outputs a cell has. */
    public enum Task {
        DENOISING(6, 4),
        FUSION(8, 8);

        public final int embedded;
        public final int outputs;

        Task(int embedded, int outputs) {
            this.embedded = embedded;
            this.outputs = outputs;
        }
    }

    public final Task task;
    public final int width;
    public final Layer condition;
    public final Layer embedding;
    public final Layer recurrence;
    public final List<Block> blocks;
    public final Layer context;
    public final Layer hidden;
    public final Layer output;

    /** Returns a network whose weights are all 0; {@code width} must be a multiple of 4. */
    public Network(Task task, int width, int depth) {
        this.task = task;
        this.width = width;
        int[] state = channels(width, i -> i),
                bands = IntStream.range(0, BANDS).map(band -> band * LANES).toArray();
        condition = layer(channels(CONDITIONS, i -> i), state);
        embedding = layer(planes(0, task.embedded), state);
        recurrence = layer(state, state);
        List<Block> all = new ArrayList<>();
        for (int reach = 1; all.size() < depth; reach *= 2) {
            int apart = reach * width;
            all.add(new Block(
                    reach,
                    layer(channels(3 * width, i -> (i / width - 1) * apart + i % width), state),
                    new Layer(new Product(bands, bands, width, CHANNEL)),
                    layer(state, state)));
        }
        blocks = List.copyOf(all);
        context = layer(state, planes(CONTEXT, PLANES - CONTEXT));
        int[] units = channels(HIDDEN, i -> i);
        hidden = layer(channels(PLANES + 4 * CELL_REACH, Network::cellInput), units);
        output = layer(
                units, IntStream.range(0, task.outputs).map(o -> o * PLANE).toArray());
    }

    private static Layer layer(int[] inputs, int[] outputs) {
        return new Layer(new Product(inputs, outputs, BANDS, LANES));
    }

    private static int[] channels(int count, IntUnaryOperator channel) {
        return IntStream.range(0, count)
                .map(i -> channel.applyAsInt(i) * CHANNEL)
                .toArray();
    }

    private static int[] planes(int first, int count) {
        return channels(PER_BAND * count, i -> i / count * PLANES + first + i % count);
    }

    private static int cellInput(int i) {
        int other = (i - PLANES) / 2 - CELL_REACH;
        return i < PLANES ? i : (other < 0 ? other : other + 1) * PER_BAND * PLANES + i % 2;
    }

    /** Returns all layers, in the order in which they are stored. */
    public List<Layer> layers() {
        List<Layer> layers = new ArrayList<>(List.of(condition, embedding, recurrence));
        blocks.forEach(block -> layers.addAll(List.of(block.frames(), block.bands(), block.channels())));
        layers.addAll(List.of(context, hidden, output));
        return layers;
    }

    /** Replaces x by y - 1/y for y its eighth root: about a quarter of its logarithm, in operations that vectorise. */
    public static float[] compress(float[] energies) {
        for (int i = 0; i < energies.length; i++) {
            float root = (float) Math.sqrt((float) Math.sqrt((float) Math.sqrt(Math.abs(energies[i]) + FLOOR)));
            energies[i] = root - 1 / root;
        }
        return energies;
    }

    /** Starts a pass, whose conditions are set. */
    public void start(Activations of) {
        condition.set(of.conditions.values(), of.conditions.at(0), of.conditioned.values(), of.conditioned.at(0));
    }

    /** Makes the states of one step from its features and its memory. */
    public void embed(Activations of, Memory memory, int step) {
        Tensor state = of.states[0];
        state.copy(of.conditioned, step);
        embedding.add(of.features.values(), of.features.at(step), state.values(), state.at(step));
        recurrence.add(memory.states().values(), memory.states().at(step), state.values(), state.at(step));
    }

    /** Runs the blocks over all steps. */
    public void mix(Activations of) {
        for (int b = 0; b < blocks.size(); b++) {
            Block block = blocks.get(b);
            Tensor in = of.states[b], inFrames = of.inFrames[b], inBands = of.inBands[b], out = of.states[b + 1];
            in.extend(block.reach(), 0, width);
            for (int step = 0; step < in.steps(); step++) {
                block.frames().setRectified(in.values(), in.at(step), inFrames.values(), inFrames.at(step));
                block.bands().setRectified(inFrames.values(), inFrames.at(step), inBands.values(), inBands.at(step));
                out.copy(in, step);
                block.channels().add(inBands.values(), inBands.at(step), out.values(), out.at(step));
            }
        }
        for (int cell = 0; cell < PER_BAND; cell++) {
            of.features.extend(CELL_REACH, cell * PLANES, 2);
        }
    }

    /** Returns the outputs of one step, as [output][plane], and leaves its states in the memory; {@code units} is scratch. */
    public float[][] decide(Activations of, Memory memory, int step, float[] units) {
        Tensor state = of.last(), features = of.features;
        context.set(state.values(), state.at(step), features.values(), features.at(step));
        for (int cell = 0; cell < PER_BAND; cell++) {
            hidden.setRectified(features.values(), features.at(step) + cell * PLANES * CHANNEL, units, 0);
            output.set(units, 0, of.decided, cell * CHANNEL);
        }
        float[][] planes = of.outputs[step % of.outputs.length];
        for (int o = 0; o < planes.length; o++) {
            System.arraycopy(of.decided, o * PLANE, planes[o], 0, PLANE);
        }
        Tensor states = memory.states();
        states.copy(state, step);
        Gains.squash(states.values(), states.at(step), states.at(step + 1));
        return planes;
    }
}
