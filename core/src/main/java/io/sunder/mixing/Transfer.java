package io.sunder.mixing;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import io.sunder.kernel.LongFft;

/**
 * Exact convolution with a room's filters, as one matrix A per bin of a long FFT. Each A is held as U B, with U unitary
 * and the rows of B orthogonal. These <em>modes</em> are independent views of the sources, so the step onto a mixture
 * is a division for each, whatever the slack, and single precision is enough however ill-conditioned A is.
 */
public final class Transfer {
    private final Kernel kernel = Kernel.get();
    private final LongFft fft;
    /** B, as [mode][source]. */
    private final Complexes[][] rows;
    /** The adjoint of U, as [mode][microphone]. */
    private final Complexes[][] basis;
    /** The squared norms of B's rows, which are the eigenvalues of A A*, as [mode][bin]. */
    private final float[][] gains;

    public Transfer(Filters filters, Lanes lanes, Workers workers) {
        int microphones = filters.microphoneCount(), sources = filters.sourceCount();
        fft = new LongFft(kernel, lanes);
        rows = new Complexes[microphones][sources];
        basis = new Complexes[microphones][microphones];
        gains = new float[microphones][fft.bins()];
        for (int m = 0; m < microphones; m++) {
            basis[m] = Complexes.several(microphones, fft.bins());
        }
        set(filters, workers);
    }

    /** Takes other filters of the same shape. */
    void set(Filters filters, Workers workers) {
        workers.forEach(rows.length, (m, worker) -> {
            for (int n = 0; n < rows[m].length; n++) {
                rows[m][n] = fft.response(filters.taps(m, n));
            }
        });
        RowRotations.orthogonalise(rows, basis, gains, workers);
    }

    /** Returns a row of B. */
    Complexes[] row(int mode) {
        return rows[mode];
    }

    public LongFft fft() {
        return fft;
    }

    /** Returns the number of modes: one per microphone, of which those beyond the number of sources have no gain. */
    public int modeCount() {
        return rows.length;
    }

    public int sourceCount() {
        return rows[0].length;
    }

    /** Returns the share of the sources' dimensions that the mixture fixes. */
    public double seenShare() {
        return Math.min(1, (double) modeCount() / sourceCount());
    }

    /** Returns the power gain of a mode in each bin. Within a bin, modes are in no order. */
    public float[] gains(int mode) {
        return gains[mode];
    }

    public double largestGain() {
        float largest = 0;
        for (float[] mode : gains) {
            for (float gain : mode) {
                largest = Math.max(largest, gain);
            }
        }
        return largest;
    }

    /** Adds {@code scale} B times the sources to the modes, in the bins {@code from} up to {@code to}. */
    public void addMixed(Complexes[] modes, float scale, Complexes[] sources, int from, int to) {
        add(modes, scale, rows, sources, from, to);
    }

    /** Adds the adjoint of B times the modes to the sources. */
    public void addUnmixed(Complexes[] sources, Complexes[] modes, int from, int to) {
        addAdjoint(sources, rows, modes, from, to);
    }

    /** Adds the microphones' spectra, turned into modes, to {@code modes}. */
    public void addModes(Complexes[] modes, Complexes[] microphones, int from, int to) {
        add(modes, 1, basis, microphones, from, to);
    }

    /** Adds the modes, turned into the microphones' spectra, to {@code microphones}. */
    public void addMicrophones(Complexes[] microphones, Complexes[] modes, int from, int to) {
        addAdjoint(microphones, basis, modes, from, to);
    }

    private void add(Complexes[] out, float scale, Complexes[][] matrix, Complexes[] in, int from, int to) {
        for (int i = 0; i < out.length; i++) {
            for (int j = 0; j < in.length; j++) {
                kernel.addProduct(out[i], scale, matrix[i][j], false, in[j], from, to);
            }
        }
    }

    private void addAdjoint(Complexes[] out, Complexes[][] matrix, Complexes[] in, int from, int to) {
        for (int j = 0; j < out.length; j++) {
            for (int i = 0; i < in.length; i++) {
                kernel.addProduct(out[j], 1, matrix[i][j], true, in[i], from, to);
            }
        }
    }
}
