package io.sunder.dsp;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.kernel.BatchFft;
import io.sunder.kernel.Kernel;
import java.util.Arrays;

/**
 * The short-time Fourier transform in its usual layout, for methods that transform once and then work bin by bin;
 * those that transform in every iteration use {@link GaborFrame}.
 *
 * <p>Frame t starts at sample {@code t * hop - (size - hop)}, and its phase is measured from there. The signal is zero
 * outside. Synthesis inverts analysis, and energy is kept if every bin but DC and Nyquist counts twice, for itself and
 * its mirror image. Safe for many threads.
 */
public final class Stft {
    /** Frames per batch: one in the real and one in the imaginary part of each lane. */
    private static final int BATCH = 2 * LANES;

    private final int size;
    private final int hop;
    private final float[] window;
    private final BatchFft fft;
    private final int[] indexOfBin;

    /** Plans frames of an even {@code size} 2^a 3^b, which {@code hop} divides. */
    public Stft(Window shape, int size, int hop) {
        this.size = size;
        this.hop = hop;
        window = shape.tight(size, hop, 1.0 / size);
        fft = new BatchFft(Kernel.get(), size, 0);
        indexOfBin = new int[size + 1];
        for (int row = 0; row < size; row++) {
            indexOfBin[(int) Math.round(fft.frequency(row) * size)] = row * LANES;
        }
    }

    public int size() {
        return size;
    }

    public int hop() {
        return hop;
    }

    public int bins() {
        return size / 2 + 1;
    }

    /** Returns the number of frames that touch a signal of {@code length} samples. */
    public int frames(int length) {
        return (length + size - 1) / hop;
    }

    /** Returns the window of analysis and synthesis, with all scaling in it: the DFTs on either side are unscaled. */
    public float[] window() {
        return window.clone();
    }

    public Spectrogram analyse(float[] signal) {
        Spectrogram out = new Spectrogram(frames(signal.length), bins());
        analyse(signal, out);
        return out;
    }

    /** Fills as many of each frame's lowest bins as {@code out} has room for; a frame with none costs nothing. */
    public void analyse(float[] signal, Spectrogram out) {
        float[] re = new float[size * LANES], im = new float[size * LANES];
        int[] frames = occupied(out);
        for (int first = 0; first < frames.length; first += BATCH) {
            int count = Math.min(BATCH, frames.length - first);
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            for (int i = 0; i < count; i++) {
                gather(signal, start(frames[first + i]), i % 2 == 0 ? re : im, i / 2);
            }
            fft.forward(re, im, 0);
            for (int i = 0; i < count; i++) {
                int t = frames[first + i];
                if (i % 2 == 0) {
                    untangle(re, im, i / 2, 0.5f, out.re()[t], out.im()[t]);
                } else {
                    untangle(im, re, i / 2, -0.5f, out.re()[t], out.im()[t]);
                }
            }
        }
    }

    /** Takes the bins that a frame lacks, which may be all, for zero. */
    public float[] synthesise(Spectrogram spectrogram, int length) {
        float[] signal = new float[length];
        float[] re = new float[size * LANES], im = new float[size * LANES];
        int[] frames = occupied(spectrogram);
        for (int first = 0; first < frames.length; first += BATCH) {
            int count = Math.min(BATCH, frames.length - first);
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            for (int i = 0; i < count; i++) {
                int t = frames[first + i];
                if (i % 2 == 0) {
                    tangle(spectrogram.re()[t], spectrogram.im()[t], 1, re, im, i / 2);
                } else {
                    tangle(spectrogram.re()[t], spectrogram.im()[t], -1, im, re, i / 2);
                }
            }
            fft.backward(re, im, 0);
            for (int i = 0; i < count; i++) {
                scatter(i % 2 == 0 ? re : im, i / 2, signal, start(frames[first + i]));
            }
        }
        return signal;
    }

    private static int[] occupied(Spectrogram spectrogram) {
        int[] frames = new int[spectrogram.frames()];
        int count = 0;
        for (int t = 0; t < frames.length; t++) {
            if (spectrogram.re()[t].length > 0) {
                frames[count++] = t;
            }
        }
        return Arrays.copyOf(frames, count);
    }

    private int start(int frame) {
        return frame * hop - (size - hop);
    }

    private void gather(float[] signal, int start, float[] rows, int lane) {
        int end = Math.min(size, signal.length - start);
        for (int n = Math.max(0, -start); n < end; n++) {
            rows[n * LANES + lane] = window[n] * signal[start + n];
        }
    }

    private void scatter(float[] rows, int lane, float[] signal, int start) {
        int end = Math.min(size, signal.length - start);
        for (int n = Math.max(0, -start); n < end; n++) {
            signal[start + n] += window[n] * rows[n * LANES + lane];
        }
    }

    /** A real frame's spectrum is the even part of one array and the odd part of the other. */
    private void untangle(float[] even, float[] odd, int lane, float oddScale, float[] outRe, float[] outIm) {
        for (int k = 0; k < outRe.length; k++) {
            int at = indexOfBin[k] + lane, mirror = indexOfBin[size - k] + lane;
            outRe[k] = 0.5f * (even[at] + even[mirror]);
            outIm[k] = oddScale * (odd[at] - odd[mirror]);
        }
    }

    private void tangle(float[] inRe, float[] inIm, float oddScale, float[] even, float[] odd, int lane) {
        even[lane] += inRe[0];
        if (inRe.length > size / 2) {
            even[indexOfBin[size / 2] + lane] += inRe[size / 2];
        }
        for (int k = 1; k < Math.min(inRe.length, size / 2); k++) {
            int at = indexOfBin[k] + lane, mirror = indexOfBin[size - k] + lane;
            even[at] += inRe[k];
            even[mirror] += inRe[k];
            odd[at] += oddScale * inIm[k];
            odd[mirror] -= oddScale * inIm[k];
        }
    }
}
