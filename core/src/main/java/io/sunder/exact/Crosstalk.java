package io.sunder.exact;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.List;

/**
 * What a separated track shows of its own error, as energies that add up over a recording.
 *
 * @param buried the error that a Wiener filter would expect from the residual at the same points
 * @param coherent the size of its cross-spectra with the other tracks, which true sources do not have
 */
public record Crosstalk(double energy, double buried, double coherent) {
    private static final double HIGHEST_HZ = 4000;

    public Crosstalk plus(Crosstalk other) {
        return new Crosstalk(energy + other.energy, buried + other.buried, coherent + other.coherent);
    }

    /** Measures the tracks of one microphone, [source][sample], of which the last is the residual. */
    public static List<Crosstalk> of(float[][] tracks, int sampleRate, Workers workers) {
        double level = Math.sqrt(Rows.dot(tracks, tracks) / tracks[0].length) + Double.MIN_NORMAL;
        float[][] scaled = Arrays.stream(tracks).map(float[]::clone).toArray(float[][]::new);
        Arrays.stream(scaled).forEach(track -> Rows.scale(track, Math.min(1e30, 1 / level)));
        Spectra spectra = Spectra.brief(scaled, sampleRate, HIGHEST_HZ, workers);
        Crosstalk[] found = new Crosstalk[tracks.length - 1];
        workers.forEach(found.length, (n, worker) -> found[n] = of(spectra.frames(), n, level * level));
        return List.of(found);
    }

    private static Crosstalk of(Complexes[][] frames, int source, double scale) {
        int bins = frames[0][0].length(), sources = frames[0].length - 1;
        float[] own = new float[bins], others = new float[bins], noise = new float[bins], row = new float[bins];
        float[] energy = new float[bins], buried = new float[bins];
        Complexes[] products = Complexes.several(sources, bins);
        for (Complexes[] frame : frames) {
            Rows.power(own, frame[source]);
            Rows.power(noise, frame[sources]);
            Rows.clear(others);
            for (int k = 0; k < sources; k++) {
                if (k != source) {
                    Rows.addPower(others, frame[k]);
                    Rows.addConjugateProduct(products[k], frame[k], frame[source]);
                }
            }
            Rows.addScaled(energy, 1, own);
            Rows.combine(row, 1, own, 1, others);
            Rows.addScaled(row, 1, noise);
            Rows.reciprocal(row, row, Spectra.SILENCE);
            Rows.product(row, row, own);
            Rows.addProduct(buried, row, noise);
        }
        double coherent = 0;
        for (Complexes product : products) {
            for (int bin = 0; bin < bins; bin++) {
                coherent += Math.sqrt(Math.pow(product.re()[bin], 2) + Math.pow(product.im()[bin], 2));
            }
        }
        return new Crosstalk(scale * Rows.sum(energy), scale * Rows.sum(buried), scale * coherent);
    }
}
