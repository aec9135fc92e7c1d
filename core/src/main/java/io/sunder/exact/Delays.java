package io.sunder.exact;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.exec.Workers;
import io.sunder.kernel.BatchFft;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds sources by their delays between microphones. A <em>patch</em> is one frame in one of three wide bands. Each
 * patch's phase-transform cross-correlation, weighted towards onsets, proposes its peak; the places are those proposals
 * that together explain the patches best. An echo explains only patches that its source explains better, so it adds
 * nothing.
 */
final class Delays {
    static final double HIGHEST_HZ = 7600;
    /** In Hz. A dull voice would lose every frame to a bright one if there were only one band. */
    private static final double[][] BANDS = {{150, 2000}, {1000, 4000}, {3000, HIGHEST_HZ}};
    /** Lags per frame: a step of 16 microseconds for frames of 64 ms. */
    private static final int GRID = 4096;
    /** The longest delay, in steps: 12 ms, or 4 m. */
    private static final int REACH = 768;

    private static final int MOST_PROPOSALS = 200;
    /** A place takes over a patch only for what it explains beyond this many times the others' best. */
    private static final float MARGIN = 1.5f;
    /** The gain per patch that reverberation alone hardly ever reaches. */
    private static final double CHANCE = 1.4e-3;

    private static final int ROUNDS = 3;

    private final Spectra spectra;
    private final int frames;
    /** Frames per band, in whole batches. */
    private final int stride;
    /** Each as a lag per microphone after the first, in steps from -REACH. */
    private final List<List<Integer>> proposals;
    /** [proposal][band * stride + frame]. */
    private final float[][] fits;

    Delays(Spectra spectra, Workers workers) {
        this.spectra = spectra;
        frames = spectra.frameCount();
        stride = (frames + LANES - 1) / LANES * LANES;
        float[][][] correlations = correlations(workers);
        proposals = propose(correlations);
        fits = new float[proposals.size()][BANDS.length * stride];
        for (int p = 0; p < fits.length; p++) {
            float[] fit = fits[p];
            for (int pair = 0; pair < correlations.length; pair++) {
                Rows.addScaled(
                        fit,
                        1f / correlations.length,
                        correlations[pair][proposals.get(p).get(pair)]);
            }
            for (int i = 0; i < fit.length; i++) {
                fit[i] = fit[i] > 0 ? fit[i] * fit[i] : 0;
            }
        }
    }

    /** Returns each later microphone's correlation with the first, as [pair][lag][patch]. */
    private float[][][] correlations(Workers workers) {
        BatchFft fft = new BatchFft(Kernel.get(), GRID, 0);
        int[] rowOfBin = new int[GRID];
        for (int row = 0; row < GRID; row++) {
            rowOfBin[(int) Math.round(fft.frequency(row) * GRID)] = row * LANES;
        }
        float[][] onsets = spectra.onsets();
        double squeeze = Math.min(1, spectra.sampleRate() / 16_000.0);
        float[][][] out = new float[spectra.microphones() - 1][2 * REACH + 1][BANDS.length * stride];
        Complexes[] batches = Complexes.several(workers.count(), GRID * LANES);
        workers.forEach(out.length * stride / LANES, (task, worker) -> {
            int pair = task % out.length, first = task / out.length * LANES;
            Complexes[] phases = phases(pair + 1, first, onsets);
            Complexes batch = batches[worker];
            for (int band = 0; band < BANDS.length; band++) {
                int from = spectra.bin(squeeze * BANDS[band][0]), to = spectra.bin(squeeze * BANDS[band][1]);
                Rows.clear(batch);
                for (int lane = 0; lane < phases.length; lane++) {
                    scatter(phases[lane], from, to, rowOfBin, batch, lane);
                }
                fft.backward(batch.re(), batch.im(), 0);
                for (int lag = -REACH; lag <= REACH; lag++) {
                    int row = Math.floorMod(lag, GRID) * LANES;
                    System.arraycopy(batch.re(), row, out[pair][lag + REACH], band * stride + first, LANES);
                }
            }
        });
        return out;
    }

    /** Returns a batch of frames' cross-spectra, each point with the size of its onset weight. */
    private Complexes[] phases(int microphone, int first, float[][] onsets) {
        Complexes[] phases = Complexes.several(Math.min(LANES, frames - first), spectra.bins());
        float[] weights = new float[spectra.bins()];
        for (int lane = 0; lane < phases.length; lane++) {
            Complexes[] frame = spectra.frames()[first + lane];
            Rows.addConjugateProduct(phases[lane], frame[0], frame[microphone]);
            Rows.power(weights, phases[lane]);
            Rows.reciprocalRoot(weights, weights, Spectra.SILENCE * Spectra.SILENCE);
            Rows.product(weights, weights, onsets[first + lane]);
            Rows.product(phases[lane], phases[lane], weights);
        }
        return phases;
    }

    private static void scatter(Complexes phases, int from, int to, int[] rowOfBin, Complexes batch, int lane) {
        // Between the scale that evens out the bands' peaks and the one that evens out their noise.
        float scale = (float) Math.pow(to - from, -0.75);
        float[] re = phases.re(), im = phases.im(), batchRe = batch.re(), batchIm = batch.im();
        for (int bin = from; bin < to; bin++) {
            batchRe[rowOfBin[bin] + lane] = scale * re[bin];
            batchIm[rowOfBin[bin] + lane] = scale * im[bin];
        }
    }

    private static List<List<Integer>> propose(float[][][] correlations) {
        int patches = correlations[0][0].length;
        int[][] peaks = new int[correlations.length][patches];
        float[][] heights = new float[correlations.length][patches];
        for (int pair = 0; pair < peaks.length; pair++) {
            Arrays.fill(peaks[pair], REACH);
            for (int lag = 0; lag <= 2 * REACH; lag++) {
                raise(heights[pair], peaks[pair], correlations[pair][lag], lag);
            }
        }
        Map<List<Integer>, Float> votes = new LinkedHashMap<>();
        for (int patch = 0; patch < patches; patch++) {
            List<Integer> lags = new ArrayList<>();
            float vote = 0;
            for (int pair = 0; pair < peaks.length; pair++) {
                lags.add(peaks[pair][patch]);
                vote += heights[pair][patch] * heights[pair][patch];
            }
            votes.put(lags, votes.getOrDefault(lags, 0f) + vote);
        }
        List<Map.Entry<List<Integer>, Float>> ranked = new ArrayList<>(votes.entrySet());
        ranked.sort((a, b) -> Float.compare(b.getValue(), a.getValue()));
        List<List<Integer>> best = new ArrayList<>();
        for (int i = 0; i < Math.min(MOST_PROPOSALS, ranked.size()); i++) {
            best.add(ranked.get(i).getKey());
        }
        return best;
    }

    private static void raise(float[] heights, int[] peaks, float[] values, int lag) {
        for (int i = 0; i < heights.length; i++) {
            if (values[i] > heights[i]) {
                heights[i] = values[i];
                peaks[i] = lag;
            }
        }
    }

    /** Returns the {@code count} places that explain most, chosen greedily and then each again given the others. */
    List<Bearing> best(int count) {
        int[] chosen = new int[count];
        double[] gains = new double[count];
        float[] explained = new float[fits[0].length];
        for (int turn = 0; turn < ROUNDS * count; turn++) {
            int n = turn % count;
            Rows.clear(explained);
            for (int other = 0; other < Math.min(turn, count); other++) {
                for (int i = 0; other != n && i < explained.length; i++) {
                    explained[i] = Math.max(explained[i], MARGIN * fits[chosen[other]][i]);
                }
            }
            gains[n] = -1;
            for (int p = 0; p < fits.length; p++) {
                double gain = excess(fits[p], explained);
                if (gain > gains[n]) {
                    gains[n] = gain;
                    chosen[n] = p;
                }
            }
        }
        List<Bearing> places = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            places.add(place(chosen[n], gains[n] / (CHANCE * BANDS.length * frames)));
        }
        return places;
    }

    private static float excess(float[] fit, float[] explained) {
        float sum = 0;
        for (int i = 0; i < fit.length; i++) {
            float difference = fit[i] - explained[i];
            sum += difference + Math.abs(difference);
        }
        return sum / 2;
    }

    private Bearing place(int proposal, double evidence) {
        double[] delays = new double[spectra.microphones()], gains = new double[delays.length];
        Arrays.fill(gains, 1 / Math.sqrt(gains.length));
        for (int m = 1; m < delays.length; m++) {
            delays[m] = (proposals.get(proposal).get(m - 1) - REACH)
                    * (double) spectra.stft().size()
                    / GRID;
        }
        float[] activity = new float[frames];
        for (int band = 0; band < BANDS.length; band++) {
            for (int t = 0; t < frames; t++) {
                activity[t] += fits[proposal][band * stride + t];
            }
        }
        return new Bearing(delays, gains, activity, evidence);
    }
}
