package io.sunder.finish;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Lanes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import io.sunder.prior.learnt.CellMap;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Several estimates of each source's image in one mixture, which err in different ways. Signals are [channel], in
 * {@link Lanes} with their margins filled, and scaled so that the mixture's power is 1.
 */
public final class CandidateEstimates {
    // The kinds: what exact convolution found; the Wiener filter in long windows, with its gains and without; that in
    // short windows, which follows a swaying head better; and the mixture itself.
    public static final int EXACT = 0;
    public static final int LONG = 1;
    public static final int UNDISTORTED = 2;
    public static final int SHORT = 3;
    public static final int MIXTURE = 4;
    public static final int KINDS = 5;

    /** The short windows' bins up to about 8 kHz. */
    public static final int BINS = 512;

    private static final int LONGER = 6;
    private static final SpatialFilter.Tuning LONG_TUNING = new SpatialFilter.Tuning(0.005f, 1);
    /** Nearly even powers leave the decision to the point's direction. */
    private static final SpatialFilter.Tuning SHORT_TUNING = new SpatialFilter.Tuning(0.1f, 2);

    private final GaborFrame frame;
    private final int margin;
    private final int length;
    private final double level;
    private final SpatialFilter shorter;
    private final SpatialFilter longer;
    private final HermitianRows noise;
    /** [kind][source]. */
    private final float[][][][] signals = new float[KINDS][][][];

    /** Takes a mixture with sound, [channel][sample], and its images by exact convolution. */
    public CandidateEstimates(float[][] mixture, float[][][] images, int rate, Workers workers) {
        length = mixture[0].length;
        level = Math.sqrt(Rows.dot(mixture, mixture) / length / mixture.length);
        int size = GaborFrame.sizeNear(CellMap.WINDOW_MS, rate), hop = LONGER * size / 4;
        // The signal is circular, and a long window's silence parts its ends.
        Lanes lanes = new Lanes(hop * Math.max(2, (length + LONGER * size + hop * LANES - 1) / (hop * LANES)));
        frame = new GaborFrame(lanes, Window.SINE, size, size / 2);
        GaborFrame longFrame = new GaborFrame(lanes, Window.HANN, LONGER * size, hop);
        margin = longFrame.margin();
        float[][] heard = inLanes(mixture);
        Arrays.setAll(signals, kind -> new float[images.length][][]);
        Arrays.fill(signals[MIXTURE], heard);
        workers.forEach(images.length, (n, worker) -> {
            signals[EXACT][n] = inLanes(images[n]);
            IntStream.of(LONG, UNDISTORTED, SHORT).forEach(kind -> signals[kind][n] = newImage());
        });
        shorter = new SpatialFilter(new TiledFrame(frame, BINS), heard, images.length, SHORT_TUNING, workers);
        longer =
                new SpatialFilter(new TiledFrame(longFrame, LONGER * BINS), heard, images.length, LONG_TUNING, workers);
        noise = SteadyNoise.of(shorter.mixture(), observed(mixture), workers);
    }

    /** Returns about the memory that this takes. */
    public static long bytes(int sources, int channels, int length, int rate) {
        double spectra = 6 * Math.min(1, 16_000.0 / rate);
        return (long) (Float.BYTES * (length + 1.5 * rate) * (channels + 1) * (sources + 1) * (KINDS + spectra));
    }

    private float[][] observed(float[][] mixture) {
        var silences = Excerpt.silences(mixture);
        float[][] observed = new float[frame.steps()][TiledFrame.SIZE];
        for (int t = 0; t < frame.steps() * LANES; t++) {
            int start = t * frame.hop(), end = start + frame.size();
            if (end <= length && silences.stream().noneMatch(span -> span.start() < end && start < span.end())) {
                for (int at = t / frame.steps(); at < TiledFrame.SIZE; at += LANES) {
                    observed[t % frame.steps()][at] = 1;
                }
            }
        }
        return observed;
    }

    /** Returns the frame of the short windows. */
    public GaborFrame frame() {
        return frame;
    }

    public int sourceCount() {
        return signals[EXACT].length;
    }

    public float[][] of(int kind, int source) {
        return signals[kind][source];
    }

    /** Returns the noise's power in each row of the frame. */
    float[] noise() {
        float[] byBin = new float[noise.bins()], byRow = new float[frame.bins()];
        noise.trace(byBin);
        for (int row = 0; row < byRow.length; row++) {
            byRow[row] = byBin[Math.min(byBin.length - 1, frame.fft().bin(row))];
        }
        return byRow;
    }

    /** Asks the Wiener filters again, with powers and covariances from {@code estimates}, [source]. */
    public void renew(float[][][] estimates) {
        shorter.filter(estimates, noise, 1, signals[SHORT]);
        // Twice as many coefficients share the same energy.
        HermitianRows halved = new HermitianRows(noise.size(), noise.bins());
        halved.addScaled(0.5f, noise);
        longer.filter(estimates, halved, LONGER, signals[LONG]);
        longer.undistorted(signals[UNDISTORTED]);
    }

    public float[][] newImage() {
        float[][] image = new float[signals[MIXTURE][0].length][];
        Arrays.setAll(image, m -> frame.lanes().newSignal(margin));
        return image;
    }

    public float[][] inLanes(float[][] samples) {
        float[][] image = new float[samples.length][];
        for (int m = 0; m < image.length; m++) {
            image[m] = frame.lanes().newSignal(margin);
            frame.lanes().set(image[m], 0, samples[m]);
            Rows.scale(image[m], 1 / level);
            frame.lanes().extend(image[m], margin);
        }
        return image;
    }

    /** Undoes {@link #inLanes} for one channel. */
    public float[] inSamples(float[] signal) {
        float[] samples = frame.lanes().get(signal, 0, length);
        Rows.scale(samples, level);
        return samples;
    }
}
