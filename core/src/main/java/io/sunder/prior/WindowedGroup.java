package io.sunder.prior;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.kernel.Kernel;
import java.util.Arrays;

/**
 * Windowed-group shrinkage (Kowalski, Siedenburg and Dörfler 2013): the soft threshold, with the norm of a coefficient's
 * neighbourhood in place of its modulus. It is the proximity operator of no penalty, so solvers find a fixed point.
 */
public final class WindowedGroup implements Prior {
    /** The direction in which a neighbourhood extends. */
    public enum Along {
        TIME,
        FREQUENCY
    }

    private final Kernel kernel = Kernel.get();
    private final GaborFrame frame;
    private final Along along;
    private final int reach;
    private final Workers workers;
    private final Workers.Task shrinkPair = this::shrinkPair;
    private final int stepLength;
    private final int[] rowOfBin;
    private final float[] ones;
    /** [worker][coefficient]. */
    private final float[][] energies, sums;

    private float[][] current = new float[0][];
    private float threshold;

    /** Groups {@code size} coefficients, an odd number, around each one. */
    public WindowedGroup(GaborFrame frame, Along along, int size, Workers workers) {
        this.frame = frame;
        this.along = along;
        this.workers = workers;
        reach = size / 2;
        stepLength = frame.bins() * LANES;
        rowOfBin = new int[frame.bins()];
        for (int row = 0; row < rowOfBin.length; row++) {
            rowOfBin[frame.fft().bin(row)] = row;
        }
        ones = new float[frame.bins()];
        Arrays.fill(ones, 1);
        energies = new float[workers.count()][frame.coefficientCount()];
        sums = new float[workers.count()][frame.coefficientCount()];
    }

    @Override
    public void shrink(float[][] coefficients, double weight) {
        current = coefficients;
        threshold = (float) weight;
        workers.forEach(coefficients.length / 2, shrinkPair);
    }

    private void shrinkPair(int pair, int worker) {
        float[] re = current[2 * pair], im = current[2 * pair + 1];
        sumNeighbourhoods(re, im, energies[worker], sums[worker]);
        for (int from = 0; from < re.length; from += stepLength) {
            scale(re, im, sums[worker], threshold, from, from + stepLength);
        }
    }

    private void sumNeighbourhoods(float[] re, float[] im, float[] energy, float[] sum) {
        for (int from = 0; from < re.length; from += stepLength) {
            square(re, im, energy, from, from + stepLength);
        }
        System.arraycopy(energy, 0, sum, 0, sum.length);
        for (int step = 0; step < frame.steps(); step++) {
            for (int distance = -reach; distance <= reach; distance++) {
                if (distance != 0 && along == Along.TIME) {
                    addFrames(energy, step + distance, sum, step * stepLength);
                } else if (distance != 0) {
                    addBins(energy, distance, sum, step * stepLength);
                }
            }
        }
    }

    /** Adds the frames of {@code step}, which beyond a lane's ends is a step of another lane. */
    private void addFrames(float[] energy, int step, float[] sum, int at) {
        int from = Math.floorMod(step, frame.steps()) * stepLength;
        int shift = Math.floorMod(Math.floorDiv(step, frame.steps()), LANES);
        if (shift == 0) {
            kernel.addWeighed(energy, from, ones, 0, frame.bins(), sum, at);
            return;
        }
        for (int i = 0; i < stepLength; i++) {
            sum[at + i] += energy[from + (i & -LANES) + ((i + shift) & (LANES - 1))];
        }
    }

    private void addBins(float[] energy, int distance, float[] sum, int at) {
        for (int bin = Math.max(0, -distance); bin < Math.min(rowOfBin.length, rowOfBin.length - distance); bin++) {
            kernel.addWeighed(
                    energy, at + rowOfBin[bin + distance] * LANES, ones, 0, 1, sum, at + rowOfBin[bin] * LANES);
        }
    }

    private static void square(float[] re, float[] im, float[] energy, int from, int to) {
        for (int i = from; i < to; i++) {
            energy[i] = re[i] * re[i] + im[i] * im[i];
        }
    }

    private static void scale(float[] re, float[] im, float[] energy, float threshold, int from, int to) {
        for (int i = from; i < to; i++) {
            float gain = Math.max(0, 1 - threshold / ((float) Math.sqrt(energy[i]) + Float.MIN_NORMAL));
            re[i] *= gain;
            im[i] *= gain;
        }
    }

    /** Returns the sum of the neighbourhoods' norms: the scale that a threshold is set against, but no objective. */
    @Override
    public double penalty(float[][] coefficients) {
        double total = 0;
        for (int plane = 0; plane < coefficients.length; plane += 2) {
            sumNeighbourhoods(coefficients[plane], coefficients[plane + 1], energies[0], sums[0]);
            for (float energy : sums[0]) {
                total += Math.sqrt(energy);
            }
        }
        return total;
    }
}
