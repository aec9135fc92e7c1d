package io.sunder.estimate.sparse;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Vectors;

/** The baseline that assumes no echoes: a delay by GCC-PHAT (Knapp and Carter, 1976) and a gain by the mean angle. */
final class GccPhat {
    private GccPhat() {}

    /** Returns one tap in each filter, from the points of {@code region}, [bin][frame]. */
    static double[] pair(Atoms atoms, double[][] region) {
        Spectrum cross = new Spectrum(atoms.bins());
        double angles = 0;
        int points = 0;
        for (int bin = 0; bin < region.length; bin++) {
            for (int frame = 0; frame < atoms.frames(); frame++) {
                double magnitude = Math.hypot(atoms.crossRe(frame, bin), atoms.crossIm(frame, bin));
                if (region[bin][frame] > 0 && magnitude > 0) {
                    cross.re()[bin] += atoms.crossRe(frame, bin) / magnitude;
                    cross.im()[bin] += atoms.crossIm(frame, bin) / magnitude;
                    angles += Math.atan(magnitude / atoms.spectrum(0, frame).power(bin));
                    points++;
                }
            }
            cross.scale(bin, 1 / Math.max(1, Math.sqrt(cross.power(bin))));
        }
        double[] correlation = new DoubleFft(atoms.window().length).inverse(cross);
        int taps = atoms.taps();
        int reach = Math.min(taps, correlation.length) / 2;
        double[] delays = new double[2 * reach];
        for (int d = 0; d < delays.length; d++) {
            delays[d] = correlation[Math.floorMod(d - reach, correlation.length)];
        }
        int peak = Vectors.peak(delays, delays.length);
        double[] pair = new double[2 * taps];
        pair[taps / 2] = 1;
        pair[taps + taps / 2 + peak - reach] = Math.copySign(Math.tan(angles / Math.max(1, points)), delays[peak]);
        return pair;
    }
}
