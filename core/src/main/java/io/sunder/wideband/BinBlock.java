package io.sunder.wideband;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** The model x = H s in a stretch of the bins of a long FFT, short enough to stay in the cache. */
final class BinBlock {
    static final int WIDTH = 2048;
    /** The least slack at which single precision still shows the other eigenvalues beside those that are zero. */
    private static final float PROBE = 2e-3f;

    /** [microphone]. */
    final Complexes[] mixture;
    /** x - H v, for the v that was last projected, as [microphone]. */
    final Complexes[] residual;
    /** [source]. */
    final Complexes[] sources;
    /** [source][microphone]. */
    final Complexes[][] filters;
    /** The filter by which a source's own past predicts its share of the residual, as [source]. */
    final Complexes[] echoes;

    private final int first;
    private final int count;
    /** (H^H H + slack I)^-1. */
    private final HermitianRows inverse;

    /** Space for one thread. */
    static final class Scratch {
        private final Complexes[] perSource;
        private final Complexes[] column;
        private final Complexes regressor = new Complexes(WIDTH);
        private final Complexes along = new Complexes(WIDTH);
        private final Complexes across = new Complexes(WIDTH);
        private final float[] row = new float[WIDTH];

        Scratch(int sources) {
            perSource = HermitianRows.scratch(sources, WIDTH);
            column = new Complexes[sources];
        }
    }

    /** Holds the bins from {@code first} on, of {@code bins} in all. */
    BinBlock(int microphones, int sourceCount, int first, int bins) {
        this.first = first;
        count = Math.min(WIDTH, bins - first);
        mixture = Complexes.several(microphones, WIDTH);
        residual = Complexes.several(microphones, WIDTH);
        sources = Complexes.several(sourceCount, WIDTH);
        echoes = Complexes.several(sourceCount, WIDTH);
        filters = new Complexes[sourceCount][];
        Arrays.setAll(filters, n -> Complexes.several(microphones, WIDTH));
        inverse = new HermitianRows(sourceCount, WIDTH);
    }

    /** Copies this block's bins out of a whole spectrum. */
    void take(Complexes own, Complexes whole) {
        System.arraycopy(whole.re(), first, own.re(), 0, count);
        System.arraycopy(whole.im(), first, own.im(), 0, count);
    }

    void give(Complexes own, Complexes whole) {
        System.arraycopy(own.re(), 0, whole.re(), first, count);
        System.arraycopy(own.im(), 0, whole.im(), first, count);
    }

    /** Writes the mean power of a vector in each of this block's groups of {@code LANES} bins. */
    void measure(float[] groups, Scratch scratch, Complexes... vector) {
        Rows.power(scratch.row, vector);
        gather(groups, scratch.row);
    }

    /**
     * Writes for each group of bins about the least eigenvalue of H^H H that the number of microphones leaves positive:
     * how well they tell the sources apart there.
     */
    void measureContrast(float[] groups, Scratch scratch) {
        Arrays.fill(scratch.row, PROBE);
        invert(scratch);
        inverse.trace(scratch.row);
        Rows.add(scratch.row, -Math.max(0, sources.length - mixture.length) / PROBE);
        Rows.reciprocal(scratch.row, scratch.row, 1);
        gather(groups, scratch.row);
    }

    private void gather(float[] groups, float[] row) {
        for (int at = 0; at < count; at += LANES) {
            float sum = 0;
            for (int i = at; i < at + LANES; i++) {
                sum += row[i];
            }
            groups[(first + at) / LANES] = sum / LANES;
        }
    }

    /** Sets {@code out} to {@code in} times a gain for each group of bins. */
    void weigh(Complexes out, Complexes in, float[] groups, Scratch scratch) {
        Rows.product(out, in, spread(groups, scratch.row));
    }

    private float[] spread(float[] groups, float[] row) {
        for (int i = 0; i < count; i++) {
            row[i] = groups[(first + i) / LANES];
        }
        return row;
    }

    /** Prepares {@link #project} for the filters as they are now. */
    void factor(float[] slacks, Scratch scratch) {
        Arrays.fill(scratch.row, 1);
        spread(slacks, scratch.row);
        invert(scratch);
    }

    /** Takes the slack from the scratch row. */
    private void invert(Scratch scratch) {
        inverse.clear();
        for (int m = 0; m < mixture.length; m++) {
            for (int n = 0; n < sources.length; n++) {
                scratch.column[n] = filters[n][m];
            }
            inverse.addOuter(scratch.column);
        }
        inverse.conjugate();
        inverse.addToDiagonal(scratch.row);
        inverse.invert(scratch.row, scratch.perSource);
    }

    /** Returns one entry of the diagonal of (H^H H + slack I)^-1, for a bin of the whole spectrum. */
    float inverseAt(int source, int bin) {
        return inverse.re(source, source)[bin - first];
    }

    /** Replaces the sources v by the s that minimises |x - H s|^2 + slack |s - v|^2. */
    void project(Scratch scratch) {
        for (int m = 0; m < mixture.length; m++) {
            Rows.copy(residual[m], mixture[m]);
            for (int n = 0; n < sources.length; n++) {
                Rows.subtractProduct(residual[m], filters[n][m], sources[n]);
            }
        }
        for (int n = 0; n < sources.length; n++) {
            Rows.inner(scratch.perSource[n], filters[n], residual);
        }
        inverse.addApplied(sources, scratch.perSource);
    }

    /**
     * Regresses the residual on one source. The part across the source's filters moves them at once; the part along them
     * is left in {@link #echoes}, for the caller to make causal.
     *
     * @param steps per group of bins, about 1 / the source's power
     * @param gains per group of bins, what brings the filters back to unit norm
     */
    void descend(int n, float[] steps, float[] gains, Scratch scratch) {
        Complexes regressor = scratch.regressor, along = scratch.along, across = scratch.across;
        weigh(regressor, sources[n], steps, scratch);
        Rows.inner(along, filters[n], residual);
        Rows.power(scratch.row, filters[n]);
        Rows.reciprocal(scratch.row, scratch.row, 1e-3f);
        Rows.product(along, along, scratch.row);
        Rows.clear(echoes[n]);
        Rows.addConjugateProduct(echoes[n], regressor, along);
        float[] gain = spread(gains, scratch.row);
        for (int m = 0; m < mixture.length; m++) {
            Rows.copy(across, residual[m]);
            Rows.subtractProduct(across, filters[n][m], along);
            Rows.addConjugateProduct(filters[n][m], regressor, across);
            Rows.product(filters[n][m], filters[n][m], gain);
        }
    }

    /** Multiplies a source's filters by 1 + its echoes. */
    void addEchoes(int n, Scratch scratch) {
        for (Complexes filter : filters[n]) {
            Rows.copy(scratch.across, filter);
            Rows.addProduct(filter, scratch.across, echoes[n]);
        }
    }

    /** Removes a whole spectrum from one microphone's mixture and residual. */
    void excuse(int m, Complexes whole, Scratch scratch) {
        take(scratch.across, whole);
        for (Complexes own : new Complexes[] {mixture[m], residual[m]}) {
            Rows.addScaled(own.re(), -1, scratch.across.re());
            Rows.addScaled(own.im(), -1, scratch.across.im());
        }
    }

    /** Returns a source as one microphone hears it, times a gain for each group of bins, in the scratch space. */
    Complexes image(int n, int m, float[] gains, Scratch scratch) {
        Rows.clear(scratch.across);
        Rows.addProduct(scratch.across, filters[n][m], sources[n]);
        weigh(scratch.across, scratch.across, gains, scratch);
        return scratch.across;
    }
}
