package io.sunder.estimate.sweep;

import io.sunder.audio.Audio;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A step in the delay of a played signal, as when a player or a recorder loses or repeats a buffer. A fit does not show
 * it in a sweep, where it only moves the treble against the bass, so the first arrival of each short segment is timed.
 *
 * @param time about where in the played signal it lies, in seconds
 * @param size the seconds by which sound comes later after it
 */
record DelayJump(double time, double size) {
    private static final int SEGMENTS = 48;
    private static final double LEAST_SEGMENT_SECONDS = 0.1;
    private static final double REACH_SECONDS = 0.6;
    private static final int MOST_MICROPHONES = 4;

    /** An arrival starts where its power passes this share of the peak; if noise is high, at most the second share. */
    private static final double ONSET = 0.03;

    private static final double HIGHEST_ONSET = 0.2;
    private static final double ABOVE_NOISE = 25;

    /** The share of its level that a steady signal keeps from one moment to the next. */
    private static final double STEADY = 0.7;

    /** A pulse that is wider than this share of the reach times nothing. */
    private static final double MOST_WIDTH = 0.2;

    /** So many segments on each side must agree, which leaves out the gradual delays of loudspeakers and clocks. */
    private static final int WITNESSES = 3;

    private static final double LEAST_SECONDS = 0.001;

    /** A segment's middle, and the earliest and the latest that its direct sound can have come; all in samples. */
    private record Arrival(int time, double earliest, double latest) {}

    /** Takes the sample of {@code recording} at which {@code played} starts to arrive. */
    static Optional<DelayJump> find(Audio recording, float[] played, int delay) {
        int rate = recording.sampleRate();
        List<Arrival> arrivals = isSteady(played, rate) ? arrivals(recording, played, delay) : List.of();
        List<DelayJump> jumps = new ArrayList<>();
        // The segment in the middle is left out, since it may hold both delays.
        for (int middle = WITNESSES; middle + WITNESSES - 1 < arrivals.size(); middle++) {
            List<Arrival> first = arrivals.subList(middle - WITNESSES, middle);
            List<Arrival> second = arrivals.subList(middle + 1, Math.min(arrivals.size(), middle + 1 + WITNESSES));
            Arrival before = hull(first);
            Arrival after = hull(second);
            double gap = Math.max(after.earliest - before.latest, before.earliest - after.latest);
            if (gap > LEAST_SECONDS * rate && agree(first, rate) && agree(second, rate)) {
                double size = (after.earliest + after.latest - before.earliest - before.latest) / 2;
                jumps.add(new DelayJump((double) arrivals.get(middle).time / rate, size / rate));
            }
        }
        return jumps.isEmpty() ? Optional.empty() : Optional.of(jumps.get(jumps.size() / 2));
    }

    /** Sweeps and noise are. In speech and music the room makes other notes look like early arrivals of this one. */
    private static boolean isSteady(float[] played, int rate) {
        int block = (int) (LEAST_SEGMENT_SECONDS * rate);
        double[] energies = new double[played.length / block];
        Arrays.setAll(energies, n -> Energy.of(excerpt(played, n * block, block)));
        double faint = 1e-3 * Arrays.stream(energies).average().orElse(0);
        int sounding = 0;
        int steady = 0;
        for (int n = 1; n < energies.length; n++) {
            double higher = Math.max(energies[n - 1], energies[n]);
            sounding += higher > faint ? 1 : 0;
            steady += higher > faint && Math.min(energies[n - 1], energies[n]) > STEADY * higher ? 1 : 0;
        }
        return steady > 0.8 * sounding;
    }

    /** Returns whether one delay suits them all. */
    private static boolean agree(List<Arrival> arrivals, int rate) {
        return arrivals.stream().mapToDouble(Arrival::earliest).max().orElseThrow()
                < arrivals.stream().mapToDouble(Arrival::latest).min().orElseThrow() + 2 * LEAST_SECONDS * rate;
    }

    private static Arrival hull(List<Arrival> arrivals) {
        return new Arrival(
                0,
                arrivals.stream().mapToDouble(Arrival::earliest).min().orElseThrow(),
                arrivals.stream().mapToDouble(Arrival::latest).max().orElseThrow());
    }

    private static List<Arrival> arrivals(Audio recording, float[] played, int delay) {
        int rate = recording.sampleRate();
        int length = (int) Math.max(LEAST_SEGMENT_SECONDS * rate, 2.0 * played.length / SEGMENTS);
        int reach = (int) (REACH_SECONDS * rate);
        DoubleFft fft = DoubleFft.holding(length + 2 * reach);
        double faint = 1e-3 * Energy.of(played) * length / played.length;
        List<Arrival> arrivals = new ArrayList<>();
        for (int start = 0; start + length <= played.length; start += length / 2) {
            float[] segment = new float[length];
            for (int t = 0; t < length; t++) {
                segment[t] = (float) (played[start + t] * Math.pow(Math.sin(Math.PI * t / length), 2));
            }
            if (Energy.of(segment) <= faint || delay + start < 0 || delay + start + length > recording.length()) {
                continue;
            }
            Spectrum probe = emphasised(fft.forward(segment));
            double[] power = new double[2 * reach];
            for (int m = 0; m < Math.min(MOST_MICROPHONES, recording.channelCount()); m++) {
                float[] heard = excerpt(recording.channel(m), delay + start - reach, length + 2 * reach);
                addPower(power, fft, probe, fft.forward(heard));
            }
            double[] pulse = new double[2 * reach];
            addPower(pulse, fft, probe, fft.forward(excerpt(played, start - reach, length + 2 * reach)));
            arrival(start + length / 2, power, pulse).ifPresent(arrivals::add);
        }
        return arrivals;
    }

    /** Lifts the treble, which times an arrival best. */
    private static Spectrum emphasised(Spectrum spectrum) {
        int bins = spectrum.re().length;
        for (int bin = 0; bin < bins; bin++) {
            spectrum.scale(bin, 1e-4 + Math.pow((double) bin / bins, 2));
        }
        return spectrum;
    }

    private static float[] excerpt(float[] samples, int start, int count) {
        float[] excerpt = new float[count];
        int from = Math.max(0, start);
        System.arraycopy(samples, from, excerpt, from - start, Math.min(samples.length, start + count) - from);
        return excerpt;
    }

    private static void addPower(double[] power, DoubleFft fft, Spectrum probe, Spectrum heard) {
        double[] correlation = fft.inverse(new Spectrum(fft.bins()).addCorrelation(probe, heard));
        Arrays.setAll(power, lag -> power[lag] + correlation[lag] * correlation[lag]);
    }

    /**
     * The {@code pulse} is what the played signal itself gives. It starts early if the segment's band is narrow, and
     * very early if the segment resembles what went before it; so may each arrival.
     */
    private static Optional<Arrival> arrival(int time, double[] power, double[] pulse) {
        double peak = Arrays.stream(power).max().orElseThrow();
        int block = power.length / 16;
        double[] levels = new double[16];
        Arrays.setAll(
                levels, n -> Arrays.stream(power, n * block, (n + 1) * block).sum() / block);
        Arrays.sort(levels);
        double threshold = Math.max(ONSET * peak, ABOVE_NOISE * levels[3]);
        if (!(threshold < HIGHEST_ONSET * peak)) {
            return Optional.empty();
        }
        int onset = firstAbove(power, threshold);
        int centre = pulse.length / 2;
        int width = centre - firstAbove(pulse, threshold / peak * pulse[centre]);
        return width < MOST_WIDTH * centre ? Optional.of(new Arrival(time, onset, onset + width)) : Optional.empty();
    }

    private static int firstAbove(double[] power, double threshold) {
        int lag = 0;
        while (power[lag] < threshold) {
            lag++;
        }
        return lag;
    }
}
