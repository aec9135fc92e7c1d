package io.sunder.dsp;

/** The bins of one {@link DoubleFft}, from DC to Nyquist. */
public final class Spectrum {
    private final double[] re;
    private final double[] im;

    /** Starts at zero. */
    public Spectrum(int bins) {
        re = new double[bins];
        im = new double[bins];
    }

    /** Returns the real parts: the array itself. */
    public double[] re() {
        return re;
    }

    /** Returns the imaginary parts: the array itself. */
    public double[] im() {
        return im;
    }

    /** Returns the squared magnitude of one bin. */
    public double power(int bin) {
        return re[bin] * re[bin] + im[bin] * im[bin];
    }

    /** Multiplies one bin by a real factor. */
    public void scale(int bin, double factor) {
        re[bin] *= factor;
        im[bin] *= factor;
    }

    /** Adds a b, the spectrum of the circular convolution, and returns this. */
    public Spectrum addProduct(Spectrum a, Spectrum b) {
        return add(a, 1, b);
    }

    /** Adds conj(a) b, the spectrum of the sum over t of a[t] b[t + lag], and returns this. */
    public Spectrum addCorrelation(Spectrum a, Spectrum b) {
        return add(a, -1, b);
    }

    private Spectrum add(Spectrum a, double sign, Spectrum b) {
        for (int k = 0; k < re.length; k++) {
            re[k] += a.re[k] * b.re[k] - sign * a.im[k] * b.im[k];
        }
        for (int k = 0; k < im.length; k++) {
            im[k] += a.re[k] * b.im[k] + sign * a.im[k] * b.re[k];
        }
        return this;
    }
}
