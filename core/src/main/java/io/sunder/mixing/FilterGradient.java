package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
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
        float[] strongest = new float[bins];
        for (int k = 0; k < weighted.length; k++) {
            float[] gains = transfer.gains(k);
            weighted[k].copy(model.modes()[k], 0, bins);
            for (int i = 0; i < bins; i++) {
                strongest[i] += CURVATURE / (gains[i] + scale * slacks[i]);
            }
        }
        curvatures = new double[transfer.sourceCount()][cells];
        int[] counts = new int[cells];
        for (int cell : cellOfRow) {
            counts[cell] += LANES;
        }
        for (int n = 0; n < curvatures.length; n++) {
            float[] re = model.loaded()[n].re(), im = model.loaded()[n].im();
            for (int i = 0; i < bins; i++) {
                curvatures[n][cellOfRow[i / LANES]] += strongest[i] * (re[i] * re[i] + im[i] * im[i]);
            }
            for (int cell = 0; cell < cells; cell++) {
                curvatures[n][cell] /= Math.max(1, counts[cell]);
            }
        }
        for (double[] source : curvatures) {
            double floor = FLOOR * Arrays.stream(source).average().orElse(0) + Float.MIN_NORMAL;
            Arrays.setAll(source, cell -> source[cell] + floor);
        }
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
        Complexes spectrum = model.loaded()[source];
        float scale = (float) (1 / Math.sqrt(re.length));
        for (int i = from; i < to; i++) {
            along.re()[i] /= re[i] + 1e-3f;
            along.im()[i] /= re[i] + 1e-3f;
            float factor = scale / (float) curvatures[source][cellOfRow[i / LANES]];
            re[i] = factor * spectrum.re()[i];
            im[i] = factor * spectrum.im()[i];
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
