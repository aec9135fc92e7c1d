package io.sunder.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. Each loop is a small method that passes no vector to another: C2 keeps vectors in
 * registers only within what it inlines, and nothing is fast until it has compiled the loop.
 */
final class VectorKernel implements Kernel {
    static final VectorSpecies<Float> SPECIES =
            FloatVector.SPECIES_PREFERRED.length() > LANES ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final int STEP = SPECIES.length();
    private static final float SIN_60 = (float) Math.sqrt(0.75);

    VectorKernel() {
        if (STEP < 4) {
            throw new UnsupportedOperationException("this processor has no vector unit that Java uses");
        }
    }

    @Override
    public String describe() {
        return "Vector API, " + SPECIES.vectorBitSize() + " bits";
    }

    @Override
    public Products products() {
        return new VectorProducts();
    }

    @Override
    public void split(int radix, float[] re, float[] im, int at, int span, int groups, float[] twiddles, int twiddle) {
        switch (radix) {
            case 2 -> split2(re, im, at, span, groups, twiddles, twiddle);
            case 3 -> split3(re, im, at, span, groups, twiddles, twiddle);
            default -> split4(re, im, at, span, groups, twiddles, twiddle);
        }
    }

    @Override
    public void merge(int radix, float[] re, float[] im, int at, int span, int groups, float[] twiddles, int twiddle) {
        switch (radix) {
            case 2 -> merge2(re, im, at, span, groups, twiddles, twiddle);
            case 3 -> merge3(re, im, at, span, groups, twiddles, twiddle);
            default -> merge4(re, im, at, span, groups, twiddles, twiddle);
        }
    }

    private static void split2(float[] re, float[] im, int at, int span, int groups, float[] w, int t) {
        for (int g = 0; g < groups; g++, t += 2, at += 2 * span) {
            FloatVector c = all(w[t]), s = all(w[t + 1]);
            for (int i = at; i < at + span; i += STEP) {
                FloatVector ar = load(re, i), ai = load(im, i), xr = load(re, i + span), xi = load(im, i + span);
                FloatVector br = xr.mul(c).sub(xi.mul(s)), bi = xr.fma(s, xi.mul(c));
                ar.add(br).intoArray(re, i);
                ai.add(bi).intoArray(im, i);
                ar.sub(br).intoArray(re, i + span);
                ai.sub(bi).intoArray(im, i + span);
            }
        }
    }

    private static void merge2(float[] re, float[] im, int at, int span, int groups, float[] w, int t) {
        for (int g = 0; g < groups; g++, t += 2, at += 2 * span) {
            FloatVector c = all(w[t]), s = all(w[t + 1]);
            for (int i = at; i < at + span; i += STEP) {
                FloatVector ar = load(re, i), ai = load(im, i), br = load(re, i + span), bi = load(im, i + span);
                FloatVector xr = ar.sub(br), xi = ai.sub(bi);
                ar.add(br).intoArray(re, i);
                ai.add(bi).intoArray(im, i);
                xr.fma(c, xi.mul(s)).intoArray(re, i + span);
                xi.mul(c).sub(xr.mul(s)).intoArray(im, i + span);
            }
        }
    }

    private static void split3(float[] re, float[] im, int at, int span, int groups, float[] w, int t) {
        FloatVector half = all(-0.5f), sin = all(SIN_60);
        for (int g = 0; g < groups; g++, t += 4, at += 3 * span) {
            FloatVector c1 = all(w[t]), s1 = all(w[t + 1]), c2 = all(w[t + 2]), s2 = all(w[t + 3]);
            for (int i = at; i < at + span; i += STEP) {
                int j = i + span, k = j + span;
                FloatVector ar = load(re, i), ai = load(im, i);
                FloatVector xr = load(re, j), xi = load(im, j), yr = load(re, k), yi = load(im, k);
                FloatVector br = xr.mul(c1).sub(xi.mul(s1)), bi = xr.fma(s1, xi.mul(c1));
                FloatVector cr = yr.mul(c2).sub(yi.mul(s2)), ci = yr.fma(s2, yi.mul(c2));
                FloatVector pr = br.add(cr), pi = bi.add(ci);
                FloatVector qr = br.sub(cr).mul(sin), qi = bi.sub(ci).mul(sin);
                FloatVector mr = pr.fma(half, ar), mi = pi.fma(half, ai);
                ar.add(pr).intoArray(re, i);
                ai.add(pi).intoArray(im, i);
                mr.add(qi).intoArray(re, j);
                mi.sub(qr).intoArray(im, j);
                mr.sub(qi).intoArray(re, k);
                mi.add(qr).intoArray(im, k);
            }
        }
    }

    private static void merge3(float[] re, float[] im, int at, int span, int groups, float[] w, int t) {
        FloatVector half = all(-0.5f), sin = all(SIN_60);
        for (int g = 0; g < groups; g++, t += 4, at += 3 * span) {
            FloatVector c1 = all(w[t]), s1 = all(w[t + 1]), c2 = all(w[t + 2]), s2 = all(w[t + 3]);
            for (int i = at; i < at + span; i += STEP) {
                int j = i + span, k = j + span;
                FloatVector ar = load(re, i), ai = load(im, i);
                FloatVector br = load(re, j), bi = load(im, j), cr = load(re, k), ci = load(im, k);
                FloatVector pr = br.add(cr), pi = bi.add(ci);
                FloatVector qr = br.sub(cr).mul(sin), qi = bi.sub(ci).mul(sin);
                FloatVector mr = pr.fma(half, ar), mi = pi.fma(half, ai);
                FloatVector xr = mr.sub(qi), xi = mi.add(qr), yr = mr.add(qi), yi = mi.sub(qr);
                ar.add(pr).intoArray(re, i);
                ai.add(pi).intoArray(im, i);
                xr.fma(c1, xi.mul(s1)).intoArray(re, j);
                xi.mul(c1).sub(xr.mul(s1)).intoArray(im, j);
                yr.fma(c2, yi.mul(s2)).intoArray(re, k);
                yi.mul(c2).sub(yr.mul(s2)).intoArray(im, k);
            }
        }
    }

    private static void split4(float[] re, float[] im, int at, int span, int groups, float[] w, int t) {
        for (int g = 0; g < groups; g++, t += 6, at += 4 * span) {
            FloatVector c1 = all(w[t]), s1 = all(w[t + 1]), c2 = all(w[t + 2]), s2 = all(w[t + 3]);
            FloatVector c3 = all(w[t + 4]), s3 = all(w[t + 5]);
            for (int i = at; i < at + span; i += STEP) {
                int j = i + span, k = j + span, l = k + span;
                FloatVector ar = load(re, i), ai = load(im, i), xr = load(re, j), xi = load(im, j);
                FloatVector yr = load(re, k), yi = load(im, k), zr = load(re, l), zi = load(im, l);
                FloatVector br = xr.mul(c1).sub(xi.mul(s1)), bi = xr.fma(s1, xi.mul(c1));
                FloatVector cr = yr.mul(c2).sub(yi.mul(s2)), ci = yr.fma(s2, yi.mul(c2));
                FloatVector dr = zr.mul(c3).sub(zi.mul(s3)), di = zr.fma(s3, zi.mul(c3));
                FloatVector pr = ar.add(cr), pi = ai.add(ci), qr = ar.sub(cr), qi = ai.sub(ci);
                FloatVector ur = br.add(dr), ui = bi.add(di), vr = br.sub(dr), vi = bi.sub(di);
                pr.add(ur).intoArray(re, i);
                pi.add(ui).intoArray(im, i);
                qr.add(vi).intoArray(re, j);
                qi.sub(vr).intoArray(im, j);
                pr.sub(ur).intoArray(re, k);
                pi.sub(ui).intoArray(im, k);
                qr.sub(vi).intoArray(re, l);
                qi.add(vr).intoArray(im, l);
            }
        }
    }

    private static void merge4(float[] re, float[] im, int at, int span, int groups, float[] w, int t) {
        for (int g = 0; g < groups; g++, t += 6, at += 4 * span) {
            FloatVector c1 = all(w[t]), s1 = all(w[t + 1]), c2 = all(w[t + 2]), s2 = all(w[t + 3]);
            FloatVector c3 = all(w[t + 4]), s3 = all(w[t + 5]);
            for (int i = at; i < at + span; i += STEP) {
                int j = i + span, k = j + span, l = k + span;
                FloatVector ar = load(re, i), ai = load(im, i), br = load(re, j), bi = load(im, j);
                FloatVector cr = load(re, k), ci = load(im, k), dr = load(re, l), di = load(im, l);
                FloatVector pr = ar.add(cr), pi = ai.add(ci), qr = ar.sub(cr), qi = ai.sub(ci);
                FloatVector ur = br.add(dr), ui = bi.add(di), vr = br.sub(dr), vi = bi.sub(di);
                FloatVector xr = qr.sub(vi), xi = qi.add(vr), yr = pr.sub(ur), yi = pi.sub(ui);
                FloatVector zr = qr.add(vi), zi = qi.sub(vr);
                pr.add(ur).intoArray(re, i);
                pi.add(ui).intoArray(im, i);
                xr.fma(c1, xi.mul(s1)).intoArray(re, j);
                xi.mul(c1).sub(xr.mul(s1)).intoArray(im, j);
                yr.fma(c2, yi.mul(s2)).intoArray(re, k);
                yi.mul(c2).sub(yr.mul(s2)).intoArray(im, k);
                zr.fma(c3, zi.mul(s3)).intoArray(re, l);
                zi.mul(c3).sub(zr.mul(s3)).intoArray(im, l);
            }
        }
    }

    @Override
    public void weigh(float[] in, int inAt, float[] weights, int weightAt, int rows, float[] out, int outAt) {
        for (int i = 0; i < rows * LANES; i += STEP) {
            load(in, inAt + i).mul(all(weights[weightAt + i / LANES])).intoArray(out, outAt + i);
        }
    }

    @Override
    public void addWeighed(float[] in, int inAt, float[] weights, int weightAt, int rows, float[] out, int outAt) {
        for (int i = 0; i < rows * LANES; i += STEP) {
            load(in, inAt + i)
                    .fma(all(weights[weightAt + i / LANES]), load(out, outAt + i))
                    .intoArray(out, outAt + i);
        }
    }

    /** Broadcasts in place of shuffles, which differ with the vector's width; eight sums hide the FMA's latency. */
    @Override
    public void mixLanes(
            float[] matrix,
            float[] a,
            int aAt,
            float[] b,
            int bAt,
            int count,
            float[] outA,
            int outAAt,
            float[] outB,
            int outBAt) {
        for (int row = 0; row < count; row += 2 * LANES) {
            for (int lane = 0; lane < LANES; lane += STEP) {
                FloatVector zero = FloatVector.zero(SPECIES);
                FloatVector aa0 = zero, ab0 = zero, ba0 = zero, bb0 = zero;
                FloatVector aa1 = zero, ab1 = zero, ba1 = zero, bb1 = zero;
                for (int j = 0; j < LANES; j++) {
                    int m = 2 * LANES * j + lane;
                    FloatVector aa = load(matrix, m), ab = load(matrix, m + LANES);
                    FloatVector ba = load(matrix, m + 2 * LANES * LANES);
                    FloatVector bb = load(matrix, m + 2 * LANES * LANES + LANES);
                    FloatVector a0 = all(a[aAt + row + j]), a1 = all(a[aAt + row + LANES + j]);
                    FloatVector b0 = all(b[bAt + row + j]), b1 = all(b[bAt + row + LANES + j]);
                    aa0 = a0.fma(aa, aa0);
                    ab0 = a0.fma(ab, ab0);
                    ba0 = b0.fma(ba, ba0);
                    bb0 = b0.fma(bb, bb0);
                    aa1 = a1.fma(aa, aa1);
                    ab1 = a1.fma(ab, ab1);
                    ba1 = b1.fma(ba, ba1);
                    bb1 = b1.fma(bb, bb1);
                }
                aa0.add(ba0).intoArray(outA, outAAt + row + lane);
                ab0.add(bb0).intoArray(outB, outBAt + row + lane);
                aa1.add(ba1).intoArray(outA, outAAt + row + LANES + lane);
                ab1.add(bb1).intoArray(outB, outBAt + row + LANES + lane);
            }
        }
    }

    @Override
    public void rotate(float[] re, float[] im, float[] byRe, float[] byIm, float sign, int from, int to) {
        FloatVector signs = all(sign);
        for (int i = from; i < to; i += STEP) {
            FloatVector xr = load(re, i),
                    xi = load(im, i),
                    c = load(byRe, i),
                    s = load(byIm, i).mul(signs);
            xr.mul(c).sub(xi.mul(s)).intoArray(re, i);
            xr.fma(s, xi.mul(c)).intoArray(im, i);
        }
    }

    @Override
    public void addProduct(Complexes sum, float scale, Complexes a, boolean conjugate, Complexes b, int from, int to) {
        addProduct(sum.re(), sum.im(), a.re(), scale, a.im(), conjugate ? -scale : scale, b.re(), b.im(), from, to);
    }

    private static void addProduct(
            float[] re,
            float[] im,
            float[] aRe,
            float reScale,
            float[] aIm,
            float imScale,
            float[] bRe,
            float[] bIm,
            int from,
            int to) {
        FloatVector reScales = all(reScale), imScales = all(imScale);
        for (int i = from; i < to; i += STEP) {
            FloatVector ar = load(aRe, i).mul(reScales), ai = load(aIm, i).mul(imScales);
            FloatVector br = load(bRe, i), bi = load(bIm, i);
            ar.fma(br, load(re, i)).sub(ai.mul(bi)).intoArray(re, i);
            ar.fma(bi, ai.fma(br, load(im, i))).intoArray(im, i);
        }
    }

    @Override
    public void subtractColumns(
            double[] re,
            double[] im,
            int outAt,
            int inAt,
            int stride,
            double[] weightRe,
            double[] weightIm,
            int weightAt,
            int count) {
        VectorColumns.subtract(re, im, outAt, inAt, stride, weightRe, weightIm, weightAt, count);
    }

    @Override
    public void garrote(
            Shrinkage with, Complexes frame, Complexes ahead, float[][] weights, float[][] activity, int at) {
        float[] re = frame.re(), im = frame.im(), nextRe = ahead.re(), nextIm = ahead.im();
        float[] before = with.before, now = with.now, limits = with.limits, saturations = with.saturations;
        FloatVector neighbour = all(with.neighbour), own = all(1 - 2 * with.neighbour);
        FloatVector least = all(Float.MIN_NORMAL);
        for (int i = 0; i < now.length; i += STEP) {
            int row = i / LANES, lane = at + i % LANES;
            float[] weight = weights[with.groups[row]], amount = activity[with.groups[row]];
            FloatVector xr = load(nextRe, i), xi = load(nextIm, i), after = xr.fma(xr, xi.mul(xi));
            FloatVector energy =
                    load(before, i).add(after).fma(neighbour, load(now, i).fma(own, least));
            FloatVector gain = energy.sub(load(weight, lane).mul(all(limits[row])));
            FloatVector excess = energy.sub(all(Shrinkage.ONSET * limits[row]));
            // max(0, x) as (x + |x|) / 2: Java's max orders zeros and NaNs, which takes several instructions.
            gain = gain.add(gain.abs()).div(energy.add(energy));
            excess = excess.add(excess.abs());
            after.intoArray(before, i);
            load(re, i).mul(gain).intoArray(re, i);
            load(im, i).mul(gain).intoArray(im, i);
            excess.div(excess.add(all(2 * saturations[row])))
                    .add(load(amount, lane))
                    .intoArray(amount, lane);
        }
        with.advance();
    }

    private static FloatVector load(float[] array, int at) {
        return FloatVector.fromArray(SPECIES, array, at);
    }

    private static FloatVector all(float value) {
        return FloatVector.broadcast(SPECIES, value);
    }
}
