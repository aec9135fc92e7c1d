package io.sunder.exact;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Finds sources by their levels alone, as in a panned mix or at coincident microphones: the modes, by mean shift, of the
 * directions of a sample of time-frequency points. Distance is the squared sine of the angle between two directions.
 */
final class Pans {
    private static final int POINTS = 4000;
    private static final int STARTS = 160;
    private static final int SHIFTS = 8;
    /** The kernel's width: 3 degrees. */
    private static final double WIDTH = 0.05 * 0.05;
    /** The width that only a mixing desk's exact gains fill: 0.3 degrees. */
    private static final double EXACT_WIDTH = 0.005 * 0.005;
    /** The share of the points by which a mode must rise above its surroundings. */
    private static final double CHANCE = 0.004;
    /** Points spread evenly over the wide kernel would put 0.01 of its weight in the narrow one. */
    private static final double EXACT_SHARE = 0.06;

    /** Unit vectors, as [point][microphone]. */
    private final double[][] re;

    private final double[][] im;
    private final List<Bearing> modes = new ArrayList<>();

    Pans(Spectra spectra) {
        re = new double[POINTS][spectra.microphones()];
        im = new double[POINTS][spectra.microphones()];
        sample(spectra);
        List<double[]> starts = new ArrayList<>();
        for (int point = 0; point < POINTS; point += POINTS / STARTS) {
            starts.add(nearestReal(point));
        }
        List<Bearing> ranked = new ArrayList<>(starts.stream().map(this::place).toList());
        ranked.sort(Comparator.comparingDouble(place -> -place.evidence()));
        for (Bearing start : ranked) {
            if (isNew(start.gains())) {
                double[] mode = climb(climb(start.gains(), WIDTH), WIDTH / 4);
                if (isNew(mode)) {
                    modes.add(place(mode));
                }
            }
        }
        modes.sort(Comparator.comparingDouble(place -> -place.evidence()));
    }

    /** Draws points at even steps along their running sum of amplitudes, so that loud ones are drawn more often. */
    private void sample(Spectra spectra) {
        float[][] powers = spectra.powers();
        double total = 0;
        for (float[] row : powers) {
            for (float power : row) {
                total += Math.sqrt(power);
            }
        }
        double sum = 0;
        int point = 0;
        for (int t = 0; t < powers.length; t++) {
            Complexes[] frame = spectra.frames()[t];
            for (int bin = 0; bin < powers[t].length; bin++) {
                double amplitude = Math.sqrt(powers[t][bin]);
                for (sum += amplitude; point < POINTS && sum > (point + 0.5) * total / POINTS; point++) {
                    for (int m = 0; m < frame.length; m++) {
                        re[point][m] = frame[m].re()[bin] / amplitude;
                        im[point][m] = frame[m].im()[bin] / amplitude;
                    }
                }
            }
        }
    }

    private double[] nearestReal(int point) {
        return unit(Vectors.dot(re[point], re[point]) > 0.5 ? re[point].clone() : im[point].clone());
    }

    private boolean isNew(double[] gains) {
        return modes.stream().allMatch(mode -> 1 - Math.pow(Vectors.dot(mode.gains(), gains), 2) > 4 * WIDTH);
    }

    private Bearing place(double[] gains) {
        double narrow = density(gains, WIDTH / 9), middle = density(gains, WIDTH), wide = density(gains, 9 * WIDTH);
        // A kernel of three times the angle holds nine times as much of an even background, and less of a broad hill.
        double prominence = Math.max(2 * (narrow - middle / 4), middle - wide / 3);
        return new Bearing(new double[gains.length], gains, new float[0], Math.max(0, prominence) / CHANCE);
    }

    private double density(double[] gains, double width) {
        double sum = 0;
        for (int point = 0; point < POINTS; point++) {
            sum += kernel(Vectors.dot(gains, re[point]), Vectors.dot(gains, im[point]), width);
        }
        return sum / POINTS;
    }

    private double[] climb(double[] gains, double width) {
        for (int shift = 0; shift < SHIFTS; shift++) {
            double[] mean = new double[gains.length];
            for (int point = 0; point < POINTS; point++) {
                double alongRe = Vectors.dot(gains, re[point]), alongIm = Vectors.dot(gains, im[point]);
                double weight = kernel(alongRe, alongIm, width);
                for (int m = 0; m < mean.length; m++) {
                    mean[m] += weight * (alongRe * re[point][m] + alongIm * im[point][m]);
                }
            }
            gains = unit(mean);
        }
        return gains;
    }

    private static double kernel(double alongRe, double alongIm, double width) {
        double root = width / (width + Math.abs(1 - alongRe * alongRe - alongIm * alongIm));
        return root * root;
    }

    /** Scales a vector to unit norm, with the sign that makes its largest part positive. */
    private static double[] unit(double[] vector) {
        double largest = 0;
        for (double part : vector) {
            largest = Math.abs(part) > Math.abs(largest) ? part : largest;
        }
        double norm = Math.copySign(Math.sqrt(Vectors.dot(vector, vector)) + Double.MIN_NORMAL, largest);
        Arrays.setAll(vector, m -> vector[m] / norm);
        return vector;
    }

    /** Returns the modes, the clearest first. */
    List<Bearing> modes() {
        return modes;
    }

    /** Tells whether these places are as sharp as gains set on a desk, with no room to blur them. */
    boolean exact(List<Bearing> places) {
        double narrow = 0, wide = 0;
        for (Bearing place : places) {
            narrow += density(sharpened(place).gains(), EXACT_WIDTH);
            wide += density(place.gains(), WIDTH);
        }
        return narrow > EXACT_SHARE * wide;
    }

    /** Returns an exact place to the precision that its points allow. */
    Bearing sharpened(Bearing place) {
        double[] gains = climb(climb(place.gains(), 9 * EXACT_WIDTH), EXACT_WIDTH);
        return new Bearing(place.delays(), gains, place.activity(), place.evidence());
    }
}
