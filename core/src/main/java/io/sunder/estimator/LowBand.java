package io.sunder.estimator;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.Observation;
import java.util.Arrays;

/**
 * The Wiener filter with long windows, below 2 kHz. That is where speech has most of its energy, and where waves are long
 * enough for a swaying head's echoes to stay in step. Images come and go as the lowest bins of the short windows.
 */
final class LowBand {
    /** The bins at the top that alias when decimated, and those below them over which the band fades out. */
    private static final int SPOILT_BINS = 12;

    private static final int FADE_BINS = 40;

    private final BandStft decimated;
    private final Observation mixture;
    private final int length;

    LowBand(Resolutions resolutions, Observation speech, Workers workers) {
        decimated = resolutions.decimated();
        length = (speech.count() - 1) * decimated.stft().hop();
        Complexes[][] low = BandStft.lowest(speech.frames(), bins());
        Observation longer = Observation.of(
                resolutions.longer(), decimated.synthesise(low, speech.channels(), length, workers), workers);
        mixture = longer.withNoiseAtMost(speech);
    }

    int bins() {
        return decimated.bins();
    }

    /** Replaces {@code images}, [talker][frame][channel], by better ones in the frames that are {@code active}. */
    void improve(Complexes[][][] images, boolean[][] active, Pooling pooling, int steps, Workers workers) {
        BandStft longer = mixture.framing();
        Complexes[][][] spectra = new Complexes[images.length][][];
        workers.forEach(
                images.length,
                (n, worker) -> spectra[n] = longer.analyse(
                        decimated.synthesise(images[n], mixture.channels(), length, workers),
                        covering(active[n]),
                        workers));
        new FullRankWiener(mixture, spectra, pooling, workers).filter(steps, workers);
        workers.forEach(
                images.length,
                (n, worker) -> images[n] = decimated.analyse(
                        longer.synthesise(spectra[n], mixture.channels(), length, workers), active[n], workers));
    }

    /** Returns the long frames whose middle half holds an active short one. */
    private boolean[] covering(boolean[] active) {
        boolean[] wanted = new boolean[mixture.count()];
        for (int t = 0; t < active.length; t++) {
            int nearest = mixture.framing().frameAt(decimated.time(t));
            if (active[t]) {
                Arrays.fill(wanted, Math.max(0, nearest - 1), Math.min(wanted.length, nearest + 2), true);
            }
        }
        return wanted;
    }

    /** Puts one talker's {@code low} band in place of that of its whole {@code image}. */
    void splice(Complexes[][] low, Complexes[][] image) {
        float[] gains = new float[bins()], row = new float[bins()];
        for (int bin = 0; bin < gains.length; bin++) {
            gains[bin] = Math.max(0, Math.min(1, (gains.length - SPOILT_BINS - bin) / (float) FADE_BINS));
        }
        for (int t = 0; t < low.length; t++) {
            for (int m = 0; m < low[t].length; m++) {
                fade(image[t][m].re(), low[t][m].re(), gains, row);
                fade(image[t][m].im(), low[t][m].im(), gains, row);
            }
        }
    }

    private static void fade(float[] whole, float[] low, float[] gains, float[] row) {
        Rows.copy(row, low);
        Rows.addScaled(row, -1, whole);
        Rows.product(row, row, gains);
        Rows.addScaled(row, 1, whole);
        System.arraycopy(row, 0, whole, 0, row.length);
    }
}
