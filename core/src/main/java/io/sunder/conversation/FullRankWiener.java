package io.sunder.conversation;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.mixing.MultichannelWiener;
import java.util.Arrays;

/** Improves estimates of the talkers' images by the {@link MultichannelWiener} filter that they themselves suggest. */
final class FullRankWiener {
    /** Frames are summed in this many parts however many threads there are, so that the sums never differ. */
    private static final int PARTS = 2;

    private static final float LOADING = 2e-5f;
    private static final float LEAST_SHARE = 0.005f;

    /** Few frames leave a covariance too narrow, so it borrows this much of its neighbours'. */
    private static final float SMOOTHED_SHARE = 0.003f;

    private static final double SMOOTHED_HZ = 32;

    private final Observation mixture;
    /** [talker][frame][channel]; silent where a talker is not active. */
    private final Complexes[][][] images;

    private final MultichannelWiener[] wieners;
    private final HermitianRows[] sums;
    private final HermitianRows[] covariances;

    /**
     * Fits the covariances to {@code images}, which {@link #filter} then replaces.
     *
     * @param prior what {@link #sums} gave on other sound; or none
     */
    FullRankWiener(Observation mixture, Complexes[][][] images, HermitianRows[] prior, Workers workers) {
        this.mixture = mixture;
        this.images = images;
        wieners = new MultichannelWiener[workers.count()];
        Arrays.setAll(wieners, worker -> new MultichannelWiener(images.length, mixture.channels(), mixture.bins()));
        HermitianRows[][] parts = new HermitianRows[PARTS][images.length];
        workers.forEach(PARTS, (p, worker) -> {
            Arrays.setAll(parts[p], n -> mixture.newMatrices());
            for (int t = p; t < mixture.count(); t += PARTS) {
                wieners[worker].accumulate(at(t), mixture.floor(), parts[p]);
            }
        });
        sums = new HermitianRows[images.length];
        covariances = new HermitianRows[images.length];
        workers.forEach(images.length, (n, worker) -> {
            sums[n] = prior.length == 0 ? mixture.newMatrices() : prior[n].copy();
            Arrays.stream(parts).forEach(part -> sums[n].add(part[n]));
            covariances[n] = regularised(sums[n]);
        });
    }

    private Complexes[][] at(int frame) {
        Complexes[][] frames = new Complexes[images.length][];
        Arrays.setAll(frames, n -> images[n][frame]);
        return frames;
    }

    /** Returns the statistics from which the covariances were found. */
    HermitianRows[] sums() {
        return sums;
    }

    private HermitianRows regularised(HermitianRows sum) {
        float[] row = new float[mixture.bins()];
        HermitianRows covariance = sum.copy();
        covariance.addToDiagonal(NoiseFloor.SILENCE);
        HermitianRows smoothed = covariance.smoothed(mixture.framing().bin(SMOOTHED_HZ));
        smoothed.normalise(row);
        covariance.normalise(row);
        covariance.addScaled(SMOOTHED_SHARE, smoothed);
        covariance.addToDiagonal(LOADING / mixture.channels());
        return covariance;
    }

    /** Replaces the images by their posterior means, after {@code steps} on the powers where talkers overlap. */
    void filter(int steps, Workers workers) {
        workers.forEach(
                mixture.count(),
                (t, worker) -> wieners[worker].filter(
                        mixture.frames()[t], mixture.noise(), covariances, at(t), LEAST_SHARE, steps));
    }
}
