package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

/**
 * The arguments of {@link Kernel#garrote} that last from frame to frame. With e a coefficient's energy, smoothed over
 * three frames, its gain is max(0, 1 - limit weight / e), and it adds x / (x + saturation) to its group's activity, where
 * x = max(0, e - {@link #ONSET} limit).
 */
public final class Shrinkage {
    /** Energy below this share of the limit is taken for leakage from other sources. */
    public static final float ONSET = 0.4f;

    /** The share of each neighbouring frame in the smoothed energy. */
    public final float neighbour;
    /** Per row. */
    public final float[] limits;

    public final float[] saturations;
    public final int[] groups;

    /** The energies of the frame that is shrunk and of the one before, which change places at each frame. */
    float[] now;

    float[] before;

    public Shrinkage(int rows, float neighbour) {
        this.neighbour = neighbour;
        limits = new float[rows];
        saturations = new float[rows];
        groups = new int[rows];
        now = new float[rows * LANES];
        before = new float[rows * LANES];
    }

    /** Moves on a frame, once the kernel has put the next one's energies in place of the oldest. */
    void advance() {
        float[] newest = before;
        before = now;
        now = newest;
    }
}
