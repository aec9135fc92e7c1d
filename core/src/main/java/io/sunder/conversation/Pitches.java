package io.sunder.conversation;

import io.sunder.linalg.Rows;

/** Histograms of a voice's pitch, from the autocorrelation of a compressed spectrum. */
final class Pitches {
    static final int CLASSES = 40;

    private static final double LOWEST_HZ = 65;
    /** The step of the logarithm of the pitches that are tried, of which this many make a class. */
    private static final double STEP = 0.011;

    private static final int PER_CLASS = 4;
    /** A frame counts for the classes within about this many of its own. */
    private static final double SPREAD = 2;

    /** [pitch][bin]. */
    private final float[][] combs;

    Pitches(BandStft framing) {
        combs = new float[CLASSES * PER_CLASS][framing.bins()];
        for (int p = 0; p < combs.length; p++) {
            double period = framing.rate() / (LOWEST_HZ * Math.exp(p * STEP));
            for (int bin = framing.bin(LOWEST_HZ); bin < framing.bins(); bin++) {
                combs[p][bin] = (float)
                        Math.cos(2 * Math.PI * bin * period / framing.stft().size());
            }
        }
    }

    /** Adds a frame's pitch to a histogram, by how clear it is; {@code row} is scratch space. */
    void add(float[] histogram, float[] powers, float[] row) {
        for (int bin = 0; bin < row.length; bin++) {
            row[bin] = (float) Math.sqrt(Math.sqrt(powers[bin]));
        }
        int best = 0;
        double most = 0;
        for (int p = 0; p < combs.length; p++) {
            double fit = Rows.dot(combs[p], row);
            best = fit > most ? p : best;
            most = Math.max(most, fit);
        }
        double weight = Math.pow(most / (Rows.sum(row) + Float.MIN_NORMAL), 2);
        for (int c = 0; c < CLASSES; c++) {
            histogram[c] += (float) (weight * Math.exp(-Math.pow((c - (double) best / PER_CLASS) / SPREAD, 2) / 2));
        }
    }

    /** Returns the cosine between two histograms. */
    static double likeness(float[] a, float[] b) {
        return Rows.dot(a, b) / Math.sqrt(Rows.dot(a, a) * Rows.dot(b, b) + Float.MIN_NORMAL);
    }
}
