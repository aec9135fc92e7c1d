package io.sunder.dsp;

import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Removes mains hum and buzz, whose lines are too narrow for a noise's bands, and which inverse filters would amplify. A
 * channel hums if several multiples of 50 or 60 Hz stand far above their surroundings, and are about as strong in every
 * quarter of the block, which few notes are. All harmonics share the mains' wandering phase, which the low ones show.
 */
public final class Hum {
    private static final int[] MAINS = {50, 60};

    /** Hum shows in so many harmonics, the first of them among the lowest {@link #FIRST_BY}. */
    private static final int SEARCHED = 12;

    private static final int FIRST_BY = 3;
    private static final int MOST_HARMONICS = 80;

    /** How far the mains stray, as a share of their frequency. */
    private static final double DRIFT = 0.003;

    private static final int FEWEST_SEGMENTS = 20;
    private static final int PARTS = 4;

    /** A line's power over that of its surroundings, per bin of the whole block. */
    private static final double PROMINENCE = 25;

    /** The weakest quarter's power over the strongest's. */
    private static final double STEADINESS = 0.3;

    /** The phase is followed over this many segments a side. */
    private static final int PHASE_REACH = 12;

    private static final int LEAST_RATE = 2400;

    private Hum() {}

    /** Takes hum out of the channels that have it, in place, and returns the mains' frequency in Hz, or 0 for none. */
    public static int remove(float[][] mixture, int sampleRate) {
        if (mixture[0].length < FEWEST_SEGMENTS * SpectralLine.SEGMENT_SECONDS * sampleRate) {
            return 0;
        }
        int decimation = Math.max(1, sampleRate / LEAST_RATE);
        for (float[] channel : mixture) {
            float[] coarse = new float[channel.length / decimation];
            for (int i = 0; i < coarse.length * decimation; i++) {
                coarse[i / decimation] += channel[i];
            }
            for (int mains : MAINS) {
                double fundamental = fundamental(coarse, (double) sampleRate / decimation, mains);
                if (fundamental > 0) {
                    double[] phases = phases(harmonics(channel, sampleRate, fundamental));
                    Arrays.stream(mixture)
                            .forEach(own -> subtract(own, harmonics(own, sampleRate, fundamental), phases));
                    return mains;
                }
            }
        }
        return 0;
    }

    /** Returns the mains' exact frequency, or 0. One line alone may well be a note or a test tone. */
    private static double fundamental(float[] coarse, double rate, int mains) {
        double first = 0;
        for (int k = 1; k <= (first > 0 ? SEARCHED : FIRST_BY) && 2.2 * k * mains < rate; k++) {
            double found = steadyLineNear(SpectralLine.of(coarse, rate, k * mains), k * mains) / k;
            if (found > 0 && first > 0) {
                return first;
            }
            first = Math.max(first, found);
        }
        return 0;
    }

    /** Returns the frequency of a steady line near {@code nominal} Hz, or 0. */
    private static double steadyLineNear(SpectralLine line, double nominal) {
        int segments = line.segments();
        double step = 0.125 / segments, reach = DRIFT * nominal * line.segmentSeconds(), best = 0, most = 0;
        for (int i = -(int) (reach / step); i * step <= reach; i++) {
            double power = line.power(0, segments, i * step);
            best = power > most ? i * step : best;
            most = Math.max(most, power);
        }
        double offset = best;
        double[] around = new double[16], parts = new double[PARTS];
        Arrays.setAll(around, i -> line.power(0, segments, offset + (i + 1.0) / (around.length + 1)));
        Arrays.setAll(parts, i -> line.power(i * segments / PARTS, (i + 1) * segments / PARTS, offset));
        Arrays.sort(around);
        Arrays.sort(parts);
        boolean steady = most > PROMINENCE * around[around.length / 2] && parts[0] > STEADINESS * parts[PARTS - 1];
        return steady ? nominal + offset / line.segmentSeconds() : 0;
    }

    private static List<SpectralLine> harmonics(float[] channel, int rate, double fundamental) {
        List<SpectralLine> lines = new ArrayList<>();
        for (int k = 1; k <= MOST_HARMONICS && 2.1 * k * fundamental < rate; k++) {
            lines.add(SpectralLine.of(channel, rate, k * fundamental));
        }
        return lines;
    }

    /** Returns the fundamental's phase in each segment. Each round makes it exact enough for twice as many harmonics. */
    private static double[] phases(List<SpectralLine> lines) {
        int segments = lines.get(0).segments();
        double[] phases = new double[segments];
        float[] row = new float[segments];
        for (int used = FIRST_BY; used < 4 * lines.size(); used *= 2) {
            float[] pull = new float[segments], stiffness = new float[segments];
            for (int k = 1; k <= Math.min(used, lines.size()); k++) {
                lines.get(k - 1).fit(k, phases).addPhaseEvidence(pull, stiffness);
            }
            for (float[] sums : List.of(pull, stiffness)) {
                Rows.boxSum(row, sums, PHASE_REACH / 2);
                Rows.boxSum(sums, row, PHASE_REACH / 2);
            }
            Arrays.setAll(phases, s -> phases[s] + pull[s] / (Math.abs(stiffness[s]) + 1));
        }
        return phases;
    }

    private static void subtract(float[] channel, List<SpectralLine> lines, double[] phases) {
        float[] hum = new float[channel.length];
        for (int k = 1; k <= lines.size(); k++) {
            lines.get(k - 1).fit(k, phases).addTo(hum);
        }
        for (int i = 0; i < channel.length; i++) {
            // Digital silence stays silent, since it marks what was not observed.
            channel[i] -= channel[i] == 0 ? 0 : hum[i];
        }
    }
}
