package io.sunder.dsp;

import java.util.Arrays;

/**
 * The complex amplitude of one frequency in each segment of a signal.
 *
 * @param cycles the frequency, per sample
 * @param length the samples in a segment
 */
@SuppressWarnings("ArrayRecordComponent")
record SpectralLine(double rate, double cycles, int length, double[] re, double[] im) {
    /** Segments this long have a null at every other harmonic of either mains. */
    static final double SEGMENT_SECONDS = 0.1;

    /** A line's level is followed over this many segments a side, which notches about a third of a hertz out of the rest. */
    private static final int FOLLOWED = 30;

    /** A line is there if its power is this many times that of its estimate's error. */
    private static final double SIGNIFICANT = 20;

    static SpectralLine of(float[] samples, double rate, double hertz) {
        int length = (int) Math.round(SEGMENT_SECONDS * rate);
        double[] re = new double[samples.length / length], im = new double[re.length];
        Phasor phasor = new Phasor(hertz / rate);
        for (int s = 0; s < re.length; s++) {
            double sumRe = 0, sumIm = 0;
            for (int i = s * length; i < (s + 1) * length; i++, phasor.turn()) {
                sumRe += samples[i] * phasor.cos;
                sumIm -= samples[i] * phasor.sin;
            }
            re[s] = sumRe / length;
            im[s] = sumIm / length;
        }
        return new SpectralLine(rate, hertz / rate, length, re, im);
    }

    int segments() {
        return re.length;
    }

    double segmentSeconds() {
        return length / rate;
    }

    /** Returns the power, within some segments, at an offset in cycles per segment. */
    double power(int from, int to, double offset) {
        double sumRe = 0, sumIm = 0;
        Phasor phasor = new Phasor(offset);
        for (int s = from; s < to; s++, phasor.turn()) {
            sumRe += re[s] * phasor.cos + im[s] * phasor.sin;
            sumIm += im[s] * phasor.cos - re[s] * phasor.sin;
        }
        return (sumRe * sumRe + sumIm * sumIm) / Math.pow(to - from, 2);
    }

    /** Fits a steady amplitude to this line as a {@code harmonic} of something with these phases. */
    Fit fit(int harmonic, double[] phases) {
        return new Fit(this, harmonic, phases);
    }

    /** Segments count by the inverse of what else they hold, so the pauses of the sources decide. */
    static final class Fit {
        private static final int REWEIGHTINGS = 4;

        private final SpectralLine line;
        private final int harmonic;
        private final double[] phases;
        private final double[] re;
        private final double[] im;
        private final double[] weights;
        private double meanRe;
        private double meanIm;

        private Fit(SpectralLine line, int harmonic, double[] phases) {
            this.line = line;
            this.harmonic = harmonic;
            this.phases = phases;
            re = new double[phases.length];
            im = new double[re.length];
            weights = new double[re.length];
            for (int s = 0; s < re.length; s++) {
                double cos = Math.cos(harmonic * phases[s]), sin = Math.sin(harmonic * phases[s]);
                re[s] = line.re[s] * cos + line.im[s] * sin;
                im[s] = line.im[s] * cos - line.re[s] * sin;
                weights[s] = line.re[s] == 0 ? 0 : 1;
            }
            for (int round = 0; round < REWEIGHTINGS; round++) {
                meanRe = mean(re, 0, re.length);
                meanIm = mean(im, 0, re.length);
                reweigh();
            }
        }

        private double mean(double[] values, int from, int to) {
            double sum = 0, all = Double.MIN_NORMAL;
            for (int s = Math.max(0, from); s < Math.min(values.length, to); s++) {
                sum += weights[s] * values[s];
                all += weights[s];
            }
            return sum / all;
        }

        private void reweigh() {
            double[] errors = new double[re.length];
            Arrays.setAll(errors, s -> Math.pow(re[s] - meanRe, 2) + Math.pow(im[s] - meanIm, 2));
            double[] sorted = errors.clone();
            Arrays.sort(sorted);
            double floor = 2 * sorted[sorted.length / 4] + 1e-30;
            for (int s = 0; s < re.length; s++) {
                double around = errors[Math.max(0, s - 1)] + errors[s] + errors[Math.min(re.length - 1, s + 1)];
                weights[s] = weights[s] == 0 ? 0 : 1 / (around / 3 + floor);
            }
        }

        private double power() {
            return meanRe * meanRe + meanIm * meanIm;
        }

        /** Adds for each segment the slope and the curvature of the likelihood, along the fundamental's phase. */
        void addPhaseEvidence(float[] pull, float[] stiffness) {
            for (int s = 0; s < re.length; s++) {
                pull[s] += (float) (harmonic * weights[s] * (meanRe * im[s] - meanIm * re[s]));
                stiffness[s] += (float) (harmonic * harmonic * weights[s] * power());
            }
        }

        /** Adds the line's sound, if it is there. */
        void addTo(float[] signal) {
            if (power() * Arrays.stream(weights).sum() < SIGNIFICANT) {
                return;
            }
            double[] levelRe = new double[re.length], levelIm = new double[re.length];
            for (int s = 0; s < re.length; s++) {
                double ownRe = mean(re, s - FOLLOWED, s + FOLLOWED + 1),
                        ownIm = mean(im, s - FOLLOWED, s + FOLLOWED + 1);
                double cos = Math.cos(harmonic * phases[s]), sin = Math.sin(harmonic * phases[s]);
                levelRe[s] = 2 * (ownRe * cos - ownIm * sin);
                levelIm[s] = 2 * (ownRe * sin + ownIm * cos);
            }
            Phasor phasor = new Phasor(line.cycles);
            for (int i = 0; i < signal.length; i++, phasor.turn()) {
                double at = (i + 0.5) / line.length - 0.5;
                int s = Math.max(0, Math.min(re.length - 2, (int) at));
                signal[i] += (float) ((levelRe[s] + (at - s) * (levelRe[s + 1] - levelRe[s])) * phasor.cos
                        - (levelIm[s] + (at - s) * (levelIm[s + 1] - levelIm[s])) * phasor.sin);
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
