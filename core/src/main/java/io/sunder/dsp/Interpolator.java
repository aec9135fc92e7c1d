package io.sunder.dsp;

import io.sunder.audio.Recording;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Reads any stretch of a recording at another rate and by another {@link Clock}, through a table of Kaiser-windowed sincs
 * (Smith and Gossett, 1984). The recording is zero outside its ends. Safe for many threads.
 */
public final class Interpolator {
    /** Kernels per sample of the lower rate: taking the nearest errs by -67 dB at the Nyquist frequency. */
    private static final int PHASES = 2048;

    private final Recording source;
    private final int[] channels;
    private final int rate;
    /** As a share of the source's Nyquist frequency. */
    private final double cutoff;

    private final double beta;
    /** A kernel's half-length in samples of the source; even. */
    private final int reach;
    /** Made on first use: a whole ratio of rates needs only one. */
    private final AtomicReferenceArray<float[]> kernels;

    private Interpolator(Recording source, int[] channels, int rate, int halfLength, double bandwidth, double beta) {
        double shrink = Math.min(1, (double) rate / source.sampleRate());
        this.source = source;
        this.channels = channels;
        this.rate = rate;
        this.beta = beta;
        cutoff = bandwidth * shrink;
        reach = 2 * (int) Math.ceil(halfLength / shrink / 2);
        kernels = new AtomicReferenceArray<>((int) Math.ceil(PHASES * shrink) + 1);
    }

    /**
     * Reads all channels, flat to 80% of the lower Nyquist frequency and with nothing from 92% on. Converters let aliases
     * into that band, which change as a clock drifts and which no filter could explain. A shift by whole samples is exact.
     */
    public static Interpolator faithful(Recording source, int rate) {
        return new Interpolator(
                source, IntStream.range(0, source.channelCount()).toArray(), rate, 32, 0.86, 6);
    }

    /** Reads some channels well enough to measure delays by, at an eighth of the cost. */
    public static Interpolator rough(Recording source, int rate, int... channels) {
        return new Interpolator(source, channels, rate, 4, 0.85, 3.5);
    }

    public int sourceRate() {
        return source.sampleRate();
    }

    /** Returns the source's duration. */
    public double seconds() {
        return source.seconds();
    }

    /** Returns [channel][sample] from sample {@code start} on, counted at this rate in the reference's time. */
    public float[][] read(Clock clock, long start, int count) {
        if (isExact(clock)) {
            return padded(start + Math.round(clock.offset(0) * rate), count);
        }
        long first = (long) Math.floor(position(clock, start)) - reach + 1;
        float[][] in = padded(first, (int) ((long) Math.floor(position(clock, start + count)) + reach + 1 - first));
        float[][] out = new float[in.length][count];
        for (int i = 0; i < count; i++) {
            interpolate(in, position(clock, start + i) - (first + reach - 1), out, i);
        }
        return out;
    }

    private boolean isExact(Clock clock) {
        double shift = clock.offset(0) * rate;
        return rate == source.sampleRate() && clock.range() == 0 && Math.abs(shift - Math.rint(shift)) < 1e-5;
    }

    /** Returns the filter that reading by this clock applies, at this rate, with time zero at its middle tap. */
    public float[] response(Clock clock) {
        double stretch = (double) rate / source.sampleRate();
        int half = (int) Math.round(reach * stretch);
        return isExact(clock) ? new float[] {1} : Resampler.lowPass(2 * half + 1, half, cutoff / stretch, beta);
    }

    private double position(Clock clock, long sample) {
        double time = (double) sample / rate;
        return (time + clock.offset(time)) * source.sampleRate();
    }

    private void interpolate(float[][] in, double position, float[][] out, int i) {
        int whole = (int) position;
        float[] kernel = kernel((int) ((position - whole) * (kernels.length() - 1) + 0.5));
        for (int c = 0; c < in.length; c++) {
            float[] x = in[c];
            float first = 0, second = 0, third = 0, fourth = 0;
            for (int k = 0; k < kernel.length; k += 4) {
                first += kernel[k] * x[whole + k];
                second += kernel[k + 1] * x[whole + k + 1];
                third += kernel[k + 2] * x[whole + k + 2];
                fourth += kernel[k + 3] * x[whole + k + 3];
            }
            out[c][i] = first + second + third + fourth;
        }
    }

    private float[] kernel(int phase) {
        float[] kernel = kernels.get(phase);
        if (kernel == null) {
            kernel = Resampler.lowPass(2 * reach, reach - 1 + phase / (kernels.length() - 1.0), cutoff, beta);
            kernels.set(phase, kernel);
        }
        return kernel;
    }

    private float[][] padded(long start, int count) {
        float[][] out = new float[channels.length][count];
        long from = Math.max(0, start), to = Math.min(source.frames(), start + count);
        if (from < to) {
            float[][] heard = source.read(from, (int) (to - from)).channels();
            for (int c = 0; c < out.length; c++) {
                System.arraycopy(heard[channels[c]], 0, out[c], (int) (from - start), (int) (to - from));
            }
        }
        return out;
    }
}
