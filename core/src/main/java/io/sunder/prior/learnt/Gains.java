package io.sunder.prior.learnt;

import static io.sunder.prior.learnt.CellMap.PLANE;

/**
 * Turns the network's outputs t0 to t3, each within -1 to 1, into real weights on the fitted source s and the correction
 * c. With d = (1 + e) c, and r = s + e c the extrinsic estimate, the estimate is z = g (r - t1 d) for a gain g from 0 to 1,
 * and the proposal is z + (1 + t2) (z - r) / 2 + t3 d. So the network only weighs what the mixture put there.
 */
public final class Gains {
    public static final int OUTPUTS = Network.Task.DENOISING.outputs;

    // Planes: the weights of s and c in the estimate, and in the proposal.
    public final float[] fittedInEstimate = new float[PLANE];
    public final float[] correctionInEstimate = new float[PLANE];
    public final float[] fittedInProposal = new float[PLANE];
    public final float[] correctionInProposal = new float[PLANE];

    /** Replaces x by x / sqrt(1 + x^2). */
    static void squash(float[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            values[i] /= (float) Math.sqrt(1 + values[i] * values[i]);
        }
    }

    public void set(float[][] outputs, float[] extrapolation) {
        gain(fittedInEstimate, outputs[0]);
        blend(correctionInEstimate, fittedInEstimate, outputs[1], extrapolation);
        reflect(fittedInProposal, fittedInEstimate, outputs[2]);
        reflect(correctionInProposal, correctionInEstimate, outputs[2], outputs[3], extrapolation);
    }

    private static void gain(float[] g, float[] t) {
        for (int i = 0; i < PLANE; i++) {
            g[i] = 0.5f + t[i] / (1 + t[i] * t[i]);
        }
    }

    private static void blend(float[] into, float[] g, float[] t, float[] e) {
        for (int i = 0; i < PLANE; i++) {
            into[i] = g[i] * (e[i] - t[i] * (1 + e[i]));
        }
    }

    private static void reflect(float[] into, float[] g, float[] t) {
        for (int i = 0; i < PLANE; i++) {
            into[i] = g[i] + 0.5f * (1 + t[i]) * (g[i] - 1);
        }
    }

    private static void reflect(float[] into, float[] z, float[] t, float[] u, float[] e) {
        for (int i = 0; i < PLANE; i++) {
            into[i] = z[i] + 0.5f * (1 + t[i]) * (z[i] - e[i]) + u[i] * (1 + e[i]);
        }
    }
}
