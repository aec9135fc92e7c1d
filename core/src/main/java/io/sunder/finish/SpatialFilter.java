package io.sunder.finish;

import static io.sunder.finish.TiledFrame.SIZE;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.mixing.MultichannelWiener;
import java.util.Arrays;

/** The {@link MultichannelWiener} filter of one mixture in one frame, with powers and covariances from estimates. */
final class SpatialFilter {
    private static final float LOADING = 2e-5f;
    /** A filter's gain is undone down to about this. */
    private static final float LEAST_GAIN = 0.03f;

    /** What {@link MultichannelWiener#filter} takes. */
    record Tuning(float leastShare, int steps) {}

    private final TiledFrame frame;
    private final Tuning tuning;
    private final Workers workers;
    private final int channels;
    private final Complexes[][][] mixture;
    /** [source], and the gains as [source][tile][step]. */
    private final Complexes[][][][] images;

    private final float[][][][] gains;
    private final MultichannelWiener[] wieners;

    SpatialFilter(TiledFrame frame, float[][] signals, int sources, Tuning tuning, Workers workers) {
        this.frame = frame;
        this.tuning = tuning;
        this.workers = workers;
        channels = signals.length;
        mixture = frame.newSpectra(channels);
        workers.forEach(channels, (m, worker) -> frame.analyse(signals[m], mixture, m));
        images = new Complexes[sources][][][];
        workers.forEach(sources, (n, worker) -> images[n] = frame.newSpectra(channels));
        gains = new float[sources][frame.tiles()][frame.steps()][SIZE];
        wieners = new MultichannelWiener[workers.count()];
        Arrays.setAll(wieners, worker -> new MultichannelWiener(sources, channels, SIZE));
    }

    Complexes[][][] mixture() {
        return mixture;
    }

    /**
     * Filters the mixture as {@code estimates} suggest, into {@code out}. Both are [source][channel].
     *
     * @param noise for each bin of a frame that is {@code times} shorter
     */
    void filter(float[][][] estimates, HermitianRows noise, int times, float[][][] out) {
        forEachChannel((n, m) -> frame.analyse(estimates[n][m], images[n], m));
        workers.forEach(
                frame.tiles(), (tile, worker) -> filter(tile, TiledFrame.spread(noise, tile, times), wieners[worker]));
        forEachChannel((n, m) -> frame.synthesise(images[n], m, out[n][m]));
    }

    /** Gives the last result with its gains undone: nearly a beamformer's, which hardly depends on a source's own power. */
    void undistorted(float[][][] out) {
        forEachChannel((n, m) -> {
            for (int tile = 0; tile < frame.tiles(); tile++) {
                for (int step = 0; step < frame.steps(); step++) {
                    Complexes part = images[n][tile][step][m];
                    Rows.product(part, part, gains[n][tile][step]);
                }
            }
            frame.synthesise(images[n], m, out[n][m]);
        });
    }

    private void forEachChannel(Workers.Task ofSourceAndChannel) {
        workers.forEach(images.length * channels, (i, worker) -> ofSourceAndChannel.run(i / channels, i % channels));
    }

    private void filter(int tile, HermitianRows noise, MultichannelWiener wiener) {
        float[] floor = new float[SIZE];
        noise.trace(floor);
        HermitianRows[] covariances = new HermitianRows[images.length];
        Arrays.setAll(covariances, n -> new HermitianRows(channels, SIZE));
        for (int step = 0; step < frame.steps(); step++) {
            wiener.accumulate(at(tile, step), floor, covariances);
        }
        for (HermitianRows covariance : covariances) {
            covariance.forEachRow(covariance, (row, same) -> TiledFrame.sumLanes(row));
            covariance.addToDiagonal(SteadyNoise.SILENCE);
            covariance.normalise(floor);
            covariance.addToDiagonal(LOADING / channels);
        }
        for (int step = 0; step < frame.steps(); step++) {
            wiener.filter(mixture[tile][step], noise, covariances, at(tile, step), tuning.leastShare, tuning.steps);
            for (int n = 0; n < images.length; n++) {
                // The root of 1 + 1 / gain^2.
                float[] gain = gains[n][tile][step];
                wiener.gain(n, covariances[n], gain);
                Rows.reciprocal(gain, gain, LEAST_GAIN);
                Rows.product(gain, gain, gain);
                Rows.reciprocalRoot(gain, gain, 1);
                Rows.reciprocal(gain, gain, 0);
            }
        }
    }

    private Complexes[][] at(int tile, int step) {
        Complexes[][] frames = new Complexes[images.length][];
        Arrays.setAll(frames, n -> images[n][tile][step]);
        return frames;
    }
}
