package io.sunder.dsp;

/**
 * The discrete Fourier transform of real signals in double precision, for measurements whose errors must lie far below
 * those of the audio. It keeps no scratch space, so threads may share one.
 */
public final class DoubleFft {
    private final int size;
    private final int half;
    private final int[] reversed;
    /** Entry span + k is the cosine and minus the sine of pi k / span, for each power of two span and k below it. */
    private final double[] cos;

    private final double[] sin;

    /** Plans transforms of {@code size} samples, a power of two from 2 on. */
    public DoubleFft(int size) {
        if (size < 2 || Integer.bitCount(size) != 1) {
            throw new IllegalArgumentException("The size " + size + " is not a power of two from 2 on.");
        }
        this.size = size;
        half = size / 2;
        reversed = new int[half];
        for (int i = 1; i < half; i++) {
            reversed[i] = (reversed[i >> 1] >> 1) | ((i & 1) * (half >> 1));
        }
        cos = new double[size];
        sin = new double[size];
        for (int k = 0; k < half; k++) {
            cos[half + k] = Math.cos(Math.PI * k / half);
            sin[half + k] = -Math.sin(Math.PI * k / half);
        }
        for (int i = half - 1; i > 0; i--) {
            cos[i] = cos[2 * i];
            sin[i] = sin[2 * i];
        }
    }

    /** Plans the shortest transform that holds {@code length} samples. */
    public static DoubleFft holding(int length) {
        return new DoubleFft(length <= 2 ? 2 : Integer.highestOneBit(length - 1) << 1);
    }

    /** Returns the number of samples. */
    public int size() {
        return size;
    }

    /** Returns the number of bins, from DC to Nyquist. */
    public int bins() {
        return half + 1;
    }

    /** Returns the spectrum of {@code signal}, padded with zeros. */
    public Spectrum forward(double[] signal) {
        Spectrum spectrum = new Spectrum(bins());
        forward(signal, signal.length, spectrum);
        return spectrum;
    }

    /** Returns the spectrum of {@code signal}, padded with zeros. */
    public Spectrum forward(float[] signal) {
        double[] wide = new double[signal.length];
        for (int t = 0; t < wide.length; t++) {
            wide[t] = signal[t];
        }
        return forward(wide);
    }

    /** Writes the unscaled spectrum of the first {@code length} samples of {@code signal}, padded with zeros. */
    public void forward(double[] signal, int length, Spectrum spectrum) {
        double[] re = spectrum.re();
        double[] im = spectrum.im();
        for (int i = 0; i < half; i++) {
            int t = 2 * reversed[i];
            re[i] = t < length ? signal[t] : 0;
            im[i] = t + 1 < length ? signal[t + 1] : 0;
        }
        butterflies(re, im);
        double even = re[0];
        double odd = im[0];
        re[0] = even + odd;
        re[half] = even - odd;
        im[0] = 0;
        im[half] = 0;
        untangle(re, im, 1);
    }

    /** Returns the signal whose spectrum is given, and destroys that spectrum. */
    public double[] inverse(Spectrum spectrum) {
        double[] re = spectrum.re();
        double[] im = spectrum.im();
        im[0] = 0.5 * (re[0] - re[half]);
        re[0] = 0.5 * (re[0] + re[half]);
        untangle(re, im, -1);
        for (int i = 0; i < half; i++) {
            if (i < reversed[i]) {
                swap(re, i, reversed[i]);
                swap(im, i, reversed[i]);
            }
        }
        // Exchanging the real and imaginary parts turns the forward transform into the inverse.
        double[] exchangedRe = im;
        double[] exchangedIm = re;
        butterflies(exchangedRe, exchangedIm);
        double[] signal = new double[size];
        for (int i = 0; i < half; i++) {
            signal[2 * i] = re[i] / half;
            signal[2 * i + 1] = im[i] / half;
        }
        return signal;
    }

    /** Goes between the transform of even + i odd samples and the real signal's: forward for 1, back for -1. */
    private void untangle(double[] re, double[] im, int direction) {
        for (int k = 1; k <= half / 2; k++) {
            int j = half - k;
            double evenRe = 0.5 * (re[k] + re[j]);
            double evenIm = 0.5 * (im[k] - im[j]);
            double oddRe = 0.5 * (im[k] + im[j]);
            double oddIm = 0.5 * (re[j] - re[k]);
            double c = direction * cos[half + k];
            double s = sin[half + k];
            double turnedRe = c * oddRe - s * oddIm;
            double turnedIm = c * oddIm + s * oddRe;
            re[k] = evenRe + turnedRe;
            im[k] = evenIm + turnedIm;
            re[j] = evenRe - turnedRe;
            im[j] = turnedIm - evenIm;
        }
    }

    /** The complex transform of {@code half} points given in bit-reversed order. */
    private void butterflies(double[] re, double[] im) {
        int span = 1;
        if (Integer.numberOfTrailingZeros(half) % 2 == 1) {
            pairs(re);
            pairs(im);
            span = 2;
        }
        for (; span < half; span *= 4) {
            twoStages(re, im, span);
        }
    }

    private void pairs(double[] part) {
        for (int i = 0; i < half; i += 2) {
            double second = part[i + 1];
            part[i + 1] = part[i] - second;
            part[i] += second;
        }
    }

    private void twoStages(double[] re, double[] im, int span) {
        for (int i = 0; i < half / 4; i++) {
            int k = i & (span - 1);
            int a = 4 * (i - k) + k;
            int b = a + span;
            int c = b + span;
            int d = c + span;
            double innerCos = cos[span + k];
            double innerSin = sin[span + k];
            double bRe = innerCos * re[b] - innerSin * im[b];
            double bIm = innerCos * im[b] + innerSin * re[b];
            double dRe = innerCos * re[d] - innerSin * im[d];
            double dIm = innerCos * im[d] + innerSin * re[d];
            double outerCos = cos[2 * span + k];
            double outerSin = sin[2 * span + k];
            double sumRe = outerCos * (re[c] + dRe) - outerSin * (im[c] + dIm);
            double sumIm = outerCos * (im[c] + dIm) + outerSin * (re[c] + dRe);
            double differenceRe = outerCos * (im[c] - dIm) + outerSin * (re[c] - dRe);
            double differenceIm = outerSin * (im[c] - dIm) - outerCos * (re[c] - dRe);
            double aRe = re[a];
            double aIm = im[a];
            re[a] = aRe + bRe + sumRe;
            im[a] = aIm + bIm + sumIm;
            re[c] = aRe + bRe - sumRe;
            im[c] = aIm + bIm - sumIm;
            re[b] = aRe - bRe + differenceRe;
            im[b] = aIm - bIm + differenceIm;
            re[d] = aRe - bRe - differenceRe;
            im[d] = aIm - bIm - differenceIm;
        }
    }

    private static void swap(double[] values, int i, int j) {
        double first = values[i];
        values[i] = values[j];
        values[j] = first;
    }
}
