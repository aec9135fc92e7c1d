package io.sunder.exact;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.kernel.BatchFft;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.linalg.Rows;
import java.util.function.IntFunction;

/**
 * A first estimate of one source, from the points that belong to it.
 *
 * @param taps [microphone][tap]: two-sided filters
 * @param lead the taps before time zero
 * @param signal what they are applied to
 */
@SuppressWarnings("ArrayRecordComponent")
record InitialSource(float[][] taps, int lead, float[] signal) {
    private static final int POWER_STEPS = 3;
    /** Points that a source shares with others would draw its filters towards theirs, so they count for little. */
    private static final int MASK_POWER = 4;

    /**
     * Takes each bin's filter as the principal eigenvector of the masked covariance. Power iteration finds it without
     * forming that matrix, and keeps the phase of the microphone at which the source is loudest.
     *
     * @param masks the source's share of each bin in a frame
     */
    static InitialSource of(Spectra spectra, IntFunction<float[]> masks) {
        int bins = spectra.bins();
        Complexes[] vector = Complexes.several(spectra.microphones(), bins);
        Rows.add(vector[loudest(spectra, masks)].re(), 1);
        Complexes[] signal = Complexes.several(spectra.frameCount(), bins);
        float[] norms = new float[bins];
        for (int step = 0; step < POWER_STEPS; step++) {
            Complexes[] next = Complexes.several(vector.length, bins);
            for (int t = 0; t < signal.length; t++) {
                Rows.inner(signal[t], vector, spectra.frames()[t]);
                for (int k = 0; k < MASK_POWER; k++) {
                    Rows.product(signal[t], signal[t], masks.apply(t));
                }
                for (int m = 0; m < next.length; m++) {
                    Rows.addConjugateProduct(next[m], signal[t], spectra.frames()[t][m]);
                }
            }
            Rows.power(norms, next);
            Rows.reciprocalRoot(norms, norms, Float.MIN_NORMAL);
            for (int m = 0; m < next.length; m++) {
                Rows.product(vector[m], next[m], norms);
            }
        }
        for (int t = 0; t < signal.length; t++) {
            Rows.inner(signal[t], vector, spectra.frames()[t]);
            Rows.product(signal[t], signal[t], masks.apply(t));
        }
        return of(spectra, vector, signal);
    }

    /** Takes the filters as [microphone] and the signal as [frame], each a row of bins. */
    static InitialSource of(Spectra spectra, Complexes[] filters, Complexes[] signal) {
        return new InitialSource(taps(filters), spectra.stft().size() / 2, spectra.synthesise(signal));
    }

    private static int loudest(Spectra spectra, IntFunction<float[]> masks) {
        int loudest = 0;
        double most = 0;
        float[] power = new float[spectra.bins()];
        for (int m = 0; m < spectra.microphones(); m++) {
            float[] sum = new float[power.length];
            for (int t = 0; t < spectra.frameCount(); t++) {
                Rows.power(power, spectra.frames()[t][m]);
                Rows.addProduct(sum, power, masks.apply(t));
            }
            if (Rows.sum(sum) > most) {
                most = Rows.sum(sum);
                loudest = m;
            }
        }
        return loudest;
    }

    private static float[][] taps(Complexes[] responses) {
        int size = 2 * (responses[0].length() - 1);
        BatchFft fft = new BatchFft(Kernel.get(), size, 0);
        float[][] taps = new float[responses.length][size];
        for (int first = 0; first < taps.length; first += LANES) {
            int count = Math.min(LANES, taps.length - first);
            Complexes batch = new Complexes(size * LANES);
            for (int row = 0; row < size; row++) {
                int bin = (int) Math.round(fft.frequency(row) * size);
                float weight = (bin % (size / 2) == 0 ? 1f : 2f) / size;
                for (int lane = 0; lane < count && bin <= size / 2; lane++) {
                    batch.re()[row * LANES + lane] =
                            weight * responses[first + lane].re()[bin];
                    batch.im()[row * LANES + lane] =
                            weight * responses[first + lane].im()[bin];
                }
            }
            fft.backward(batch.re(), batch.im(), 0);
            for (int lane = 0; lane < count; lane++) {
                for (int i = 0; i < size; i++) {
                    taps[first + lane][(i + size / 2) % size] = batch.re()[i * LANES + lane];
                }
            }
        }
        return taps;
    }
}
