package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.Bands;
import io.sunder.kernel.Complexes;
import java.util.Arrays;

/**
 * What sources leave unexplained of the mixture, sorted by band and by the gain of the mode that it is in. An error in
 * the sources passes through that gain and noise does not, so the filters' notches tell the two apart.
 */
public final class Misfit {
    /** Classes of gain, an octave of power each, around the filters' mean gain of 1. */
    public static final int CLASSES = 40;

    private static final int LOWEST_EXPONENT = -32;

    /** As [mode][bin]: the index of each bin's cell, {@code band * CLASSES + class}. */
    private final short[][] cells;

    private final double[] counts;
    private final double[] gains;
    private final double[] powers;

    Misfit(Transfer transfer, Bands bands) {
        int bins = transfer.fft().bins();
        cells = new short[transfer.modeCount()][bins];
        counts = new double[bands.count() * CLASSES];
        gains = new double[counts.length];
        powers = new double[counts.length];
        for (int at = 0; at < bins; at += LANES) {
            int first = bands.of(transfer.fft().frequency(at + LANES / 2)) * CLASSES;
            for (int k = 0; k < cells.length; k++) {
                sortRow(transfer.gains(k), cells[k], at, first);
            }
        }
    }

    private void sortRow(float[] gain, short[] cell, int at, int first) {
        for (int i = at; i < at + LANES; i++) {
            int index = first + Math.max(0, Math.min(CLASSES - 1, Math.getExponent(gain[i]) - LOWEST_EXPONENT));
            cell[i] = (short) index;
            counts[index]++;
            gains[index] += gain[i];
        }
    }

    void measure(Complexes[] modes) {
        Arrays.fill(powers, 0);
        for (int k = 0; k < cells.length; k++) {
            for (int from = 0; from < cells[k].length; from += Wideband.CHUNK) {
                add(modes[k].re(), modes[k].im(), cells[k], from, Math.min(cells[k].length, from + Wideband.CHUNK));
            }
        }
    }

    private void add(float[] re, float[] im, short[] cell, int from, int to) {
        for (int i = from; i < to; i++) {
            powers[cell[i]] += re[i] * re[i] + im[i] * im[i];
        }
    }

    /** Returns the misfit's mean power in a band, over all modes. */
    public double power(int band) {
        return mean(powers, band) / 2;
    }

    /** Returns the modes' mean gain in a band. */
    public double gain(int band) {
        return mean(gains, band);
    }

    private double mean(double[] sums, int band) {
        double sum = 0, count = 0;
        for (int cell = band * CLASSES; cell < (band + 1) * CLASSES; cell++) {
            sum += sums[cell];
            count += counts[cell];
        }
        return sum / Math.max(1, count);
    }

    /** Returns the number of bins of all modes in a cell. */
    public double count(int band, int gainClass) {
        return counts[band * CLASSES + gainClass];
    }

    /** Returns the mean gain in a cell that is not empty. */
    public double gain(int band, int gainClass) {
        return gains[band * CLASSES + gainClass] / count(band, gainClass);
    }

    /** Returns the misfit's mean power in a cell that is not empty, on the scale of white noise's variance. */
    public double power(int band, int gainClass) {
        return powers[band * CLASSES + gainClass] / count(band, gainClass) / 2;
    }
}
