package io.sunder.mixing;

import io.sunder.dsp.Spectrogram;
import io.sunder.linalg.Vectors;
import java.util.Arrays;

/** One frequency bin of several spectrograms, as [channel][frame]. Its loops are kept small, so that they vectorise. */
@SuppressWarnings("ArrayRecordComponent")
public record Band(double[][] re, double[][] im) {
    public Band(int channels, int frames) {
        this(new double[channels][frames], new double[channels][frames]);
    }

    /** Copies one bin out of a spectrogram per channel. */
    public static Band of(Spectrogram[] channels, int bin) {
        Band band = new Band(channels.length, channels[0].frames());
        for (int c = 0; c < channels.length; c++) {
            for (int t = 0; t < band.frames(); t++) {
                band.re[c][t] = channels[c].re()[t][bin];
                band.im[c][t] = channels[c].im()[t][bin];
            }
        }
        return band;
    }

    /** The reverse of {@link #of}. */
    public void store(Spectrogram[] channels, int bin) {
        for (int c = 0; c < channels.length; c++) {
            for (int t = 0; t < frames(); t++) {
                channels[c].re()[t][bin] = (float) re[c][t];
                channels[c].im()[t][bin] = (float) im[c][t];
            }
        }
    }

    public int channels() {
        return re.length;
    }

    public int frames() {
        return re[0].length;
    }

    public double power(int channel, int frame) {
        return re[channel][frame] * re[channel][frame] + im[channel][frame] * im[channel][frame];
    }

    public double energy() {
        double sum = 0;
        for (int c = 0; c < channels(); c++) {
            for (int t = 0; t < frames(); t++) {
                sum += power(c, t);
            }
        }
        return sum;
    }

    public void clear() {
        for (int c = 0; c < channels(); c++) {
            Arrays.fill(re[c], 0);
            Arrays.fill(im[c], 0);
        }
    }

    /** Adds a complex number times a channel of {@code other} to one of these. */
    public void add(int channel, double factorRe, double factorIm, Band other, int otherChannel) {
        Vectors.addScaled(re[channel], factorRe, other.re[otherChannel]);
        Vectors.addScaled(re[channel], -factorIm, other.im[otherChannel]);
        Vectors.addScaled(im[channel], factorRe, other.im[otherChannel]);
        Vectors.addScaled(im[channel], factorIm, other.re[otherChannel]);
    }

    /** Adds, frame by frame, {@code scale} times channel i of a times channel j of b, or of b's conjugate. */
    public void addProducts(int channel, double scale, Band a, int i, Band b, int j, boolean conjugate) {
        double imScale = conjugate ? -scale : scale;
        addProducts(re[channel], scale, a.re[i], b.re[j]);
        addProducts(re[channel], -imScale, a.im[i], b.im[j]);
        addProducts(im[channel], imScale, a.re[i], b.im[j]);
        addProducts(im[channel], scale, a.im[i], b.re[j]);
    }

    /** Adds to each frame's sum the real part of a channel times the conjugate of one of {@code other}. */
    public void addInnerProducts(int channel, Band other, int otherChannel, double[] sums) {
        addProducts(sums, 1, re[channel], other.re[otherChannel]);
        addProducts(sums, 1, im[channel], other.im[otherChannel]);
    }

    /** Multiplies each frame of a channel by {@code scale} times its own factor. */
    public void multiply(int channel, double scale, double[] factors) {
        double[] real = re[channel], imaginary = im[channel];
        for (int t = 0; t < real.length; t++) {
            double factor = scale * factors[t];
            real[t] *= factor;
            imaginary[t] *= factor;
        }
    }

    private static void addProducts(double[] sums, double scale, double[] a, double[] b) {
        for (int t = 0; t < sums.length; t++) {
            sums[t] += scale * a[t] * b[t];
        }
    }
}
