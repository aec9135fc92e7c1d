package io.sunder.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The one loop in double precision, apart so that only its users pay for loading those vector classes. */
final class VectorColumns {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Kernel.STRIP / 2
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();

    private VectorColumns() {}

    static void subtract(
            double[] re,
            double[] im,
            int outAt,
            int inAt,
            int stride,
            double[] weightRe,
            double[] weightIm,
            int weightAt,
            int count) {
        for (int i = 0; i < Kernel.STRIP; i += 2 * STEP) {
            // Eight separate sums hide the latency of a fused multiply-add.
            DoubleVector zero = DoubleVector.zero(SPECIES);
            DoubleVector ac = zero, as = zero, bc = zero, bs = zero, xc = zero, xs = zero, yc = zero, ys = zero;
            for (int k = weightAt, at = inAt + i; k < weightAt + count; k++, at += stride) {
                DoubleVector c = DoubleVector.broadcast(SPECIES, weightRe[k]);
                DoubleVector s = DoubleVector.broadcast(SPECIES, weightIm[k]);
                DoubleVector a = load(re, at), b = load(im, at), x = load(re, at + STEP), y = load(im, at + STEP);
                ac = a.fma(c, ac);
                as = a.fma(s, as);
                bc = b.fma(c, bc);
                bs = b.fma(s, bs);
                xc = x.fma(c, xc);
                xs = x.fma(s, xs);
                yc = y.fma(c, yc);
                ys = y.fma(s, ys);
            }
            int out = outAt + i;
            load(re, out).sub(ac).add(bs).intoArray(re, out);
            load(im, out).sub(as).sub(bc).intoArray(im, out);
            load(re, out + STEP).sub(xc).add(ys).intoArray(re, out + STEP);
            load(im, out + STEP).sub(xs).sub(yc).intoArray(im, out + STEP);
        }
    }

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }
}
