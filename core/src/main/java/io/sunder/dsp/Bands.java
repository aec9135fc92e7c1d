package io.sunder.dsp;

import java.util.Arrays;

/** The spectrum in bands of about a third of an octave, and of equal width below 300 Hz. */
public final class Bands {
    private static final double RATIO = 1.26;
    private static final double NARROWEST_HERTZ = 80;

    /** In cycles per sample, from 0 to 1/2. */
    private final double[] edges;

    /** Divides the spectrum of a signal of {@code length} samples, so that each band has enough bins to average. */
    public Bands(int sampleRate, int length) {
        double narrowest = Math.max(NARROWEST_HERTZ / sampleRate, 128.0 / length);
        double[] found = new double[64];
        int count = 0;
        for (double edge = 0; edge < 0.5; ) {
            double width = Math.max(narrowest, edge * (RATIO - 1));
            edge = edge + 1.5 * width > 0.5 ? 0.5 : edge + width;
            found[++count] = edge;
        }
        edges = Arrays.copyOf(found, count + 1);
    }

    public int count() {
        return edges.length - 1;
    }

    /** Returns a band's share of the spectrum. */
    public double share(int band) {
        return 2 * (edges[band + 1] - edges[band]);
    }

    /** Returns the band of a frequency from 0 to 1 cycles per sample; those above 1/2 stand for negative ones. */
    public int of(double frequency) {
        int found = Arrays.binarySearch(edges, Math.min(frequency, 1 - frequency));
        return Math.max(0, Math.min(count() - 1, found >= 0 ? found : -found - 2));
    }

    /** Returns the value at a frequency of the lines that join {@code values} at the bands' centres. */
    public double interpolate(double[] values, double frequency) {
        double folded = Math.min(frequency, 1 - frequency);
        int band = of(folded);
        int other = Math.max(0, Math.min(count() - 1, folded < centre(band) ? band - 1 : band + 1));
        double share = other == band ? 0 : (folded - centre(band)) / (centre(other) - centre(band));
        return values[band] + share * (values[other] - values[band]);
    }

    /** Returns a frequency's band plus the share of the way through it. */
    public double position(double frequency) {
        int band = of(frequency);
        return band + (Math.min(frequency, 1 - frequency) - edges[band]) / (edges[band + 1] - edges[band]);
    }

    /** Returns the frequency at {@code share} of the way through a band. */
    public double frequency(int band, double share) {
        return edges[band] + share * (edges[band + 1] - edges[band]);
    }

    private double centre(int band) {
        return frequency(band, 0.5);
    }
}
