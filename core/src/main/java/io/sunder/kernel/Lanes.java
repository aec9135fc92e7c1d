package io.sunder.kernel;

import static io.sunder.kernel.Kernel.LANES;

import java.util.Arrays;

/**
 * A long circular signal cut into one stretch per lane: sample {@code lane * rows + row} is at index {@code row * LANES
 * + lane}. Frames at the same row of all stretches then form a batch as they lie, and {@link LongFft} takes this layout
 * too, so an iteration never gathers or transposes. Arrays may go on past the last row with a <em>margin</em>, in which
 * each lane continues into the next.
 */
public record Lanes(int rows) {
    /** Returns the shortest layout of at least {@code samples} whose rows divide by {@code hop}, a size 2^a 3^b. */
    public static Lanes holding(int samples, int hop) {
        int step = hop;
        while (step % 4 != 0) {
            step *= 2;
        }
        return new Lanes(BatchFft.sizeFrom((samples + LANES - 1) / LANES, step));
    }

    /** Returns the hop that divides the rows and is nearest to {@code wanted}, by ratio. */
    public int hopNear(double wanted) {
        int best = 1;
        for (int threes = 1; rows % threes == 0; threes *= 3) {
            for (int hop = threes; rows % hop == 0; hop *= 2) {
                best = Math.abs(Math.log(hop / wanted)) < Math.abs(Math.log(best / wanted)) ? hop : best;
            }
        }
        return best;
    }

    /** Returns the number of samples. */
    public int length() {
        return rows * LANES;
    }

    /** Returns a silent signal with {@code margin} rows to spare. */
    public float[] newSignal(int margin) {
        return new float[(rows + margin) * LANES];
    }

    /** Makes {@code signal} silent but for {@code samples}, which start at sample {@code start}. */
    public void set(float[] signal, int start, float[] samples) {
        Arrays.fill(signal, 0);
        for (int done = 0; done < samples.length; ) {
            int count = Math.min(samples.length - done, rows - (start + done) % rows);
            for (int i = 0, at = index(start + done); i < count; i++, at += LANES) {
                signal[at] = samples[done + i];
            }
            done += count;
        }
    }

    /** Returns {@code length} samples from sample {@code start} on. */
    public float[] get(float[] signal, int start, int length) {
        float[] samples = new float[length];
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, rows - (start + done) % rows);
            for (int i = 0, at = index(start + done); i < count; i++, at += LANES) {
                samples[done + i] = signal[at];
            }
            done += count;
        }
        return samples;
    }

    /** Copies the samples from {@code start} up to {@code end} between two signals. */
    public void copy(float[] from, float[] to, int start, int end) {
        while (start < end) {
            int count = Math.min(end - start, rows - start % rows);
            for (int i = 0, at = index(start); i < count; i++, at += LANES) {
                to[at] = from[at];
            }
            start += count;
        }
    }

    /** Returns where a sample lies in a signal's array. */
    public int index(int sample) {
        return sample % rows * LANES + sample / rows;
    }

    /** Fills {@code margin} rows after the last. */
    public void extend(float[] signal, int margin) {
        int length = length();
        for (int at = 0; at < margin * LANES; at += LANES) {
            System.arraycopy(signal, at + 1, signal, length + at, LANES - 1);
            signal[length + at + LANES - 1] = signal[at];
        }
    }

    /** The adjoint of {@link #extend}: adds the margin to the samples that it stands for. */
    public void fold(float[] signal, int margin) {
        int length = length();
        for (int at = (margin - 1) * LANES; at >= 0; at -= LANES) {
            signal[at] += signal[length + at + LANES - 1];
            for (int lane = 1; lane < LANES; lane++) {
                signal[at + lane] += signal[length + at + lane - 1];
            }
        }
    }
}
