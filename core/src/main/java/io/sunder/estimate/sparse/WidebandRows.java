package io.sunder.estimate.sparse;

import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Rows;
import io.sunder.linalg.Vectors;
import java.util.Arrays;

/**
 * The exact relation, equation 5: a row holds the STFT of each microphone at one bin for every lag of the filters, with
 * phase from the start of each window.
 */
final class WidebandRows implements RelationRows {
    /** The bins on either side that a Blackman-Harris window passes. */
    private static final int MAIN_LOBE = 4;

    private final Atoms atoms;
    private final DoubleFft fft;
    /** [microphone and lag][frame], made on first use. */
    private Spectrum[][] sampled = new Spectrum[0][];

    WidebandRows(Atoms atoms) {
        this.atoms = atoms;
        fft = DoubleFft.holding(atoms.window().length + atoms.taps() - 1);
    }

    @Override
    public Spectrum combine(int bin, Spectrum weights) {
        int taps = atoms.taps();
        Spectrum[] atom = atom(bin);
        Spectrum row = new Spectrum(2 * taps);
        for (int m = 0; m < 2; m++) {
            // The rows are linear in the samples, so the frames are summed first and transformed once.
            Spectrum sumRe = fft.forward(sum(m, weights.re()));
            Spectrum sumIm = fft.forward(sum(m, weights.im()));
            double[] re = correlate(atom[0], sumRe);
            double[] im = correlate(atom[0], sumIm);
            Vectors.addScaled(re, -1, correlate(atom[1], sumIm));
            Vectors.addScaled(im, 1, correlate(atom[1], sumRe));
            for (int lag = 0; lag < taps; lag++) {
                row.re()[(1 - m) * taps + lag] = (2 * m - 1) * re[taps - 1 - lag];
                row.im()[(1 - m) * taps + lag] = (2 * m - 1) * im[taps - 1 - lag];
            }
        }
        return row;
    }

    /**
     * A row is as narrow in frequency as the window, so a few of its lags stand for it. They cost a few STFTs, where
     * all the lags would cost one each. Only the weights of the frames come from them: the sum itself is exact.
     */
    @Override
    public Spectrum[] coordinates(int bin) {
        if (sampled.length == 0) {
            int count = Math.min(atoms.taps(), Math.max(1, 2 * MAIN_LOBE * atoms.taps() / atoms.window().length));
            sampled = new Spectrum[2 * count][atoms.frames()];
            for (int c = 0; c < sampled.length; c++) {
                int microphone = c / count;
                int lag = (int) ((c % count + 0.5) * atoms.taps() / count);
                Arrays.setAll(sampled[c], frame -> atoms.windowed(atoms.segment(microphone, frame), lag));
            }
        }
        return RelationRows.across(sampled, bin);
    }

    private float[] sum(int microphone, double[] weights) {
        float[] sum = new float[atoms.segment(0, 0).length];
        for (int frame = 0; frame < weights.length; frame++) {
            if (weights[frame] != 0) {
                Rows.addScaled(sum, (float) weights[frame], atoms.segment(microphone, frame));
            }
        }
        return sum;
    }

    private double[] correlate(Spectrum a, Spectrum b) {
        return fft.inverse(new Spectrum(fft.bins()).addCorrelation(a, b));
    }

    /** Returns the spectra of the real and the imaginary part of the modulated window. */
    private Spectrum[] atom(int bin) {
        float[] window = atoms.window();
        double[] re = new double[window.length];
        double[] im = new double[window.length];
        Arrays.setAll(re, t -> window[t] * Math.cos(2 * Math.PI * bin * t / window.length));
        Arrays.setAll(im, t -> -window[t] * Math.sin(2 * Math.PI * bin * t / window.length));
        return new Spectrum[] {fft.forward(re), fft.forward(im)};
    }
}
