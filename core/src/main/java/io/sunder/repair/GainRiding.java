package io.sunder.repair;

import io.sunder.dsp.Spectrogram;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Finds a channel whose gain a device keeps changing, as a compressor, a gate or a noise suppressor does. No filter can
 * explain it. The microphones of one array rise and fall together, so it shows as the only one among them that does not.
 * A microphone that stands elsewhere does not either, so it must also hear what they hear, as closely as they do.
 */
final class GainRiding {
    /** Levels are taken over this many of the half-overlapping frames: about 0.1 s. */
    private static final int POOLED = 3;

    private static final int LEAST_FRAMES = 16;
    /** Its level strays from the others' by this many dB, and by this many times what theirs do. */
    private static final double STRAY = 1.2, RATIO = 2.5;
    /** It correlates with them by at least this share of what they do with each other. */
    private static final double NEAR = 0.6;

    private GainRiding() {}

    /** Returns such a channel among three or more, whose delays are given in seconds. */
    static OptionalInt find(Probes probes, double[] delays) {
        List<double[]> frames = delays.length < 3 ? List.of() : loudFrames(probes, delays);
        if (frames.size() < LEAST_FRAMES) {
            return OptionalInt.empty();
        }
        return IntStream.range(0, delays.length)
                .filter(m -> rides(m, frames, probes))
                .findFirst();
    }

    private static boolean rides(int m, List<double[]> frames, Probes probes) {
        int[] others = IntStream.range(0, frames.get(0).length)
                .filter(other -> other != m)
                .toArray();
        double theirs = Arrays.stream(others)
                .mapToDouble(other -> stray(frames, other, others[0]))
                .max()
                .orElse(0);
        double own = Arrays.stream(others)
                .mapToDouble(other -> stray(frames, other, m))
                .min()
                .orElse(0);
        return own > Math.max(STRAY, RATIO * theirs)
                && Arrays.stream(others)
                        .anyMatch(other -> probes.likeness(m, other) > NEAR * probes.likeness(others[0], others[1]));
    }

    /** Returns the standard deviation of the difference of two channels' levels. */
    private static double stray(List<double[]> frames, int a, int b) {
        double mean = frames.stream()
                .mapToDouble(levels -> levels[a] - levels[b])
                .average()
                .orElse(0);
        return Math.sqrt(frames.stream()
                .mapToDouble(levels -> Math.pow(levels[a] - levels[b] - mean, 2))
                .average()
                .orElse(0));
    }

    /** Returns each channel's level in dB, in the louder two thirds of the frames: the rest show each channel's own noise. */
    private static List<double[]> loudFrames(Probes probes, double[] delays) {
        double earliest = Arrays.stream(delays).min().orElse(0);
        int[] lags = Arrays.stream(delays)
                .mapToInt(delay -> (int) ((delay - earliest) * probes.rate))
                .toArray();
        int latest = Arrays.stream(lags).max().orElse(0);
        List<double[]> frames = new ArrayList<>();
        for (float[][] segment : probes.segments) {
            Spectrogram[] points = new Spectrogram[lags.length];
            int length = Math.max(0, segment[0].length - latest);
            Arrays.setAll(points, m -> Gcc.FRAMES.analyse(Arrays.copyOfRange(segment[m], lags[m], lags[m] + length)));
            for (int t = 1; t + POOLED < length / Gcc.FRAMES.hop(); t += POOLED) {
                int first = t;
                frames.add(Arrays.stream(points)
                        .mapToDouble(own -> level(own, first))
                        .toArray());
            }
        }
        frames.sort(Comparator.comparingDouble(levels -> -Arrays.stream(levels).sum()));
        return frames.subList(0, 2 * frames.size() / 3);
    }

    /** A mean of decibels over frequency evens out the room's peaks, which differ between any two microphones. */
    private static double level(Spectrogram points, int first) {
        float[] power = new float[Gcc.FRAMES.bins()];
        for (int t = first; t < first + POOLED; t++) {
            Rows.addDot(power, points.re()[t], points.re()[t], points.im()[t], points.im()[t]);
        }
        return IntStream.range((int) (Gcc.LOW * power.length), (int) (Gcc.HIGH * power.length))
                .mapToDouble(bin -> 10 * Math.log10(power[bin] + 1e-40))
                .average()
                .orElse(0);
    }
}
