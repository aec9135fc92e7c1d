package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.CHANNEL;

/**
 * Values as [step][channel][band][lane], where frame {@code lane * steps + step} is in time. Steps go on into a margin
 * on each side, in which each lane continues into its neighbour.
 *
 * @param stride the floats from one step to the next; 0 if steps are used one at a time and share their space
 */
@SuppressWarnings("ArrayRecordComponent")
public record Tensor(float[] values, int channels, int steps, int margin, int stride) {
    /** With an array's header, this fills a cache line; so rows lie on those if Java aligns its objects to them. */
    private static final int LEAD = 12;

    public static Tensor of(int channels, int steps, int margin) {
        int stride = channels * CHANNEL;
        return new Tensor(new float[LEAD + (steps + 2 * margin) * stride], channels, steps, margin, stride);
    }

    /** Returns a tensor that holds only the step last written. */
    public static Tensor passing(int channels, int steps) {
        return new Tensor(new float[LEAD + channels * CHANNEL], channels, steps, 0, 0);
    }

    public int at(int step) {
        return LEAD + (margin + step) * stride;
    }

    /** Copies one step from a tensor of as many channels. */
    public void copy(Tensor from, int step) {
        System.arraycopy(from.values, from.at(step), values, at(step), channels * CHANNEL);
    }

    /** Fills {@code reach} steps of each margin, for {@code count} channels from {@code first} on. */
    public void extend(int reach, int first, int count) {
        int length = count * CHANNEL;
        for (int k = 0; k < reach; k++) {
            int after = at(steps + k) + first * CHANNEL, start = at(k) + first * CHANNEL;
            int before = at(-1 - k) + first * CHANNEL, end = at(steps - 1 - k) + first * CHANNEL;
            System.arraycopy(values, start + 1, values, after, length - 1);
            System.arraycopy(values, end, values, before + 1, length - 1);
            for (int row = 0; row < length; row += LANES) {
                values[after + row + LANES - 1] = values[start + row];
                values[before + row] = values[end + row + LANES - 1];
            }
        }
    }
}
