package io.sunder.dsp;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Changes the sample rate by any ratio, with no delay. The kernel is a Kaiser-windowed sinc, evaluated exactly at each
 * phase; its stop band is about 100 dB down. Signals are zero outside their ends.
 */
public final class Resampler {
    /** The half-length of a fractional delay, which is flat to 90% of the Nyquist frequency. */
    public static final int DELAY_RINGING = 32;

    private static final double KAISER_BETA = 10;

    /** Ringing beyond a filter's ends is dropped while it holds less than this share of the filter's energy. */
    private static final double NEGLIGIBLE_ENERGY = 1e-6;

    /** How far past the Nyquist frequency, as a multiple of it, common interpolators leave a mirror image. */
    private static final double MIRROR_END = 1.25;

    private final int up;
    private final int down;
    /** The cut-off as a share of the input's Nyquist frequency. */
    private final double cutoff;
    /** The kernel's half-length in input samples. */
    private final int reach;

    private final double gain;

    private Resampler(int from, int to, int halfLength, double bandwidth, double gain) {
        int common = BigInteger.valueOf(from).gcd(BigInteger.valueOf(to)).intValue();
        double shrink = Math.min(1, (double) to / from);
        this.up = to / common;
        this.down = from / common;
        this.cutoff = bandwidth * shrink;
        this.reach = (int) Math.ceil(halfLength / shrink);
        this.gain = gain;
    }

    /**
     * Returns a sound at another rate, at the same level and as long, rounded up. It is flat to 90% of the lower Nyquist
     * frequency, and nothing above that Nyquist frequency comes through.
     */
    public static Audio resample(Audio sound, int rate) {
        if (sound.sampleRate() == rate) {
            return sound;
        }
        Resampler resampler = new Resampler(sound.sampleRate(), rate, 64, 0.95, 1);
        return Audio.of(rate, resampler.apply(sound.channels(), 0, 0, resampler.lengthOf(sound.length())));
    }

    /** Does as {@link #resample(Audio, int)}, but flat to 97.5% of the lower Nyquist frequency and with some aliasing. */
    public static Audio resampleWholeBand(Audio sound, int rate) {
        if (sound.sampleRate() == rate) {
            return sound;
        }
        Resampler resampler = new Resampler(sound.sampleRate(), rate, 128, 1, 1);
        return Audio.of(rate, resampler.apply(sound.channels(), 0, 0, resampler.lengthOf(sound.length())));
    }

    /**
     * Returns filters with the same frequency response at another rate. A mixture has sound right up to its Nyquist
     * frequency, so the kernel is longer and has its edge there, 1.3% to either side. Ringing that would fall before
     * the first tap is kept by a longer {@link Filters#lead()}.
     */
    public static Filters resample(Filters filters, int rate) {
        if (filters.sampleRate() == rate) {
            return filters;
        }
        double bandwidth = wereUpsampledFrom(rate, filters) ? MIRROR_END : 1;
        // A response is a sum over taps, so fewer taps must each weigh more.
        Resampler resampler =
                new Resampler(filters.sampleRate(), rate, 256, bandwidth, (double) filters.sampleRate() / rate);
        int margin = resampler.lengthOf(resampler.reach);
        int lead = resampler.lengthOf(filters.lead()) + margin;
        int length = lead + resampler.lengthOf(filters.length() - filters.lead()) + margin;
        int spareBefore = margin;
        int spareAfter = margin;
        float[][][] taps = new float[filters.sourceCount()][][]; // [source][microphone][tap]
        for (int n = 0; n < taps.length; n++) {
            taps[n] = resampler.apply(filters.response(n).channels(), filters.lead(), lead, length);
            for (float[] response : taps[n]) {
                spareBefore = negligibleTaps(response, 0, 1, spareBefore);
                spareAfter = negligibleTaps(response, length - 1, -1, spareAfter);
            }
        }
        List<Audio> responses = new ArrayList<>();
        for (float[][] source : taps) {
            for (int m = 0; m < source.length; m++) {
                source[m] = Arrays.copyOfRange(source[m], spareBefore, length - spareAfter);
            }
            responses.add(Audio.of(rate, source));
        }
        return Filters.of(filters.names(), responses).withLead(lead - spareBefore);
    }

    /**
     * Returns {@code length} samples of a signal that comes {@code delay} samples later. Whole delays are exact; others
     * ring for {@link #DELAY_RINGING} samples to either side.
     */
    public static float[] delay(float[] signal, double delay, int length) {
        int whole = (int) Math.ceil(delay);
        float[] out = new float[length];
        if (whole == delay) {
            for (int i = Math.max(0, whole); i < Math.min(length, signal.length + whole); i++) {
                out[i] = signal[i - whole];
            }
            return out;
        }
        double[] kernel = new double[2 * DELAY_RINGING];
        new Resampler(1, 1, DELAY_RINGING, 1, 1).fillKernel(kernel, whole - delay);
        for (int i = 0; i < length; i++) {
            out[i] = (float) dot(kernel, signal, i - whole - DELAY_RINGING + 1);
        }
        return out;
    }

    /** Returns signals of the same length that pass {@code speed} times as fast, near 1, about the sample {@code origin}. */
    public static float[][] hasten(float[][] signals, double speed, int origin) {
        Resampler interpolator = new Resampler(1, 1, DELAY_RINGING, 1, 1);
        double[] kernel = new double[2 * DELAY_RINGING];
        float[][] out = new float[signals.length][signals[0].length];
        for (int i = 0; i < out[0].length; i++) {
            double at = origin + (i - origin) * speed;
            int whole = (int) Math.floor(at);
            if (i == 0 || speed != 1) {
                interpolator.fillKernel(kernel, at - whole);
            }
            for (int m = 0; m < out.length; m++) {
                out[m][i] = (float) dot(kernel, signals[m], whole - DELAY_RINGING + 1);
            }
        }
        return out;
    }

    /**
     * An interpolator moves part of the top of the band into a mirror image just above it. No room falls by 20 dB right
     * there, so such a fall marks an image, and letting it fold back restores what was moved.
     */
    private static boolean wereUpsampledFrom(int rate, Filters filters) {
        double nyquist = 0.5 * rate;
        return filters.sampleRate() > MIRROR_END * rate
                && power(filters, 1.1 * nyquist, MIRROR_END * nyquist)
                        < 0.01 * power(filters, 0.75 * nyquist, 0.9 * nyquist);
    }

    /** Sums the responses' power at 32 frequencies of a band, by Goertzel's recursion. */
    private static double power(Filters filters, double low, double high) {
        double sum = 0;
        for (int k = 0; k < 32; k++) {
            double twiceCosine = 2 * Math.cos(2 * Math.PI * (low + (high - low) * k / 31) / filters.sampleRate());
            for (int n = 0; n < filters.sourceCount(); n++) {
                for (float[] taps : filters.response(n).channels()) {
                    double last = 0;
                    double before = 0;
                    for (float tap : taps) {
                        double next = tap + twiceCosine * last - before;
                        before = last;
                        last = next;
                    }
                    sum += last * last + before * before - twiceCosine * last * before;
                }
            }
        }
        return sum;
    }

    private static int negligibleTaps(float[] response, int first, int step, int most) {
        double allowance = 0;
        for (float tap : response) {
            allowance += NEGLIGIBLE_ENERGY * tap * tap;
        }
        for (int count = 0; count < most; count++) {
            double tap = response[first + step * count];
            allowance -= tap * tap;
            if (allowance < 0) {
                return count;
            }
        }
        return most;
    }

    private int lengthOf(int inputLength) {
        return Math.toIntExact(((long) inputLength * up + down - 1) / down);
    }

    /** Returns [channel][length], such that output {@code outputOrigin} falls on input {@code inputOrigin}. */
    private float[][] apply(float[][] channels, int inputOrigin, int outputOrigin, int length) {
        float[][] out = new float[channels.length][length];
        double[] kernel = new double[2 * reach];
        // Outputs that are `up` apart share their kernel, so each is computed once and no table is kept.
        for (int phase = 0; phase < Math.min(up, length); phase++) {
            long time = (long) (phase - outputOrigin) * down;
            fillKernel(kernel, (double) Math.floorMod(time, up) / up);
            for (int c = 0; c < channels.length; c++) {
                long first = inputOrigin + Math.floorDiv(time, up) - reach + 1;
                for (long j = phase; j < length; j += up, first += down) {
                    out[c][(int) j] = (float) dot(kernel, channels[c], (int) first);
                }
            }
        }
        return out;
    }

    private void fillKernel(double[] kernel, double fraction) {
        Arrays.setAll(kernel, k -> gain * tap(k - reach + 1 - fraction, reach, cutoff, KAISER_BETA));
    }

    /** Returns a Kaiser-windowed sinc about tap {@code centre}, with its cut-off as a share of the Nyquist frequency. */
    public static float[] lowPass(int taps, double centre, double cutoff, double beta) {
        float[] kernel = new float[taps];
        for (int k = 0; k < taps; k++) {
            kernel[k] = (float) tap(k - centre, taps / 2, cutoff, beta);
        }
        return kernel;
    }

    private static double tap(double offset, int reach, double cutoff, double beta) {
        double angle = Math.PI * cutoff * offset, edge = offset / reach;
        double window = besselI0(beta * Math.sqrt(Math.max(0, 1 - edge * edge))) / besselI0(beta);
        return cutoff * window * (angle == 0 ? 1 : Math.sin(angle) / angle);
    }

    /** Four sums run at once, since one would wait on each addition. */
    private static double dot(double[] kernel, float[] signal, int first) {
        int k = Math.max(0, -first);
        int end = Math.min(kernel.length, signal.length - first);
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (; k + 3 < end; k += 4) {
            a += kernel[k] * signal[first + k];
            b += kernel[k + 1] * signal[first + k + 1];
            c += kernel[k + 2] * signal[first + k + 2];
            d += kernel[k + 3] * signal[first + k + 3];
        }
        for (; k < end; k++) {
            a += kernel[k] * signal[first + k];
        }
        return a + b + c + d;
    }

    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
