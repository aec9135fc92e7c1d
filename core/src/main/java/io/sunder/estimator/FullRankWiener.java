package io.sunder.estimator;

import io.sunder.estimator.Pooling.Statistics;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.mixing.MultichannelWiener;
import io.sunder.spatial.NoiseFloor;
import io.sunder.spatial.Observation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Improves estimates of the sources' images by the {@link MultichannelWiener} filter that they themselves suggest. */
final class FullRankWiener {
    private static final float LOADING = 2e-5f;
    private static final float LEAST_SHARE = 0.005f;

    /** Few frames leave a covariance too narrow, so it borrows this much of its neighbours'. */
    private static final float SMOOTHED_SHARE = 0.003f;

    private static final double SMOOTHED_HZ = 32;

    private final Observation mixture;

    /** [source][frame][channel]; silent where a source is not active. */
    private final Complexes[][][] images;

    private final Pooling pooling;
    private final Statistics statistics;
    private final MultichannelWiener[] wieners;

    /** Fits the covariances to {@code images}, which {@link #filter} then replaces. */
    FullRankWiener(Observation mixture, Complexes[][][] images, Pooling pooling, Workers workers) {
        this.mixture = mixture;
        this.images = images;
        this.pooling = pooling;
        wieners = new MultichannelWiener[workers.count()];
        Arrays.setAll(wieners, worker -> new MultichannelWiener(images.length, mixture.channels(), mixture.bins()));
        statistics = pooling.new Statistics(mixture);
        workers.forEach(pooling.cells(), (cell, worker) -> accumulate(cell, wieners[worker]));
        statistics.close(workers);
    }

    /** Replaces the images by their posterior means, after {@code steps} on the powers where sources overlap. */
    void filter(int steps, Workers workers) {
        workers.forEach(pooling.cells(), (cell, worker) -> filter(cell, steps, wieners[worker]));
    }

    private void accumulate(int cell, MultichannelWiener wiener) {
        HermitianRows[] sums = new HermitianRows[images.length];
        Arrays.setAll(sums, n -> sounds(n, cell) ? statistics.at(n, cell) : mixture.noise());
        for (int t = start(cell); t < start(cell + 1); t++) {
            wiener.accumulate(at(t), mixture.floor(), sums);
        }
    }

    private void filter(int cell, int steps, MultichannelWiener wiener) {
        HermitianRows[] covariances = new HermitianRows[images.length];
        Arrays.setAll(covariances, n -> sounds(n, cell) ? covariance(n, cell) : mixture.noise());
        for (int t = start(cell); t < start(cell + 1); t++) {
            wiener.filter(mixture.frames()[t], mixture.noise(), covariances, at(t), LEAST_SHARE, steps);
        }
    }

    private int start(int cell) {
        return pooling.start(cell, mixture);
    }

    private boolean sounds(int source, int cell) {
        return IntStream.range(start(cell), start(cell + 1)).anyMatch(t -> images[source][t].length > 0);
    }

    private Complexes[][] at(int frame) {
        Complexes[][] frames = new Complexes[images.length][];
        Arrays.setAll(frames, n -> images[n][frame]);
        return frames;
    }

    private HermitianRows covariance(int source, int cell) {
        float[] row = new float[mixture.bins()];
        HermitianRows covariance = mixture.newMatrices();
        statistics.pool(source, cell, covariance);
        covariance.addToDiagonal(NoiseFloor.SILENCE);
        HermitianRows smoothed = covariance.smoothed(mixture.framing().bin(SMOOTHED_HZ));
        smoothed.normalise(row);
        covariance.normalise(row);
        covariance.addScaled(SMOOTHED_SHARE, smoothed);
        covariance.addToDiagonal(LOADING / mixture.channels());
        return covariance;
    }
}
