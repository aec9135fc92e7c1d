package io.sunder.estimate.sweep;

/** Tells a clipped recording at any level: a recorder may clip below full scale, and floats may lie above it. */
public final class Clipping {
    private static final int LEAST_SAMPLES = 8;

    private Clipping() {}

    /** Returns the share of the samples that lie flat at the channel's peak, or 0 if it is merely rounded there. */
    public static double share(float[] samples) {
        float peak = 0;
        for (float sample : samples) {
            peak = Math.max(peak, Math.abs(sample));
        }
        int flat = 0;
        int near = 0;
        for (float sample : samples) {
            flat += Math.abs(sample) > 0.9999 * peak ? 1 : 0;
            near += Math.abs(sample) > 0.99 * peak ? 1 : 0;
        }
        // A sine spends a tenth as long within 0.01% of its peak as within 1%.
        return flat >= LEAST_SAMPLES && 2 * flat > near ? (double) flat / samples.length : 0;
    }
}
