package io.sunder.wideband;

import io.sunder.kernel.Lanes;
import io.sunder.linalg.Rows;

/**
 * What the wideband iteration holds of the sources, each as [source][sample in lanes].
 *
 * @param estimates z, the denoiser's estimate
 * @param proposed q, what it hands to the data step: the estimate, pushed on past the last fit
 * @param fitted s, the sources nearest to q that explain the mixture, and in the end the result
 */
@SuppressWarnings("ArrayRecordComponent")
public record Iterate(Lanes lanes, float[][] estimates, float[][] proposed, float[][] fitted) {
    /** Returns silent sources, with {@code margin} rows for the longest frame. */
    public static Iterate of(Lanes lanes, int sources, int margin) {
        int length = lanes.newSignal(margin).length;
        return new Iterate(lanes, new float[sources][length], new float[sources][length], new float[sources][length]);
    }

    public int sourceCount() {
        return fitted.length;
    }

    /** Forgets all but the fitted sources, so that the denoiser's next input is just those. */
    public void restart() {
        for (int n = 0; n < fitted.length; n++) {
            Rows.copy(estimates[n], fitted[n]);
            Rows.copy(proposed[n], fitted[n]);
        }
    }
}
