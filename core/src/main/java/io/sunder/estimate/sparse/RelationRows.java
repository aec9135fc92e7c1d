package io.sunder.estimate.sparse;

import io.sunder.dsp.Spectrum;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rows of a time-frequency cross-relation, one for each point of the grid. They are made only when needed. */
interface RelationRows {
    int POWER_ITERATIONS = 16;

    /** Returns the sum of one bin's rows, with a complex weight for each frame. */
    Spectrum combine(int bin, Spectrum weights);

    /** Returns one bin's rows in a few coordinates that keep their inner products, as [coordinate] and then a value per frame. */
    Spectrum[] coordinates(int bin);

    /**
     * Condenses each bin to one row of unit norm, the first principal component of its weighted rows (equation 13).
     *
     * @param region [bin][frame]: 0 leaves a point out
     */
    default List<Spectrum> condense(double[][] region) {
        List<Spectrum> rows = new ArrayList<>();
        for (int bin = 0; bin < region.length; bin++) {
            long points =
                    Arrays.stream(region[bin]).filter(weight -> weight > 0).count();
            if (points == 0) {
                continue;
            }
            Spectrum weights = new Spectrum(region[bin].length);
            System.arraycopy(region[bin], 0, weights.re(), 0, region[bin].length);
            Spectrum row = combine(bin, points == 1 ? weights : principal(coordinates(bin), region[bin]));
            if (normalise(row)) {
                rows.add(row);
            }
        }
        return rows;
    }

    /** Picks one bin from [coordinate][frame], as {@link #coordinates} needs it. */
    static Spectrum[] across(Spectrum[][] spectra, int bin) {
        Spectrum[] picked = new Spectrum[spectra.length];
        for (int c = 0; c < picked.length; c++) {
            picked[c] = new Spectrum(spectra[c].length);
            for (int frame = 0; frame < spectra[c].length; frame++) {
                picked[c].re()[frame] = spectra[c][frame].re()[bin];
                picked[c].im()[frame] = spectra[c][frame].im()[bin];
            }
        }
        return picked;
    }

    /** Returns the weights of the frames whose sum is the principal component, by power iteration. */
    private static Spectrum principal(Spectrum[] coordinates, double[] region) {
        Spectrum weights = new Spectrum(region.length);
        Spectrum next = new Spectrum(region.length);
        System.arraycopy(region, 0, weights.re(), 0, region.length);
        for (int iteration = 0; iteration < POWER_ITERATIONS && normalise(weights); iteration++) {
            Arrays.fill(next.re(), 0);
            Arrays.fill(next.im(), 0);
            for (Spectrum along : coordinates) {
                double re = Vectors.dot(weights.re(), along.re()) - Vectors.dot(weights.im(), along.im());
                double im = Vectors.dot(weights.re(), along.im()) + Vectors.dot(weights.im(), along.re());
                Vectors.addScaled(next.re(), re, along.re());
                Vectors.addScaled(next.re(), im, along.im());
                Vectors.addScaled(next.im(), im, along.re());
                Vectors.addScaled(next.im(), -re, along.im());
            }
            for (int frame = 0; frame < region.length; frame++) {
                weights.re()[frame] = region[frame] * region[frame] * next.re()[frame];
                weights.im()[frame] = region[frame] * region[frame] * next.im()[frame];
            }
        }
        normalise(weights);
        return weights;
    }

    private static boolean normalise(Spectrum vector) {
        double norm = Math.sqrt(Vectors.dot(vector.re(), vector.re()) + Vectors.dot(vector.im(), vector.im()));
        if (norm > 0) {
            Vectors.scale(vector.re(), 1 / norm);
            Vectors.scale(vector.im(), 1 / norm);
        }
        return norm > 0;
    }
}
