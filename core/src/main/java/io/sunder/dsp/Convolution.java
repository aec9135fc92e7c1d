package io.sunder.dsp;

import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import io.sunder.kernel.LongFft;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** Linear convolution in single precision, by long FFTs and overlap-add. */
public final class Convolution {
    /** Longer transforms leave the cache and gain nothing. */
    private static final int LONGEST_PIECE = 1 << 19;

    private Convolution() {}

    /** Returns all {@code a.length + b.length - 1} samples of the convolution of two signals that are not empty. */
    public static float[] full(float[] a, float[] b) {
        return a.length < b.length ? full(b, new float[][] {a})[0] : full(a, new float[][] {b})[0];
    }

    /** Returns the whole convolution of {@code signal} with each of {@code filters}, which have one length. */
    public static float[][] full(float[] signal, float[][] filters) {
        int taps = filters[0].length;
        int piece = Math.min(signal.length, Math.max(LONGEST_PIECE, taps));
        Kernel kernel = Kernel.get();
        Lanes lanes = Lanes.holding(piece + taps - 1, 1);
        LongFft fft = new LongFft(kernel, lanes);
        Complexes[] responses = new Complexes[filters.length];
        for (int m = 0; m < filters.length; m++) {
            responses[m] = fft.response(filters[m]);
        }
        float[][] out = new float[filters.length][signal.length + taps - 1];
        float[] scratch = lanes.newSignal(0);
        Complexes spectrum = new Complexes(fft.bins()), product = new Complexes(fft.bins());
        for (int start = 0; start < signal.length; start += piece) {
            int count = Math.min(piece, signal.length - start);
            lanes.set(scratch, 0, Arrays.copyOfRange(signal, start, start + count));
            fft.forward(scratch, spectrum);
            for (int m = 0; m < filters.length; m++) {
                product.clear(0, fft.bins());
                kernel.addProduct(product, 1, responses[m], false, spectrum, 0, fft.bins());
                fft.inverse(product, scratch);
                Rows.addAt(out[m], start, lanes.get(scratch, 0, count + taps - 1));
            }
        }
        return out;
    }
}
