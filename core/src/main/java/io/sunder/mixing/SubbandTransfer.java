package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.Spectrogram;
import io.sunder.exec.Workers;
import io.sunder.kernel.BatchFft;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;

/**
 * {@link SubbandFilters} in one group of neighbouring bins, a bin to a lane and a frame to a row. A DFT down the rows
 * turns the convolution along frames into one small matrix at each point, which is held in modes as in {@link Transfer}.
 * The rows are a circle, on which the mixture starts at row Q so that nothing wraps into it. Safe for many threads.
 */
public final class SubbandTransfer {
    private final Kernel kernel = Kernel.get();
    private final BatchFft fft;
    private final int firstBin;
    private final int binCount;
    private final int frames;
    private final int lastTap;
    private final int rows;
    /** [mode][source], and [mode][microphone]. */
    private final Complexes[][] mixing, basis;

    private final float[][] gains;
    private final double largestGain;

    private SubbandTransfer(SubbandFilters filters, int group, int frames, int rows, BatchFft fft) {
        this.frames = frames;
        this.rows = rows;
        this.fft = fft;
        firstBin = group * LANES;
        binCount = Math.min(LANES, filters.stft().bins() - firstBin);
        lastTap = filters.tapCount() - 1;
        mixing = new Complexes[filters.microphones()][];
        basis = new Complexes[mixing.length][];
        gains = new float[mixing.length][points()];
        for (int m = 0; m < mixing.length; m++) {
            basis[m] = Complexes.several(mixing.length, points());
            mixing[m] = Complexes.several(filters.sources(), points());
            for (int n = 0; n < filters.sources(); n++) {
                respond(filters.path(m, n), mixing[m][n]);
            }
        }
        RowRotations.orthogonalise(mixing, basis, gains, Workers.SERIAL);
        float largest = Float.MIN_NORMAL;
        for (float[] mode : gains) {
            for (float gain : mode) {
                largest = Math.max(largest, gain);
            }
        }
        largestGain = largest;
    }

    /** All groups of bins. Each is worked out when it is needed, since together they would take much memory. */
    public static final class Groups {
        private final SubbandFilters filters;
        private final int frames;
        private final int rows;
        private final BatchFft fft;

        /** Plans for mixtures of {@code frames} frames. */
        public Groups(SubbandFilters filters, int frames) {
            this.filters = filters;
            this.frames = frames;
            boolean narrowband = filters.tapCount() == 1;
            rows = narrowband ? frames : BatchFft.sizeFrom(frames + filters.tapCount() - 1, 1);
            fft = new BatchFft(Kernel.get(), narrowband ? 1 : rows, 0);
        }

        public int count() {
            return (filters.stft().bins() + LANES - 1) / LANES;
        }

        public SubbandTransfer get(int group) {
            return new SubbandTransfer(filters, group, frames, rows, fft);
        }
    }

    private void respond(Spectrogram taps, Complexes response) {
        gather(taps, response, 0);
        fft.forward(response.re(), response.im(), 0);
        for (int row = 1; lastTap == 0 && row < rows; row++) {
            gather(taps, response, row);
        }
    }

    /** Returns the length of a plane. */
    public int points() {
        return rows * LANES;
    }

    /** Returns the number of points that stand for a bin: all but in the last group. */
    public int usedPoints() {
        return rows * binCount;
    }

    int modeCount() {
        return mixing.length;
    }

    int sourceCount() {
        return mixing[0].length;
    }

    int observedFrom() {
        return lastTap * LANES;
    }

    int observedTo() {
        return (lastTap + frames) * LANES;
    }

    float[] gains(int mode) {
        return gains[mode];
    }

    double largestGain() {
        return largestGain;
    }

    /** Returns the energy of a spectrum over that of its signal: the DFT is unscaled, and one tap needs none. */
    int transformGain() {
        return lastTap == 0 ? 1 : rows;
    }

    void forward(Complexes signal) {
        fft.forward(signal.re(), signal.im(), 0);
    }

    void backward(Complexes spectrum) {
        fft.backward(spectrum.re(), spectrum.im(), 0);
    }

    /** Copies this group's bins of every frame into the rows from {@code firstRow} on. */
    void gather(Spectrogram from, Complexes to, int firstRow) {
        for (int t = 0; t < from.frames(); t++) {
            System.arraycopy(from.re()[t], firstBin, to.re(), (firstRow + t) * LANES, binCount);
            System.arraycopy(from.im()[t], firstBin, to.im(), (firstRow + t) * LANES, binCount);
        }
    }

    /** Copies coefficients into this group's bins of each source. */
    public void scatter(float[][] coefficients, Spectrogram[] sources) {
        for (int n = 0; n < sources.length; n++) {
            for (int t = 0; t < sources[n].frames(); t++) {
                System.arraycopy(coefficients[2 * n], t * LANES, sources[n].re()[t], firstBin, binCount);
                System.arraycopy(coefficients[2 * n + 1], t * LANES, sources[n].im()[t], firstBin, binCount);
            }
        }
    }

    /** Adds {@code scale} times the mixed sources to the modes, or the adjoint of that to the sources. */
    void mix(Complexes[] modes, Complexes[] sources, float scale, boolean adjoint) {
        apply(mixing, modes, sources, scale, adjoint);
    }

    /** As {@link #mix}, between the modes and the microphones. */
    void turn(Complexes[] modes, Complexes[] microphones, float scale, boolean adjoint) {
        apply(basis, modes, microphones, scale, adjoint);
    }

    private void apply(Complexes[][] matrix, Complexes[] modes, Complexes[] others, float scale, boolean adjoint) {
        for (int i = 0; i < modes.length; i++) {
            for (int j = 0; j < others.length; j++) {
                Complexes out = adjoint ? others[j] : modes[i], in = adjoint ? modes[i] : others[j];
                kernel.addProduct(out, scale, matrix[i][j], adjoint, in, 0, points());
            }
        }
    }
}
