package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.BANDS;
import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;

import io.sunder.linalg.Rows;
import java.util.Arrays;

/** The space for one pass of a {@link Network} over one source. Training keeps all of it; otherwise most is reused. */
public class Activations {
    /** Its channels are [cell within its band][plane]. */
    public final Tensor features;

    public final Tensor conditions;
    /** What the conditions add to every step's state. */
    final Tensor conditioned;
    /** Before each block, and after the last. */
    public final Tensor[] states;
    /** Within each block, after mixing the frames and after mixing the bands. */
    public final Tensor[] inFrames;

    public final Tensor[] inBands;
    /** [step][output][plane]. */
    public final float[][][] outputs;
    /** The outputs of one step, end to end. */
    final float[] decided;

    public Activations(Network network, int steps, boolean kept) {
        int depth = network.blocks.size(), width = network.width;
        outputs = new float[kept ? steps : 1][network.task.outputs][CellMap.PLANE];
        decided = new float[network.task.outputs * CellMap.PLANE];
        features = Tensor.of(CellMap.PER_BAND * Network.PLANES, steps, Network.CELL_REACH);
        conditions = Tensor.passing(Network.CONDITIONS, steps);
        conditioned = Tensor.passing(width, steps);
        int margin = network.blocks.get(depth - 1).reach();
        states = new Tensor[depth + 1];
        Arrays.setAll(states, b -> kept || b < 2 ? Tensor.of(width, steps, margin) : states[b - 2]);
        inFrames = new Tensor[depth];
        inBands = new Tensor[depth];
        for (Tensor[] inner : new Tensor[][] {inFrames, inBands}) {
            Arrays.setAll(inner, b -> kept ? Tensor.of(width, steps, 0) : Tensor.passing(width, steps));
        }
    }

    /** Sets one plane of a step's features. */
    public void setFeature(int step, int index, float[] plane) {
        for (int cell = 0; cell < PER_BAND; cell++) {
            int at = features.at(step) + (cell * Network.PLANES + index) * CHANNEL;
            System.arraycopy(plane, cell * CHANNEL, features.values(), at, CHANNEL);
        }
    }

    /** Sets the conditions: the mean of each of some planes in each band, and then values that hold everywhere. */
    public void setConditions(float[][] planes, float... values) {
        float[] all = conditions.values();
        Rows.clear(all);
        int at = conditions.at(0);
        for (int band = 0; band < BANDS; band++, at += CHANNEL) {
            Arrays.fill(all, at + band * LANES, at + (band + 1) * LANES, 1);
        }
        for (float[] plane : planes) {
            for (int i = 0; i < CellMap.PLANE; i++) {
                all[at + i % CHANNEL] += plane[i] / PER_BAND;
            }
            at += CHANNEL;
        }
        for (float value : values) {
            Arrays.fill(all, at, at + CHANNEL, value);
            at += CHANNEL;
        }
    }

    public Tensor last() {
        return states[states.length - 1];
    }
}
