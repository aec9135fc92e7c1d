package io.sunder.method.auto;

import java.util.Arrays;

/**
 * Removes mains hum, which is too narrow for the noise's bands and which the inverse filters would amplify. A line is
 * hum if it lies at a multiple of 50 or 60 Hz, stands far above its surroundings, and is about as strong in every quarter
 * of the block, which few notes are.
 */
final class Hum {
    private static final int[] MAINS = {50, 60};
    private static final int HARMONICS = 12;
    /** How far the mains stray, as a share of their frequency. */
    private static final double DRIFT = 0.003;
    /** Segments this long have a null at every other harmonic of either mains. */
    private static final double SEGMENT_SECONDS = 0.1;

    private static final int FEWEST_SEGMENTS = 20;
    private static final int PARTS = 4;
    /** A line's power over that of its surroundings, per bin of the whole block. */
    private static final double PROMINENCE = 25;
    /** The weakest quarter's power over the strongest's. */
    private static final double STEADINESS = 0.3;
    /** Hum is followed over this many segments a side, which notches about half a hertz out of the sources. */
    private static final int FOLLOWED = 20;

    private static final int LEAST_RATE = 2400;

    private final int sampleRate;
    private final int decimation;
    private final int segment;
    private final int segments;

    private Hum(int sampleRate, int length) {
        this.sampleRate = sampleRate;
        decimation = Math.max(1, sampleRate / LEAST_RATE);
        segment = (int) Math.round(SEGMENT_SECONDS * sampleRate / decimation);
        segments = length / (segment * decimation);
    }

    /** Takes hum out of the mixture in place, and returns the mains' frequency in Hz, or 0 if there is no hum. */
    static int remove(float[][] mixture, int sampleRate) {
        Hum hum = new Hum(sampleRate, mixture[0].length);
        if (hum.segments < FEWEST_SEGMENTS) {
            return 0;
        }
        float[] coarse = hum.decimatedSum(mixture);
        for (int mains : MAINS) {
            double[] lines = new double[HARMONICS];
            int count = 0;
            for (int harmonic = 1; harmonic <= HARMONICS && 2.2 * harmonic * mains < sampleRate; harmonic++) {
                lines[count] = hum.lineNear(coarse, harmonic * mains);
                // One line alone above the second harmonic may well be a drone.
                if (lines[count] > 0) {
                    count++;
                } else if (count == 0 && harmonic == 3) {
                    break;
                }
            }
            if (count > 1 || (count == 1 && lines[0] < 2.5 * mains)) {
                for (float[] channel : mixture) {
                    for (int i = 0; i < count; i++) {
                        hum.subtract(channel, lines[i]);
                    }
                }
                return mains;
            }
        }
        return 0;
    }

    private float[] decimatedSum(float[][] mixture) {
        float[] coarse = new float[segments * segment];
        for (float[] channel : mixture) {
            for (int i = 0; i < coarse.length; i++) {
                for (int j = 0; j < decimation; j++) {
                    coarse[i] += channel[i * decimation + j];
                }
            }
        }
        return coarse;
    }

    /** Returns the frequency of a steady line near {@code nominal} Hz, or 0. */
    private double lineNear(float[] coarse, double nominal) {
        double[][] amplitudes = demodulate(coarse, segment, segments, nominal * decimation / sampleRate);
        double perSegment = (double) segment * decimation / sampleRate, step = 0.125 / segments;
        double best = 0, bestPower = 0;
        for (int i = -(int) (DRIFT * nominal * perSegment / step); i * step <= DRIFT * nominal * perSegment; i++) {
            double power = power(amplitudes, 0, segments, i * step);
            if (power > bestPower) {
                best = i * step;
                bestPower = power;
            }
        }
        double[] around = new double[16];
        for (int i = 0; i < around.length; i++) {
            around[i] = power(amplitudes, 0, segments, best + (i + 1.0) / (around.length + 1));
        }
        Arrays.sort(around);
        double weakest = Double.MAX_VALUE, strongest = 0;
        for (int part = 0; part < PARTS; part++) {
            double power = power(amplitudes, part * segments / PARTS, (part + 1) * segments / PARTS, best);
            weakest = Math.min(weakest, power);
            strongest = Math.max(strongest, power);
        }
        boolean hum = bestPower > PROMINENCE * around[around.length / 2] && weakest > STEADINESS * strongest;
        return hum ? nominal + best / perSegment : 0;
    }

    /** Returns each segment's mean of the samples times exp(-2 pi i frequency n), as real and imaginary parts. */
    private static double[][] demodulate(float[] samples, int length, int count, double frequency) {
        double[][] means = new double[2][count];
        Phasor phasor = new Phasor(frequency);
        for (int s = 0; s < count; s++) {
            for (int i = s * length; i < (s + 1) * length; i++, phasor.turn()) {
                means[0][s] += samples[i] * phasor.cos / length;
                means[1][s] -= samples[i] * phasor.sin / length;
            }
        }
        return means;
    }

    private static double power(double[][] amplitudes, int from, int to, double frequency) {
        double re = 0, im = 0;
        Phasor phasor = new Phasor(frequency);
        for (int s = from; s < to; s++, phasor.turn()) {
            re += amplitudes[0][s] * phasor.cos + amplitudes[1][s] * phasor.sin;
            im += amplitudes[1][s] * phasor.cos - amplitudes[0][s] * phasor.sin;
        }
        return (re * re + im * im) / Math.pow(to - from, 2);
    }

    private void subtract(float[] channel, double hertz) {
        int length = segment * decimation;
        double[][] amplitudes = demodulate(channel, length, segments, hertz / sampleRate);
        Phasor phasor = new Phasor(hertz / sampleRate);
        for (int s = 0; s * length < channel.length; s++) {
            double re = 0, im = 0, weights = 0;
            for (int near = Math.max(0, s - FOLLOWED); near < Math.min(segments, s + FOLLOWED + 1); near++) {
                double weight = 1 + Math.cos(Math.PI * (near - s) / (FOLLOWED + 1));
                re += weight * amplitudes[0][near];
                im += weight * amplitudes[1][near];
                weights += weight;
            }
            for (int i = s * length; i < Math.min(channel.length, (s + 1) * length); i++, phasor.turn()) {
                // Digital silence stays silent, since it marks what was not observed.
                channel[i] -= channel[i] == 0 ? 0 : (float) (2 * (re * phasor.cos - im * phasor.sin) / weights);
            }
        }
    }

    /** Turns by a frequency, in cycles, at each step. */
    private static final class Phasor {
        private final double stepCos;
        private final double stepSin;
        private double cos = 1;
        private double sin;

        Phasor(double frequency) {
            stepCos = Math.cos(2 * Math.PI * frequency);
            stepSin = Math.sin(2 * Math.PI * frequency);
        }

        void turn() {
            double turned = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = turned;
        }
    }
}
