package io.sunder.exact;

import io.sunder.exec.Workers;
import io.sunder.linalg.Assignment;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Gives the lowest bins to the right sources. Waves there are longer than the rig, so a bin may be split well and yet
 * named wrongly. From the top down, each bin takes the order that best fits two cues, which fail in different places
 * (Sawada, Mukai, Araki and Makino, 2004): the sources' direct sound, and how they come and go in the band above.
 */
final class PermutationAlignment {
    private static final double HIGHEST_HZ = 700;
    /** The band above a bin that it is compared with. */
    private static final double REACH_HZ = 700;
    /** Each of a bin's harmonics counts as much as this share of that band. */
    private static final float HARMONIC = 0.15f;

    private static final int HARMONICS = 4;
    /** A point counts half at this share of its bin's mean power. */
    private static final float FAINT = 0.2f;

    private static final double LEAST_TRUST = 0.2;
    /** Direct sounds that differ by less than this differ by less than microphones of one make. */
    private static final float MISMATCH = 0.02f;

    /** [bin][source]: the source that it was before. */
    private final int[][] orders;

    /** A pair has one phase, which a room's modes turn too often, and timing alone spoils more bins than it mends. */
    static boolean suits(Spectra spectra) {
        return spectra.microphones() > 2;
    }

    /** Finds the orders from {@code masks}, [frame][source][bin]. */
    PermutationAlignment(Spectra spectra, float[][][] masks, Workers workers) {
        int reach = spectra.bin(REACH_HZ);
        orders = new int[spectra.bin(Math.min(HIGHEST_HZ, spectra.sampleRate() / 2.0 / (HARMONICS + 1)))][];
        float[][][] activities = activities(spectra, masks, Math.max(HARMONICS * orders.length, orders.length + reach));
        float[][][] directions = directions(spectra, masks, workers);
        double weight = Math.sqrt(spectra.microphones() - 2.0);
        for (int bin = orders.length - 1; bin >= 0; bin--) {
            float[][] own = activities[bin];
            double[][] likeness = timings(activities, bin, reach);
            for (int n = 0; n < own.length; n++) {
                for (int k = 0; k < own.length; k++) {
                    likeness[n][k] += weight * directions[n][k][bin];
                }
            }
            orders[bin] = Assignment.best(likeness);
            activities[bin] = Arrays.stream(orders[bin]).mapToObj(k -> own[k]).toArray(float[][]::new);
        }
    }

    /** Returns the correlation of each source above a bin with each in it, as [above][in it]. */
    private static double[][] timings(float[][][] activities, int bin, int reach) {
        float[][] own = activities[bin], expected = new float[own.length][own[0].length];
        for (int n = 0; n < own.length; n++) {
            for (int above = bin + 1; above < Math.min(activities.length, bin + 1 + reach); above++) {
                Rows.addScaled(expected[n], 1f / reach, activities[above][n]);
            }
            for (int multiple = 2; multiple <= HARMONICS; multiple++) {
                Rows.addScaled(expected[n], HARMONIC, activities[multiple * bin][n]);
            }
        }
        double norm = Math.sqrt(Rows.dot(own, own) * Rows.dot(expected, expected)) + Spectra.SILENCE;
        return Arrays.stream(expected)
                .map(wanted -> Arrays.stream(own)
                        .mapToDouble(found -> Rows.dot(wanted, found) / norm)
                        .toArray())
                .toArray(double[][]::new);
    }

    /**
     * Returns how near each source's direct sound is to each source of a bin, as [direct][of the bin][bin], relative to how
     * far the direct sounds lie apart there.
     */
    private static float[][][] directions(Spectra spectra, float[][][] masks, Workers workers) {
        int sources = masks[0].length, bins = spectra.bins();
        HermitianRows[] found = DirectSound.covariances(spectra, masks, workers), direct = new HermitianRows[sources];
        Arrays.setAll(direct, n -> new HermitianRows(spectra.microphones(), bins));
        workers.forEach(
                sources,
                (n, worker) -> direct[n].addOuter(DirectSound.of(spectra, found[n])
                        .steering(spectra.stft().size(), 1)));
        float[] apart = new float[bins], row = new float[bins];
        float[][][] nearness = new float[sources][sources][bins];
        for (int n = 0; n < sources; n++) {
            for (int k = 0; k < sources; k++) {
                direct[n].traceOfProduct(found[k], nearness[n][k]);
                direct[n].traceOfProduct(direct[k], row);
                Rows.addScaled(apart, -1f / sources, row);
            }
        }
        Rows.add(apart, sources);
        for (int bin = 0; bin < bins; bin++) {
            // Echoes scatter a direction least where all direct sounds are nearly alike, as across a rig of a short
            // span.
            double alike = 1 - apart[bin] / Math.max(1, sources - 1);
            apart[bin] = (float) ((LEAST_TRUST + Math.pow(alike, 4)) / (apart[bin] + MISMATCH));
        }
        Arrays.stream(nearness).flatMap(Arrays::stream).forEach(own -> Rows.product(own, own, apart));
        return nearness;
    }

    /** Returns how much more than its usual share each source has of the points that stand out, as [bin][source][frame]. */
    private static float[][][] activities(Spectra spectra, float[][][] masks, int bins) {
        float[][] powers = spectra.powers();
        float[][][] activities = new float[Math.min(bins, spectra.bins())][masks[0].length][masks.length];
        float[] weights = new float[masks.length];
        for (int bin = 0; bin < activities.length; bin++) {
            for (int t = 0; t < weights.length; t++) {
                weights[t] = powers[t][bin];
            }
            float faint = FAINT * (float) Rows.sum(weights) / weights.length + Spectra.SILENCE;
            for (int t = 0; t < weights.length; t++) {
                weights[t] /= weights[t] + faint;
            }
            for (int n = 0; n < masks[0].length; n++) {
                float[] activity = activities[bin][n];
                for (int t = 0; t < weights.length; t++) {
                    activity[t] = weights[t] * masks[t][n][bin];
                }
                Rows.addScaled(activity, (float) (-Rows.sum(activity) / (Rows.sum(weights) + 1e-9)), weights);
            }
        }
        return activities;
    }

    /** Puts rows, [source][bin], in order. */
    void apply(float[][] rows) {
        float[] before = new float[rows.length];
        for (int bin = 0; bin < orders.length; bin++) {
            for (int n = 0; n < rows.length; n++) {
                before[n] = rows[n][bin];
            }
            for (int n = 0; n < rows.length; n++) {
                rows[n][bin] = before[orders[bin][n]];
            }
        }
    }

    /** Puts {@code masks}, [frame][source][bin], in order. */
    static void align(Spectra spectra, float[][][] masks, Workers workers) {
        Arrays.stream(masks).forEach(new PermutationAlignment(spectra, masks, workers)::apply);
    }
}
