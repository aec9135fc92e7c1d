package io.sunder.estimate.sparse;

import io.sunder.linalg.Vectors;
import java.util.Arrays;

/** Where one source sounds alone, as a weight for each point of the grid: [bin][frame], 0 outside. */
final class Regions {
    /** The paper's eta: radians from a panning angle within which a point belongs to that source. */
    private static final double CLOSENESS = 0.1;
    /** The paper's gamma: the side of the square that each such point rules out. */
    private static final int DILATION = 8;
    /** Frames whose share of energy off one direction is below this count as equally steady. */
    private static final double STEADY = 0.01;

    private Regions() {}

    static double[][] everywhere(Atoms atoms) {
        double[][] region = new double[atoms.bins()][atoms.frames()];
        for (double[] bin : region) {
            Arrays.fill(bin, 1);
        }
        return region;
    }

    /**
     * Returns, for each bin, the one point at which the true pair cancels best, if it does by {@code decibels} or more:
     * equation 10 and its condensation. The test is the exact wideband one whichever rows follow, since narrowband rows
     * that were picked for agreeing with the truth would agree with it by construction.
     */
    static double[][] oracle(Atoms atoms, double[] truth, double decibels) {
        double[][] energy = atoms.power(truth, 1);
        double[][] residual = atoms.power(truth, -1);
        double[][] region = new double[atoms.bins()][atoms.frames()];
        for (int bin = 0; bin < region.length; bin++) {
            double highest = Math.pow(10, decibels / 10);
            int best = -1;
            for (int frame = 0; frame < atoms.frames(); frame++) {
                double ratio = energy[frame][bin] / residual[frame][bin];
                if (ratio >= highest) {
                    highest = ratio;
                    best = frame;
                }
            }
            if (best >= 0) {
                region[bin][best] = 1;
            }
        }
        return region;
    }

    /** Returns the points far from any at which a source panned to one of {@code angles} prevails: equations 11, 12. */
    static double[][] awayFrom(Atoms atoms, double[] angles) {
        double[][] region = everywhere(atoms);
        for (int frame = 0; frame < atoms.frames(); frame++) {
            for (int bin = 0; bin < region.length; bin++) {
                double heard = Math.atan(Math.sqrt(atoms.spectrum(1, frame).power(bin)
                        / atoms.spectrum(0, frame).power(bin)));
                for (double angle : angles) {
                    if (Math.abs(heard - Math.abs(angle)) < CLOSENESS) {
                        ruleOut(region, bin, frame);
                    }
                }
            }
        }
        return region;
    }

    static boolean coversMostBins(double[][] region) {
        return 2
                        * Arrays.stream(region)
                                .filter(bin -> Vectors.dot(bin, bin) > 0)
                                .count()
                > region.length;
    }

    private static void ruleOut(double[][] region, int bin, int frame) {
        int from = Math.max(0, frame - DILATION / 2);
        int to = Math.min(region[0].length, frame + DILATION / 2);
        for (int b = Math.max(0, bin - DILATION / 2); b < Math.min(region.length, bin + DILATION / 2); b++) {
            Arrays.fill(region[b], from, to, 0);
        }
    }

    /**
     * Weighs each point by how little is left around it when {@code pair} cancels its source: the other sources. Points
     * that a source panned to one of {@code angles} explains are left out, or the estimate could drift to that source.
     */
    static double[][] cancelledBy(Atoms atoms, double[] pair, double[] angles) {
        double[][] residual = atoms.power(pair, -1);
        double[][] energy = atoms.power(pair, 1);
        double[][] region = new double[atoms.bins()][atoms.frames()];
        for (int bin = 0; bin < region.length; bin++) {
            for (int frame = 0; frame < atoms.frames(); frame++) {
                double left = 0;
                for (int f = Math.max(0, frame - 2); f < Math.min(atoms.frames(), frame + 3); f++) {
                    for (int b = Math.max(0, bin - 1); b < Math.min(region.length, bin + 2); b++) {
                        left += residual[f][b] + 1e-5 * energy[f][b];
                    }
                }
                region[bin][frame] = left > 0 && !isPanned(atoms, frame, bin, angles) ? 1 / Math.sqrt(left) : 0;
            }
        }
        return region;
    }

    /**
     * Weighs each point by how nearly a few frames around it lie along one direction, leaving out those near a panned
     * source's. With several of those, {@link #awayFrom} leaves next to nothing, since it ignores phase.
     */
    static double[][] steady(Atoms atoms, double[] angles) {
        double[][] region = new double[atoms.bins()][atoms.frames()];
        for (int bin = 0; bin < region.length; bin++) {
            for (int frame = 0; frame < atoms.frames(); frame++) {
                double first = 0;
                double second = 0;
                double re = 0;
                double im = 0;
                boolean panned = false;
                for (int f = Math.max(0, frame - 2); f < Math.min(atoms.frames(), frame + 3); f++) {
                    first += atoms.spectrum(0, f).power(bin);
                    second += atoms.spectrum(1, f).power(bin);
                    re += atoms.crossRe(f, bin);
                    im += atoms.crossIm(f, bin);
                    panned |= isPanned(atoms, f, bin, angles);
                }
                double energy = first + second;
                if (!panned && energy > 0) {
                    double off = 1 - Math.sqrt((first - second) * (first - second) + 4 * (re * re + im * im)) / energy;
                    region[bin][frame] = 1 / (Math.sqrt(energy) * (off + STEADY));
                }
            }
        }
        return region;
    }

    private static boolean isPanned(Atoms atoms, int frame, int bin, double[] angles) {
        double first = atoms.spectrum(0, frame).power(bin);
        double second = atoms.spectrum(1, frame).power(bin);
        for (double angle : angles) {
            double cos = Math.cos(angle);
            double sin = Math.sin(angle);
            double off = sin * sin * first + cos * cos * second - 2 * sin * cos * atoms.crossRe(frame, bin);
            if (off < CLOSENESS * CLOSENESS * (first + second)) {
                return true;
            }
        }
        return false;
    }
}
