package io.sunder.estimate.sparse;

import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Vectors;

/** The approximate relation A1(f) X2(t, f) = A2(f) X1(t, f), equation 4. */
record NarrowbandRows(Atoms atoms) implements RelationRows {
    @Override
    public Spectrum combine(int bin, Spectrum weights) {
        int taps = atoms.taps();
        Spectrum row = new Spectrum(2 * taps);
        Spectrum[] both = coordinates(bin);
        for (int m = 0; m < 2; m++) {
            double re = Vectors.dot(weights.re(), both[m].re()) - Vectors.dot(weights.im(), both[m].im());
            double im = Vectors.dot(weights.re(), both[m].im()) + Vectors.dot(weights.im(), both[m].re());
            for (int lag = 0; lag < taps; lag++) {
                double angle = -2 * Math.PI * bin * lag / atoms.window().length + (m == 0 ? Math.PI : 0);
                row.re()[(1 - m) * taps + lag] = re * Math.cos(angle) - im * Math.sin(angle);
                row.im()[(1 - m) * taps + lag] = re * Math.sin(angle) + im * Math.cos(angle);
            }
        }
        return row;
    }

    @Override
    public Spectrum[] coordinates(int bin) {
        return RelationRows.across(atoms.spectra(), bin);
    }
}
