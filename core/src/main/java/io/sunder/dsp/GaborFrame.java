package io.sunder.dsp;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.kernel.Complexes;
import io.sunder.kernel.FrameFft;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import java.util.Arrays;

/**
 * A Parseval Gabor frame on a circular signal in {@link Lanes}: synthesis is the adjoint of analysis and inverts it.
 *
 * <p>Coefficients lie at {@code (step * bins() + row) * LANES + lane}. That is frame {@code lane * steps() + step} in
 * time, so the frame after a lane's last step is the next lane's first, and bin {@code fft().bin(row)} in frequency.
 * Signals need a margin of {@link #margin()} rows, which both directions overwrite. Safe for many threads.
 */
public final class GaborFrame {
    private final Kernel kernel = Kernel.get();
    private final Lanes lanes;
    private final int size;
    private final int hop;
    private final FrameFft fft;
    private final float[] ones;

    /** Plans frames of an even {@code size} 2^a 3^b; {@code hop} must divide it and the lanes' rows. */
    public GaborFrame(Lanes lanes, Window shape, int size, int hop) {
        if (lanes.rows() % hop != 0) {
            throw new IllegalArgumentException("A hop of " + hop + " does not divide " + lanes);
        }
        this.lanes = lanes;
        this.size = size;
        this.hop = hop;
        fft = new FrameFft(kernel, shape.tight(size, hop, 2.0 / size));
        ones = new float[size / 2];
        Arrays.fill(ones, 1);
    }

    /** Returns the size 2^a or 3 2^a, at least 16, that is nearest to a duration. */
    public static int sizeNear(double milliseconds, int sampleRate) {
        double samples = Math.max(16, milliseconds * sampleRate / 1000);
        int power = Integer.highestOneBit((int) samples);
        double ratio = samples / power;
        return ratio * ratio < 1.5 ? power : ratio * ratio < 3 ? power / 2 * 3 : 2 * power;
    }

    public Lanes lanes() {
        return lanes;
    }

    public FrameFft fft() {
        return fft;
    }

    public int size() {
        return size;
    }

    public int hop() {
        return hop;
    }

    public int margin() {
        return size - hop;
    }

    public int bins() {
        return size / 2;
    }

    /** Returns the number of frames in each lane. */
    public int steps() {
        return lanes.rows() / hop;
    }

    public int coefficientCount() {
        return steps() * bins() * LANES;
    }

    /** Adds the signal's coefficients to {@code re} and {@code im}; {@code scratch} holds at least one step. */
    public void addAnalysis(float[] signal, float[] re, float[] im, Complexes scratch) {
        lanes.extend(signal, margin());
        for (int step = 0; step < steps(); step++) {
            fft.analyse(signal, step * hop * LANES, scratch.re(), scratch.im(), 0);
            kernel.addWeighed(scratch.re(), 0, ones, 0, bins(), re, step * bins() * LANES);
            kernel.addWeighed(scratch.im(), 0, ones, 0, bins(), im, step * bins() * LANES);
        }
    }

    /** Overwrites the signal; {@code scratch} holds at least one step. */
    public void synthesise(float[] re, float[] im, float[] signal, Complexes scratch) {
        int count = bins() * LANES;
        Arrays.fill(signal, 0);
        for (int step = 0; step < steps(); step++) {
            System.arraycopy(re, step * count, scratch.re(), 0, count);
            System.arraycopy(im, step * count, scratch.im(), 0, count);
            fft.addSynthesis(scratch.re(), scratch.im(), 0, signal, step * hop * LANES);
        }
        lanes.fold(signal, margin());
    }
}
