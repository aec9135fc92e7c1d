package io.sunder.exact;

import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.List;

/**
 * Independent vector analysis by iterative projection (Ono, 2011), for at least as many microphones as sources. It
 * raises the likelihood of outputs y = W^H x that are Gaussian, each source with a variance that neighbouring bins share
 * at each moment; outputs beyond the sources hold steady background. It runs a fixed number of steps of about
 * (N + 1) M^2 products per point.
 */
final class AuxIva {
    private static final int STEPS = 8;
    /** Projections are cheap beside the covariances that they use, so each set is used more than once. */
    private static final int SWEEPS = 2;

    private static final int FIRST_SWEEPS = 8;
    private static final double REACH_HZ = 500;
    /** The least variance, relative to the bin's mean. */
    private static final float FLOOR = 1e-3f;
    /** Added to covariances of unit trace; about the least that single precision can invert. */
    private static final float LOADING = 4e-6f;

    private final Spectra spectra;
    private final int sources;
    private final int bins;
    private final Covariances covariances;
    /** The inverse weighted covariance of each source, and last that of the background. */
    private final HermitianRows[] inverses;
    /** The columns of W and of its inverse adjoint, the mixing matrix, as [output][microphone]. */
    final Complexes[][] demixing;

    private final Complexes[][] mixing;
    /** 1 / each source's mean power, as [source][bin]. */
    private final float[][] scales;

    private final float[] row;
    private final Complexes overlap;
    private final Complexes[] scratch;

    AuxIva(Spectra spectra, int sources) {
        this.spectra = spectra;
        this.sources = sources;
        bins = spectra.bins();
        int microphones = spectra.microphones();
        covariances = new Covariances(spectra, sources + 1);
        inverses = covariances.newMatrices();
        demixing = new Complexes[microphones][];
        mixing = new Complexes[microphones][];
        for (int m = 0; m < microphones; m++) {
            demixing[m] = Complexes.several(microphones, bins);
            mixing[m] = Complexes.several(microphones, bins);
            Rows.add(mixing[m][m].re(), 1);
        }
        scales = new float[sources][bins];
        row = new float[bins];
        overlap = new Complexes(bins);
        scratch = HermitianRows.scratch(microphones, bins);
    }

    /** Starts from the variances that {@code masks}, [frame][source][bin], imply. */
    void run(float[][][] masks, Job job) {
        float[][] powers = spectra.powers();
        float[] floor = new float[bins];
        for (float[] power : powers) {
            Rows.addScaled(floor, FLOOR / powers.length, power);
        }
        Covariances.Weigher start = (t, part) -> {
            for (int n = 0; n < sources; n++) {
                Rows.copy(part.row, floor);
                Rows.addProduct(part.row, masks[t][n], powers[t]);
                Rows.reciprocal(part.weights[n], part.row, Spectra.SILENCE);
            }
            Arrays.fill(part.weights[sources], 1);
        };
        Covariances.Weigher weigh = this::weigh;
        for (int step = 0; step <= STEPS; step++) {
            covariances.sum(inverses, step == 0 ? start : weigh, job.workers());
            for (HermitianRows inverse : inverses) {
                inverse.addToDiagonal(LOADING);
                inverse.invert(row, scratch);
            }
            for (int turn = 0; turn < mixing.length * (step == 0 ? FIRST_SWEEPS : SWEEPS); turn++) {
                project(turn % mixing.length);
            }
            for (int n = 0; n < sources; n++) {
                measure(n);
            }
            job.reached((step + 1.0) / (STEPS + 1));
        }
    }

    private void weigh(int frame, Covariances.Part part) {
        int reach = spectra.bin(REACH_HZ);
        for (int n = 0; n < sources; n++) {
            Rows.inner(part.pair, demixing[n], spectra.frames()[frame]);
            Rows.power(part.row, part.pair);
            Rows.product(part.row, part.row, scales[n]);
            Rows.boxSum(part.weights[n], part.row, reach);
            Rows.reciprocal(part.weights[n], part.weights[n], FLOOR * (2 * reach + 1));
        }
    }

    /** Renews one output, w = U^-1 a / (a^H U^-1 a) with a of unit norm, and keeps the mixing matrix in step. */
    private void project(int output) {
        Complexes[] own = mixing[output], weights = demixing[output];
        Rows.power(row, own);
        Rows.reciprocalRoot(row, row, Float.MIN_NORMAL);
        for (int m = 0; m < own.length; m++) {
            Rows.product(own[m], own[m], row);
            Rows.clear(weights[m]);
        }
        inverses[Math.min(output, sources)].addApplied(weights, own);
        Rows.inner(overlap, weights, own);
        Rows.reciprocal(row, overlap.re(), Float.MIN_NORMAL);
        for (Complexes weight : weights) {
            Rows.product(weight, weight, row);
        }
        for (int other = 0; other < mixing.length; other++) {
            if (other != output) {
                Rows.inner(overlap, weights, mixing[other]);
                for (int m = 0; m < own.length; m++) {
                    Rows.subtractProduct(mixing[other][m], own[m], overlap);
                }
            }
        }
    }

    private void measure(int n) {
        Rows.clear(row);
        for (Complexes[] frame : spectra.frames()) {
            Rows.inner(overlap, demixing[n], frame);
            Rows.addPower(row, overlap);
        }
        Rows.scaled(row, 1f / spectra.frameCount(), row);
        Rows.reciprocal(scales[n], row, Spectra.SILENCE);
    }

    /** Puts the sources of the lowest bins in the order of those above. */
    void align(Workers workers) {
        float[][][] masks = new float[spectra.frameCount()][sources][bins];
        for (int n = 0; n < sources; n++) {
            Rows.power(row, mixing[n]);
            for (int t = 0; t < masks.length; t++) {
                Rows.inner(overlap, demixing[n], spectra.frames()[t]);
                Rows.power(masks[t][n], overlap);
                Rows.product(masks[t][n], masks[t][n], row);
            }
        }
        Arrays.stream(masks).forEach(frame -> Rows.normalise(frame, row));
        PermutationAlignment alignment = new PermutationAlignment(spectra, masks, workers);
        alignment.apply(scales);
        for (Complexes[][] matrix : List.of(demixing, mixing)) {
            for (int m = 0; m < matrix.length; m++) {
                int microphone = m;
                List<Complexes> entries = Arrays.stream(matrix, 0, sources)
                        .map(column -> column[microphone])
                        .toList();
                alignment.apply(entries.stream().map(Complexes::re).toArray(float[][]::new));
                alignment.apply(entries.stream().map(Complexes::im).toArray(float[][]::new));
            }
        }
    }

    /** Returns one source, with the phase that it has at the microphone where it is loudest. */
    InitialSource initialSource(int n) {
        Complexes[] own = mixing[n];
        float[] power = new float[bins], gains = new float[bins];
        Rows.reciprocal(power, scales[n], Float.MIN_NORMAL);
        Complexes reference = own[0];
        double most = 0;
        for (Complexes filter : own) {
            Rows.power(gains, filter);
            if (Rows.dot(power, gains) > most) {
                most = Rows.dot(power, gains);
                reference = filter;
            }
        }
        Complexes phase = new Complexes(bins), output = new Complexes(bins);
        Rows.power(gains, reference);
        Rows.reciprocalRoot(gains, gains, Spectra.SILENCE);
        Rows.product(phase, reference, gains);
        // Later projections have changed this column's norm, but not its product with the output.
        Rows.power(gains, own);
        Rows.reciprocalRoot(power, gains, Float.MIN_NORMAL);
        Rows.product(gains, gains, power);
        Complexes[] filters = Complexes.several(own.length, bins);
        for (int m = 0; m < own.length; m++) {
            Rows.addConjugateProduct(filters[m], phase, own[m]);
            Rows.product(filters[m], filters[m], power);
        }
        Rows.product(phase, phase, gains);
        Complexes[] signal = Complexes.several(spectra.frameCount(), bins);
        for (int t = 0; t < signal.length; t++) {
            Rows.inner(output, demixing[n], spectra.frames()[t]);
            Rows.addProduct(signal[t], phase, output);
        }
        return InitialSource.of(spectra, filters, signal);
    }
}
