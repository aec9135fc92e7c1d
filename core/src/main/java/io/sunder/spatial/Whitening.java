package io.sunder.spatial;

import io.sunder.kernel.Complexes;
import io.sunder.linalg.Hermitian;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** Makes a room's diffuse sound spatially white, so that what is left of a point's direction is its source's. */
public final class Whitening {
    private static final float ABOVE_NOISE = 4;
    private static final double REACH_HZ = 100;
    private static final double LOADING = 1e-3;

    /** The lower triangle of L^-1, where L L^H is the covariance of diffuse sound. */
    private final Complexes[][] rows;

    public Whitening(Observation sound) {
        rows = inverseFactor(diffuse(sound));
    }

    /** Sets {@code out}, [channel], to the whitened frame. */
    public void apply(Complexes[] frame, Complexes[] out) {
        for (int i = 0; i < rows.length; i++) {
            Rows.clear(out[i]);
            for (int j = 0; j <= i; j++) {
                Rows.addProduct(out[i], rows[i][j], frame[j]);
            }
        }
    }

    /** Returns the shape of the points above the noise, most of which are echoes. Hiss would make all talkers look alike. */
    private static HermitianRows diffuse(Observation sound) {
        HermitianRows outer = sound.newMatrices(), sum = sound.newMatrices();
        float[] row = new float[sound.bins()];
        for (int t = 0; t < sound.count(); t++) {
            outer.setOuter(sound.frames()[t]);
            outer.normalise(row);
            Rows.combine(row, ABOVE_NOISE, sound.floor(), 1, sound.powers()[t]);
            Rows.reciprocal(row, row, NoiseFloor.SILENCE);
            Rows.product(row, row, sound.powers()[t]);
            Rows.product(row, row, row);
            sum.addWeighted(row, outer);
        }
        sum.normalise(row);
        return sum.smoothed(sound.framing().bin(REACH_HZ));
    }

    private static Complexes[][] inverseFactor(HermitianRows shape) {
        int size = shape.size();
        Complexes[][] inverse = new Complexes[size][];
        Arrays.setAll(inverse, i -> Complexes.several(i + 1, shape.bins()));
        Hermitian matrix = new Hermitian(size);
        double[] re = new double[size * size], im = new double[size * size];
        for (int bin = 0; bin < shape.bins(); bin++) {
            shape.lower(bin, size, re, im);
            matrix.factor(re, im, LOADING / size);
            for (int j = 0; j < size; j++) {
                double[] columnRe = new double[size], columnIm = new double[size];
                columnRe[j] = 1;
                matrix.whiten(columnRe, columnIm);
                for (int i = j; i < size; i++) {
                    inverse[i][j].re()[bin] = (float) columnRe[i];
                    inverse[i][j].im()[bin] = (float) columnIm[i];
                }
            }
        }
        return inverse;
    }
}
