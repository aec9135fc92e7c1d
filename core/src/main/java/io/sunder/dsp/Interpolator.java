package io.sunder.dsp;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Reads any stretch of a recording at another rate and by another {@link Clock}, through a table of Kaiser-windowed sincs
 * (Smith and Gossett, 1984). A steep band edge needs a long kernel, so that is applied first, by FFT and at twice the rate,
 * and a short one then suffices. The recording is zero outside its ends. Safe for many threads.
 */
public final class Interpolator {
    /** Kernels per sample of the lower rate: taking the nearest errs by -67 dB at the Nyquist frequency. */
    private static final int PHASES = 2048;
    /** The steep kernel's half-length in samples of the lower rate, and its cut-off as a share of that Nyquist frequency. */
    private static final int STEEP_REACH = 32;

    private static final double STEEP_CUTOFF = 0.95;
    private static final double BETA = 7;
    /** A clock is taken as straight over this many samples. */
    private static final int STRAIGHT = 256;

    private final Recording source;
    private final int[] channels;
    private final int rate;
    /** Give the samples and those halfway between them; none if the table alone limits the band. */
    private final float[][] steep;
    /** The table's cut-off, as a share of the Nyquist frequency of what it reads. */
    private final double cutoff;
    /** A table kernel's half-length; even. */
    private final int reach;
    /** Made on first use: a whole ratio of rates needs only one. */
    private final float[][] kernels;

    private Interpolator(Recording source, int[] channels, int rate, boolean faithful) {
        double shrink = Math.min(1, (double) rate / source.sampleRate());
        int half = (int) Math.ceil(STEEP_REACH / shrink);
        this.source = source;
        this.channels = channels;
        this.rate = rate;
        steep = new float[faithful ? 2 : 0][];
        Arrays.setAll(steep, phase -> Resampler.lowPass(2 * half + 1, half - phase / 2.0, STEEP_CUTOFF * shrink, BETA));
        cutoff = faithful ? 1 : 0.85 * shrink;
        reach = faithful ? 4 : 2 * (int) Math.ceil(2 / shrink);
        kernels = new float[(int) Math.ceil(PHASES * shrink / (faithful ? 2 : 1)) + 1][];
    }

    /**
     * Reads all channels, flat to 88% of the lower Nyquist frequency. What lies just below that frequency holds the
     * converter's aliases, which change as a clock drifts. A shift by whole samples is exact.
     */
    public static Interpolator faithful(Recording source, int rate) {
        return new Interpolator(
                source, IntStream.range(0, source.channelCount()).toArray(), rate, true);
    }

    /** Reads some channels well enough to measure delays by. */
    public static Interpolator rough(Recording source, int rate, int... channels) {
        return new Interpolator(source, channels, rate, false);
    }

    public int sourceRate() {
        return source.sampleRate();
    }

    /** Returns the source's duration. */
    public double seconds() {
        return source.seconds();
    }

    /** Returns [channel][sample] from sample {@code start} on, counted at this rate in the reference's time. */
    public synchronized float[][] read(Clock clock, long start, int count) {
        if (isExact(clock)) {
            return padded(start + Math.round(clock.offset(0) * rate), count);
        }
        int margin = reach + (steep.length == 0 ? 0 : steep[0].length / 2), fine = Math.max(1, steep.length);
        long first = (long) Math.floor(position(clock, start)) - margin;
        float[][] in = padded(first, (int) ((long) position(clock, start + count) + margin + 2 - first));
        for (int c = 0; fine > 1 && c < in.length; c++) {
            in[c] = doubled(in[c]);
        }
        float[][] out = new float[in.length][count];
        for (int from = 0; from < count; from += STRAIGHT) {
            double at = position(clock, start + from),
                    step = (position(clock, start + from + STRAIGHT) - at) / STRAIGHT;
            for (int c = 0; c < in.length; c++) {
                interpolate(
                        in[c],
                        (at - first) * fine - (reach - 1),
                        step * fine,
                        out[c],
                        from,
                        Math.min(count, from + STRAIGHT));
            }
        }
        return out;
    }

    private float[] doubled(float[] signal) {
        float[][] phases = Convolution.full(signal, steep);
        float[] doubled = new float[2 * signal.length];
        for (int i = 0, delay = steep[0].length / 2; i < signal.length; i++) {
            doubled[2 * i] = phases[0][i + delay];
            doubled[2 * i + 1] = phases[1][i + delay];
        }
        return doubled;
    }

    private boolean isExact(Clock clock) {
        double shift = clock.offset(0) * rate;
        return rate == source.sampleRate() && clock.range() == 0 && Math.abs(shift - Math.rint(shift)) < 1e-5;
    }

    /** Returns the filter that faithful reading by this clock applies, at this rate, with time zero at its middle tap. */
    public float[] response(Clock clock) {
        double shrink = Math.min(1, (double) source.sampleRate() / rate);
        int half = (int) Math.ceil(STEEP_REACH / shrink);
        return isExact(clock) ? new float[] {1} : Resampler.lowPass(2 * half + 1, half, STEEP_CUTOFF * shrink, BETA);
    }

    private double position(Clock clock, long sample) {
        double time = (double) sample / rate;
        return (time + clock.offset(time)) * source.sampleRate();
    }

    private void interpolate(float[] x, double position, double step, float[] out, int from, int to) {
        int phases = kernels.length - 1, taps = 2 * reach;
        // Fixed point spares each sample two conversions.
        long place = (long) (position * 0x1p32), stride = Math.round(step * 0x1p32);
        for (int i = from; i < to; i++, place += stride) {
            int whole = (int) (place >> 32), phase = (int) (((place & 0xFFFFFFFFL) * phases + (1L << 31)) >> 32);
            float[] kernel = kernels[phase] == null ? kernel(phase) : kernels[phase];
            float first = 0, second = 0, third = 0, fourth = 0;
            for (int k = 0; k < taps; k += 4) {
                first += kernel[k] * x[whole + k];
                second += kernel[k + 1] * x[whole + k + 1];
                third += kernel[k + 2] * x[whole + k + 2];
                fourth += kernel[k + 3] * x[whole + k + 3];
            }
            out[i] = first + second + third + fourth;
        }
    }

    private float[] kernel(int phase) {
        double centre = reach - 1 + phase / (kernels.length - 1.0);
        kernels[phase] = Resampler.lowPass(2 * reach, centre, cutoff, steep.length == 0 ? BETA / 2 : BETA);
        return kernels[phase];
    }

    private float[][] padded(long start, int count) {
        float[][] out = new float[channels.length][count];
        long from = Math.max(0, start), to = Math.min(source.frames(), start + count);
        if (from < to) {
            float[][] heard = fetch(from, (int) (to - from)).channels();
            for (int c = 0; c < out.length; c++) {
                System.arraycopy(heard[channels[c]], 0, out[c], (int) (from - start), (int) (to - from));
            }
        }
        return out;
    }

    /** Threads may share this, though a recording need not bear that. */
    private Audio fetch(long start, int count) {
        synchronized (source) {
            return source.read(start, count);
        }
    }
}
