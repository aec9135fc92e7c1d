package io.sunder.estimator;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Hermitian;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.NoiseFloor;
import java.util.Arrays;

/**
 * Takes the room out of one source's image by weighted prediction error (Nakatani, Yoshioka, Kinoshita, Miyoshi and Juang,
 * 2010): what earlier frames of all channels predict of a frame is echo. The predictor minimises the error relative to the
 * dry source's power, so the two are found in turn.
 */
public final class Wpe {
    private static final double WINDOW_MS = 64;
    private static final double HIGHEST_HZ = 8000;
    /** The direct sound reaches into this many frames, which must not predict it. */
    private static final int DELAY = 2;

    private static final int MOST_CHANNELS = 4;
    private static final int REGRESSORS = 32;
    private static final int ROUNDS = 3;
    /** No point is weighted as if it were fainter than this share of its bin's mean power. */
    private static final float FLOOR = 3e-3f;

    private static final double LOADING = 1e-4;
    /** The bins that are solved together, whose matrices then fit in the cache. */
    private static final int BAND = 172;

    private final BandStft framing;

    public Wpe(int rate) {
        int size = Math.max(16, GaborFrame.sizeNear(WINDOW_MS, rate));
        Stft stft = new Stft(Window.HANN, size, size / 4);
        framing = new BandStft(stft, rate, stft.bins());
    }

    /** Returns the source as one {@code channel} of its image, [channel][sample], would hold it with no room around. */
    public float[] dry(float[][] image, int channel, Workers workers) {
        int length = image[0].length, used = Math.min(image.length, MOST_CHANNELS);
        double energy =
                Arrays.stream(image).mapToDouble(own -> Rows.dot(own, own)).sum();
        if (energy == 0) {
            return new float[length];
        }
        float level = (float) Math.sqrt(energy / length / image.length);
        float[][] samples = new float[used][length];
        for (int i = 0; i < used; i++) {
            Rows.scaled(samples[i], 1 / level, image[(channel + i * image.length / used) % image.length]);
        }
        Complexes[][] wet = framing.analyse(samples, workers), dry = new Complexes[wet.length][];
        int bins = framing.bin(HIGHEST_HZ) + 1;
        Arrays.setAll(dry, t -> Complexes.several(1, bins));
        workers.forEach(
                (bins + BAND - 1) / BAND,
                (band, worker) -> new Band(wet, band * BAND, Math.min(BAND, bins - band * BAND)).solve(dry));
        new HighBand(wet, bins, workers).extend(dry);
        float[] source = framing.synthesise(dry, 1, length, workers)[0];
        Rows.scaled(source, level, source);
        return source;
    }

    private static final class Band {
        private final int first;
        private final int bins;
        private final int channels;
        private final int regressors;
        /** [frame][channel]. */
        private final Complexes[][] wet;

        private final Complexes[][] errors;
        private final Complexes silence;
        private final boolean[] sounding;
        private final float[] floor;

        Band(Complexes[][] all, int first, int bins) {
            this.first = first;
            this.bins = bins;
            channels = all[0].length;
            regressors = channels * (REGRESSORS / channels);
            silence = new Complexes(bins);
            wet = new Complexes[all.length][];
            errors = new Complexes[all.length][];
            sounding = new boolean[all.length];
            floor = new float[bins];
            float[] power = new float[bins];
            int count = 0;
            for (int t = 0; t < wet.length; t++) {
                wet[t] = Complexes.several(channels, bins);
                for (int m = 0; m < channels; m++) {
                    System.arraycopy(all[t][m].re(), first, wet[t][m].re(), 0, bins);
                    System.arraycopy(all[t][m].im(), first, wet[t][m].im(), 0, bins);
                }
                errors[t] = wet[t];
                Rows.power(power, wet[t]);
                Rows.addScaled(floor, FLOOR, power);
                sounding[t] = Rows.sum(power) > 0;
                count += sounding[t] ? 1 : 0;
            }
            Rows.scaled(floor, 1f / Math.max(1, count), floor);
        }

        void solve(Complexes[][] dry) {
            for (int round = 0; round < ROUNDS; round++) {
                Complexes[][] predictor = predictor(correlations());
                for (int t = 0; t < wet.length; t++) {
                    if (sounding[t]) {
                        errors[t] = errors(predictor, t);
                    }
                }
            }
            for (int t = 0; t < wet.length; t++) {
                System.arraycopy(errors[t][0].re(), 0, dry[t][0].re(), first, bins);
                System.arraycopy(errors[t][0].im(), 0, dry[t][0].im(), first, bins);
            }
        }

        /** Returns the regressors of a frame, and after them its own channels. */
        private Complexes stacked(int t, int index) {
            int frame = index < regressors ? t - DELAY - index / channels : t;
            return frame < 0 ? silence : wet[frame][index % channels];
        }

        private HermitianRows correlations() {
            HermitianRows sum = new HermitianRows(regressors + channels, bins);
            Complexes[] weighted = Complexes.several(sum.size(), bins);
            float[] weights = new float[bins], row = new float[bins];
            for (int t = 0; t < wet.length; t++) {
                if (sounding[t]) {
                    Rows.power(row, errors[t]);
                    Rows.boxSum(weights, row, 1);
                    Rows.addScaled(weights, 1, floor);
                    Rows.reciprocalRoot(weights, weights, NoiseFloor.SILENCE);
                    for (int i = 0; i < weighted.length; i++) {
                        Rows.product(weighted[i], stacked(t, i), weights);
                    }
                    sum.addOuter(weighted);
                }
            }
            return sum;
        }

        /** Solves the normal equations of each bin, for [channel][regressor]. */
        private Complexes[][] predictor(HermitianRows correlations) {
            Complexes[][] predictor = new Complexes[channels][];
            Arrays.setAll(predictor, m -> Complexes.several(regressors, bins));
            Hermitian matrix = new Hermitian(regressors);
            double[] re = new double[regressors * regressors], im = new double[re.length];
            double[] columnRe = new double[regressors], columnIm = new double[regressors];
            for (int bin = 0; bin < bins; bin++) {
                double trace = correlations.lower(bin, regressors, re, im);
                boolean solvable = matrix.factor(re, im, LOADING * trace / regressors);
                for (int m = 0; solvable && m < channels; m++) {
                    for (int i = 0; i < regressors; i++) {
                        columnRe[i] = correlations.re(regressors + m, i)[bin];
                        columnIm[i] = -correlations.im(regressors + m, i)[bin];
                    }
                    matrix.solve(columnRe, columnIm);
                    for (int i = 0; i < regressors; i++) {
                        predictor[m][i].re()[bin] = (float) columnRe[i];
                        predictor[m][i].im()[bin] = (float) -columnIm[i];
                    }
                }
            }
            return predictor;
        }

        private Complexes[] errors(Complexes[][] predictor, int t) {
            Complexes[] error = Complexes.several(channels, bins);
            for (int m = 0; m < channels; m++) {
                Rows.copy(error[m], wet[t][m]);
                for (int i = 0; i < regressors; i++) {
                    Rows.subtractProduct(error[m], predictor[m][i], stacked(t, i));
                }
            }
            return error;
        }
    }
}
