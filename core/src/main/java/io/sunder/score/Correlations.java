package io.sunder.score;

import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.exec.Job;
import java.util.Arrays;
import java.util.List;

/**
 * All that the scores need of a span of the tracks, gathered in one pass and in memory that does not grow with it. A
 * signal is one channel of one track; the references' signals come first, then the estimates'.
 */
final class Correlations {
    /** The length of the distortion filter that BSS Eval forgives. */
    static final int LAGS = 512;

    private static final DoubleFft FFT = new DoubleFft(8 * LAGS);
    private static final int BLOCK = FFT.size() - LAGS;
    private static final int BLOCKS_PER_READ = 8;

    private final List<Recording> tracks;
    private final int channels;
    private final int references;
    private final double[] energies;
    /** [reference signal][signal], summed over the blocks so far. */
    private final Spectrum[][] sums;
    /** [reference signal][block]: the block alone. */
    private final Spectrum[][] plain;
    /** [signal][block]: the block and the lags after it. */
    private final Spectrum[][] extended;
    /** [reference signal][signal][lag]. */
    private final double[][][] lags;

    /** Correlates frames {@code start} to {@code end} of the references, then as many estimates, in {@code tracks}. */
    Correlations(List<Recording> tracks, long start, long end, Job job) {
        this.tracks = tracks;
        channels = tracks.get(0).channelCount();
        int signals = tracks.size() * channels;
        references = signals / 2;
        energies = new double[signals];
        sums = spectra(references, signals);
        plain = spectra(references, BLOCKS_PER_READ);
        extended = spectra(signals, BLOCKS_PER_READ);
        double[][] scratch = new double[job.workers().count()][FFT.size()];
        for (long at = start; at < end; at += (long) BLOCK * BLOCKS_PER_READ) {
            float[][] samples = read(at, end);
            int blocks = (int) Math.min(BLOCKS_PER_READ, (end - at + BLOCK - 1) / BLOCK);
            job.workers().forEach(signals, (s, worker) -> transform(s, samples[s], blocks, scratch[worker]));
            job.workers().forEach(signals, (s, worker) -> accumulate(s, blocks));
            job.reached((double) (at - start) / (end - start));
        }
        checkFinite();
        lags = new double[references][signals][];
        job.workers().forEach(references, (r, worker) -> {
            Arrays.setAll(lags[r], s -> Arrays.copyOf(FFT.inverse(sums[r][s]), LAGS));
        });
    }

    /** Returns the sum over t of reference[t] signal[t + lag], for each lag from 0. */
    double[] between(int reference, int signal) {
        return lags[reference][signal];
    }

    double energy(int signal) {
        return energies[signal];
    }

    private static Spectrum[][] spectra(int rows, int columns) {
        Spectrum[][] spectra = new Spectrum[rows][columns];
        for (Spectrum[] row : spectra) {
            Arrays.setAll(row, column -> new Spectrum(FFT.bins()));
        }
        return spectra;
    }

    /** Returns [signal][frame]; a track that ends early gives fewer frames. */
    private float[][] read(long at, long end) {
        float[][] samples = new float[energies.length][0];
        for (int n = 0; n < tracks.size(); n++) {
            long left = Math.min(end, tracks.get(n).frames()) - at;
            if (left > 0) {
                int count = (int) Math.min(left, BLOCK * BLOCKS_PER_READ + LAGS);
                System.arraycopy(tracks.get(n).read(at, count).channels(), 0, samples, n * channels, channels);
            }
        }
        return samples;
    }

    private void transform(int signal, float[] samples, int blocks, double[] scratch) {
        for (int b = 0; b < blocks; b++) {
            int count = Math.max(0, Math.min(FFT.size(), samples.length - b * BLOCK));
            energies[signal] += widen(samples, b * BLOCK, count, scratch);
            FFT.forward(scratch, count, extended[signal][b]);
            if (signal < references) {
                FFT.forward(scratch, Math.min(count, BLOCK), plain[signal][b]);
            }
        }
    }

    /** Copies {@code count} samples and returns the energy of those that belong to the block. */
    private static double widen(float[] samples, int from, int count, double[] wide) {
        double energy = 0;
        for (int t = 0; t < count; t++) {
            wide[t] = samples[from + t];
            energy += t < BLOCK ? wide[t] * wide[t] : 0;
        }
        return energy;
    }

    private void accumulate(int signal, int blocks) {
        for (int r = 0; r < references; r++) {
            for (int b = 0; b < blocks; b++) {
                sums[r][signal].addCorrelation(plain[r][b], extended[signal][b]);
            }
        }
    }

    private void checkFinite() {
        for (int s = 0; s < energies.length; s++) {
            if (!Double.isFinite(energies[s])) {
                throw new InputException((s < references ? "Reference " : "Estimate ") + (s % references / channels + 1)
                        + " holds samples that are not finite; export it again.");
            }
        }
    }
}
