package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * The change of one source's filters that would best explain the misfit, with the source held fixed: the misfit,
 * weighted as the step onto the mixture weighs it, regressed on the source. The part along the filters themselves is left
 * out, since it only trades the source's colour and level for theirs.
 */
final class FilterGradient {
    /** The sum of the modes' weights times this stands for the largest, which bounds a stable step. */
    private static final float CURVATURE = 0.6f;
    /** Keeps bands that hold next to nothing from adding their noise to the taps. */
    private static final double FLOOR = 1e-4;

    private final Kernel kernel = Kernel.get();
    private final Wideband model;
    private final Transfer transfer;
    private final Workers workers;
    private final int[] cellOfRow;
    private final Complexes[] weighted;
    private final Complexes along;
    private final Complexes regressor;
    /** As [source][cell]: the mean of the source's power times the weight. */
    private final double[][] curvatures;

    /** Takes the weighted misfit that a step left in the modes; powers are averaged within the cells that rows belong to. */
    FilterGradient(Wideband model, float[] slacks, float scale, int[] cellOfRow, int cells, Workers workers) {
        this.model = model;
        this.workers = workers;
        this.cellOfRow = cellOfRow;
        transfer = model.transfer();
        int bins = slacks.length;
        weighted = Complexes.several(transfer.modeCount(), bins);
        along = new Complexes(bins);
        regressor = new Complexes(bins);
        float[] strongest = new float[bins], row = new float[bins];
        for (int k = 0; k < weighted.length; k++) {
            weighted[k].copy(model.modes()[k], 0, bins);
            Rows.combine(row, 1, transfer.gains(k), scale, slacks);
            Rows.reciprocal(row, row, 0);
            Rows.addScaled(strongest, CURVATURE, row);
        }
        Arrays.fill(row, 1);
        double[] counts = sums(row, cells);
        curvatures = new double[transfer.sourceCount()][];
        for (int n = 0; n < curvatures.length; n++) {
            Rows.power(row, model.loaded()[n]);
            Rows.product(row, row, strongest);
            double[] sums = sums(row, cells);
            Arrays.setAll(sums, cell -> sums[cell] / Math.max(1, counts[cell]));
            curvatures[n] = sums;
        }
        for (double[] source : curvatures) {
            double floor = FLOOR * Arrays.stream(source).average().orElse(0) + Float.MIN_NORMAL;
            Arrays.setAll(source, cell -> source[cell] + floor);
        }
    }

    private double[] sums(float[] bins, int cells) {
        double[] sums = new double[cells];
        for (int row = 0; row < cellOfRow.length; row++) {
            sums[cellOfRow[row]] += sumOfRow(bins, row * LANES);
        }
        return sums;
    }

    private static float sumOfRow(float[] bins, int at) {
        float sum = 0;
        for (int i = at; i < at + LANES; i++) {
            sum += bins[i];
        }
        return sum;
    }

    /** Returns the change as [microphone][lag], for {@code lags} lags from 0. */
    float[][] of(int source, int lags) {
        workers.forEach(model.chunks(), (chunk, worker) -> regress(source, chunk));
        float[][] change = new float[weighted.length][];
        workers.forEach(change.length, (m, worker) -> {
            transfer.fft().inverse(model.microphones()[m], model.scratch(worker));
            change[m] = model.excerpt().lanes().get(model.scratch(worker), 0, lags);
        });
        return change;
    }

    /** In one row, divides the part along the filters by their gain, and makes the regressor of the source. */
    private void normalise(Complexes source, double curvature, int at) {
        float factor = (float) (1 / Math.sqrt(source.length()) / curvature);
        for (int i = at; i < at + LANES; i++) {
            float gain = 1 / (regressor.re()[i] + 1e-3f);
            along.re()[i] *= gain;
            along.im()[i] *= gain;
            regressor.re()[i] = factor * source.re()[i];
            regressor.im()[i] = factor * source.im()[i];
        }
    }

    private void regress(int source, int chunk) {
        int from = chunk * Wideband.CHUNK, to = model.end(chunk);
        along.clear(from, to);
        regressor.clear(from, to);
        for (int k = 0; k < weighted.length; k++) {
            Complexes column = transfer.row(k)[source];
            kernel.addProduct(along, 1, column, true, weighted[k], from, to);
            kernel.addProduct(regressor, 1, column, true, column, from, to);
        }
        float[] re = regressor.re(), im = regressor.im();
        for (int at = from; at < to; at += LANES) {
            normalise(model.loaded()[source], curvatures[source][cellOfRow[at / LANES]], at);
        }
        for (int k = 0; k < weighted.length; k++) {
            Complexes mode = model.modes()[k];
            mode.copy(weighted[k], from, to);
            kernel.addProduct(mode, -1, transfer.row(k)[source], false, along, from, to);
            kernel.rotate(mode.re(), mode.im(), re, im, -1, from, to);
        }
        model.turnIntoMicrophones(chunk);
    }
}
