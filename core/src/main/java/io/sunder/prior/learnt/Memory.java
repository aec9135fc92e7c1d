package io.sunder.prior.learnt;

import io.sunder.linalg.Rows;

/**
 * What the network keeps of one source from one iteration to the next, all of it within -1 to 1.
 *
 * @param decisions [step][plane]: its first output, which sets the gain
 */
@SuppressWarnings("ArrayRecordComponent")
public record Memory(Tensor states, float[][] decisions) {
    public static Memory of(Network network, int steps) {
        return new Memory(Tensor.of(network.width, steps, 0), new float[steps][CellMap.PLANE]);
    }

    public void clear() {
        Rows.clear(states.values());
        for (float[] plane : decisions) {
            Rows.clear(plane);
        }
    }
}
