package io.sunder.estimate.sparse;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The baseline that ignores sparsity, for two sources (Pham, Servière and Boumaraf, 2003). In each bin it finds the two
 * directions that make the covariances of all stretches of time most nearly diagonal, by the Gaussian likelihood. Each
 * of its 30 steps weighs the stretches by the sources' present powers and diagonalises the two sums exactly.
 *
 * <p>A 2 x 2 Hermitian matrix is held as {first power, second power, Re, Im of x2 conj(x1)}, and a direction as the
 * matrix of its outer product.
 */
final class JointDiagonalisation {
    private static final int FRAMES_PER_STRETCH = 2;
    private static final int STEPS = 30;

    private JointDiagonalisation() {}

    /**
     * Returns the pair of the source that is not panned to {@code angle}. Each bin's scale is unknown: it is fitted to
     * {@code truth} if given, as in the paper, and is otherwise a unit norm with no phase at the first microphone.
     */
    static double[] pair(Atoms atoms, double angle, double @Nullable [] truth) {
        int taps = atoms.taps();
        DoubleFft fft = new DoubleFft(atoms.window().length);
        Spectrum[] target = {new Spectrum(fft.bins()), new Spectrum(fft.bins())};
        double[] known = truth == null ? new double[2 * taps] : truth;
        if (truth == null) {
            known[taps / 2] = 1;
        }
        Arrays.setAll(target, m -> fft.forward(Arrays.copyOfRange(known, m * taps, (m + 1) * taps)));
        for (int bin = 0; bin < fft.bins(); bin++) {
            double[] direction = direction(covariances(atoms, bin), angle);
            project(direction, truth == null ? 1 / Math.sqrt(direction[0] + 1e-12) : 1, target, bin);
        }
        double[] pair = new double[2 * taps];
        for (int m = 0; m < 2; m++) {
            System.arraycopy(fft.inverse(target[m]), 0, pair, m * taps, Math.min(taps, fft.size()));
        }
        return pair;
    }

    private static void project(double[] onto, double gain, Spectrum[] target, int bin) {
        double re1 = gain * target[0].re()[bin];
        double im1 = gain * target[0].im()[bin];
        double re2 = gain * target[1].re()[bin];
        double im2 = gain * target[1].im()[bin];
        target[0].re()[bin] = onto[0] * re1 + onto[2] * re2 + onto[3] * im2;
        target[0].im()[bin] = onto[0] * im1 + onto[2] * im2 - onto[3] * re2;
        target[1].re()[bin] = onto[1] * re2 + onto[2] * re1 - onto[3] * im1;
        target[1].im()[bin] = onto[1] * im2 + onto[2] * im1 + onto[3] * re1;
    }

    private static double[][] covariances(Atoms atoms, int bin) {
        double[][] stretches = new double[(atoms.frames() + FRAMES_PER_STRETCH - 1) / FRAMES_PER_STRETCH][4];
        for (int frame = 0; frame < atoms.frames(); frame++) {
            double[] stretch = stretches[frame / FRAMES_PER_STRETCH];
            stretch[0] += atoms.spectrum(0, frame).power(bin);
            stretch[1] += atoms.spectrum(1, frame).power(bin);
            stretch[2] += atoms.crossRe(frame, bin);
            stretch[3] += atoms.crossIm(frame, bin);
        }
        return stretches;
    }

    /** Returns the direction of the two that lies farther from the panned source's. */
    private static double[] direction(double[][] stretches, double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double[] panned = {cos * cos, sin * sin, cos * sin, 0};
        double[][] directions = {panned, {sin * sin, cos * cos, -cos * sin, 0}};
        for (int step = 0; step < STEPS; step++) {
            double[] first = weighed(stretches, directions[0]);
            double[] second = weighed(stretches, directions[1]);
            // The directions are the two mixtures of those sums that have rank one: roots of a determinant.
            double a = across(second, second);
            double b = across(first, second);
            double root = Math.sqrt(b * b - a * across(first, first));
            if (!(root > 1e-9 * b && a > 0)) {
                break;
            }
            for (int n = 0; n < 2; n++) {
                directions[n] = first.clone();
                Vectors.addScaled(directions[n], -(b + (2 * n - 1) * root) / a, second);
                Vectors.scale(directions[n], 1 / (directions[n][0] + directions[n][1]));
            }
        }
        return directions[across(directions[0], panned) > across(directions[1], panned) ? 0 : 1];
    }

    /** Sums the stretches, each over the power that is left in it when {@code direction} is cancelled. */
    private static double[] weighed(double[][] stretches, double[] direction) {
        double[] sum = new double[4];
        for (double[] stretch : stretches) {
            double left = across(stretch, direction) + 1e-6 * (stretch[0] + stretch[1]);
            Vectors.addScaled(sum, left > 0 ? 1 / left : 0, stretch);
        }
        return sum;
    }

    /** Returns trace(A adj(B)): the power of A across a direction B, and twice the determinant if both are one. */
    private static double across(double[] a, double[] b) {
        return a[0] * b[1] + a[1] * b[0] - 2 * (a[2] * b[2] + a[3] * b[3]);
    }
}
