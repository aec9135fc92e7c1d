package io.sunder.kernel;

/** The kernel in plain Java: the fallback, and the twin that the vector kernel is tested against. */
final class PlainKernel implements Kernel {
    private static final float SIN_60 = (float) Math.sqrt(0.75);

    private final String reason;

    PlainKernel(String reason) {
        this.reason = reason;
    }

    @Override
    public String describe() {
        return "plain loops (" + reason + ")";
    }

    @Override
    public Products products() {
        return new PlainProducts();
    }

    @Override
    public void split(int radix, float[] re, float[] im, int at, int span, int groups, float[] twiddles, int twiddle) {
        for (int g = 0; g < groups; g++, at += radix * span) {
            for (int p = 1; p < radix; p++, twiddle += 2) {
                turn(re, im, at + p * span, span, twiddles[twiddle], twiddles[twiddle + 1]);
            }
            dft(radix, re, im, at, span);
        }
    }

    @Override
    public void merge(int radix, float[] re, float[] im, int at, int span, int groups, float[] twiddles, int twiddle) {
        for (int g = 0; g < groups; g++, at += radix * span) {
            // Exchanging the parts turns a DFT into its adjoint.
            dft(radix, /* re= */ im, /* im= */ re, at, span);
            for (int p = 1; p < radix; p++, twiddle += 2) {
                turn(re, im, at + p * span, span, twiddles[twiddle], -twiddles[twiddle + 1]);
            }
        }
    }

    private static void turn(float[] re, float[] im, int at, int span, float c, float s) {
        for (int i = at; i < at + span; i++) {
            float xr = re[i], xi = im[i];
            re[i] = xr * c - xi * s;
            im[i] = xr * s + xi * c;
        }
    }

    private static void dft(int radix, float[] re, float[] im, int at, int span) {
        switch (radix) {
            case 2 -> dft2(re, im, at, span);
            case 3 -> dft3(re, im, at, span);
            default -> dft4(re, im, at, span);
        }
    }

    private static void dft2(float[] re, float[] im, int at, int span) {
        for (int i = at, j = at + span; i < at + span; i++, j++) {
            float ar = re[i], ai = im[i], br = re[j], bi = im[j];
            re[i] = ar + br;
            im[i] = ai + bi;
            re[j] = ar - br;
            im[j] = ai - bi;
        }
    }

    private static void dft3(float[] re, float[] im, int at, int span) {
        for (int i = at; i < at + span; i++) {
            int j = i + span, k = j + span;
            float pr = re[j] + re[k], pi = im[j] + im[k];
            float qr = SIN_60 * (re[j] - re[k]), qi = SIN_60 * (im[j] - im[k]);
            float mr = re[i] - 0.5f * pr, mi = im[i] - 0.5f * pi;
            re[i] += pr;
            im[i] += pi;
            re[j] = mr + qi;
            im[j] = mi - qr;
            re[k] = mr - qi;
            im[k] = mi + qr;
        }
    }

    private static void dft4(float[] re, float[] im, int at, int span) {
        for (int i = at; i < at + span; i++) {
            int j = i + span, k = j + span, l = k + span;
            float pr = re[i] + re[k], pi = im[i] + im[k], qr = re[i] - re[k], qi = im[i] - im[k];
            float ur = re[j] + re[l], ui = im[j] + im[l], vr = re[j] - re[l], vi = im[j] - im[l];
            re[i] = pr + ur;
            im[i] = pi + ui;
            re[j] = qr + vi;
            im[j] = qi - vr;
            re[k] = pr - ur;
            im[k] = pi - ui;
            re[l] = qr - vi;
            im[l] = qi + vr;
        }
    }

    @Override
    public void weigh(float[] in, int inAt, float[] weights, int weightAt, int rows, float[] out, int outAt) {
        for (int i = 0; i < rows * LANES; i++) {
            out[outAt + i] = in[inAt + i] * weights[weightAt + i / LANES];
        }
    }

    @Override
    public void addWeighed(float[] in, int inAt, float[] weights, int weightAt, int rows, float[] out, int outAt) {
        for (int i = 0; i < rows * LANES; i++) {
            out[outAt + i] += in[inAt + i] * weights[weightAt + i / LANES];
        }
    }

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
        for (int row = 0; row < count; row += LANES) {
            for (int lane = 0; lane < LANES; lane++) {
                float aa = 0, ab = 0, ba = 0, bb = 0;
                for (int j = 0; j < LANES; j++) {
                    int m = 2 * LANES * j + lane;
                    float x = a[aAt + row + j], y = b[bAt + row + j];
                    aa += x * matrix[m];
                    ab += x * matrix[m + LANES];
                    ba += y * matrix[m + 2 * LANES * LANES];
                    bb += y * matrix[m + 2 * LANES * LANES + LANES];
                }
                outA[outAAt + row + lane] = aa + ba;
                outB[outBAt + row + lane] = ab + bb;
            }
        }
    }

    @Override
    public void rotate(float[] re, float[] im, float[] byRe, float[] byIm, float sign, int from, int to) {
        for (int i = from; i < to; i++) {
            float xr = re[i], xi = im[i], c = byRe[i], s = sign * byIm[i];
            re[i] = xr * c - xi * s;
            im[i] = xr * s + xi * c;
        }
    }

    @Override
    public void addProduct(Complexes sum, float scale, Complexes a, boolean conjugate, Complexes b, int from, int to) {
        float[] re = sum.re(), im = sum.im(), aRe = a.re(), aIm = a.im(), bRe = b.re(), bIm = b.im();
        float imScale = conjugate ? -scale : scale;
        for (int i = from; i < to; i++) {
            float ar = scale * aRe[i], ai = imScale * aIm[i];
            re[i] += ar * bRe[i] - ai * bIm[i];
            im[i] += ar * bIm[i] + ai * bRe[i];
        }
    }

    @Override
    public void garrote(
            Shrinkage with, Complexes frame, Complexes ahead, float[][] weights, float[][] activity, int at) {
        float[] re = frame.re(), im = frame.im(), nextRe = ahead.re(), nextIm = ahead.im();
        float[] before = with.before, now = with.now;
        for (int row = 0; row < with.limits.length; row++) {
            float[] weight = weights[with.groups[row]], amount = activity[with.groups[row]];
            float limit = with.limits[row], saturation = with.saturations[row];
            for (int lane = 0, i = row * LANES; lane < LANES; lane++, i++) {
                float after = nextRe[i] * nextRe[i] + nextIm[i] * nextIm[i];
                float energy = with.neighbour * (before[i] + after) + (1 - 2 * with.neighbour) * now[i];
                float gain = Math.max(0, 1 - limit * weight[at + lane] / (energy + Float.MIN_NORMAL));
                float excess = Math.max(0, energy - Shrinkage.ONSET * limit);
                before[i] = after;
                re[i] *= gain;
                im[i] *= gain;
                amount[at + lane] += excess / (excess + saturation);
            }
        }
        with.advance();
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
        // Four rows at a time, so that eight sums are under way in registers.
        for (int i = 0; i < STRIP; i += 4) {
            double re0 = 0, im0 = 0, re1 = 0, im1 = 0, re2 = 0, im2 = 0, re3 = 0, im3 = 0;
            for (int k = weightAt, at = inAt + i; k < weightAt + count; k++, at += stride) {
                double c = weightRe[k], s = weightIm[k];
                re0 += c * re[at] - s * im[at];
                im0 += c * im[at] + s * re[at];
                re1 += c * re[at + 1] - s * im[at + 1];
                im1 += c * im[at + 1] + s * re[at + 1];
                re2 += c * re[at + 2] - s * im[at + 2];
                im2 += c * im[at + 2] + s * re[at + 2];
                re3 += c * re[at + 3] - s * im[at + 3];
                im3 += c * im[at + 3] + s * re[at + 3];
            }
            int out = outAt + i;
            re[out] -= re0;
            im[out] -= im0;
            re[out + 1] -= re1;
            im[out + 1] -= im1;
            re[out + 2] -= re2;
            im[out + 2] -= im2;
            re[out + 3] -= re3;
            im[out + 3] -= im3;
        }
    }
}
