package io.sunder.wideband;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Bands;
import io.sunder.exec.Job;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.LongFft;
import io.sunder.mixing.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * What has changed since filters were measured, as a stretch of the recording shows it under a {@link CovarianceFit}.
 *
 * @param speed that of sound now, over that then; exactly 1 unless another clearly fits better
 * @param gains each channel's now over its gain then, up to a common factor
 * @param mismatch in a typical band, the share of the sound that the filters still do not explain, beyond the noise in its pauses
 */
@SuppressWarnings("ArrayRecordComponent")
public record FilterDrift(double speed, double[] gains, double mismatch) {
    private static final double LOWEST_HERTZ = 125;
    private static final double BAND_HERTZ = 125;
    /** Up to 2 kHz, which holds most of the sound. */
    private static final int BANDS = 15;
    /** Low frequencies bear a coarse search, and still hold when a talker has shifted. */
    private static final int COARSE_BANDS = 6;

    private static final double COARSE_STEP = 5e-4;
    /** About twelve degrees either way. */
    private static final int COARSE_STEPS = 42;

    private static final int FINE_STEPS = 5;
    /** A speed must stand out by this many standard deviations among the wrong ones. */
    private static final double CLEAR = 5;
    /** The cost rises by at least this many nats within this change of the right speed. */
    private static final double LEAST_DEPTH = 50;

    private static final double NOTCH = 4e-3;
    /** A smaller change of speed costs nothing. */
    private static final double LEAST_CHANGE = 1.5e-4;

    /** Of all that a change of speed gains. */
    private static final double MOST_IN_ONE_BAND = 2 / 3.0;

    private static final double MOST_IN_LINES = 0.9;
    private static final int ROUNDS = 14;

    public static FilterDrift of(Audio sound, Filters filters, Job job) {
        int rate = sound.sampleRate(), microphones = sound.channelCount();
        Excerpt excerpt = Excerpt.of(sound.length(), filters.length(), 0, 32);
        LongFft fft = new LongFft(Kernel.get(), excerpt.lanes());
        Complexes[] spectra = Complexes.several(microphones, fft.bins());
        float[] signal = excerpt.lanes().newSignal(0);
        for (int m = 0; m < microphones; m++) {
            excerpt.lanes().set(signal, 0, tapered(sound.channel(m)));
            fft.forward(signal, spectra[m]);
        }
        Complexes[][] responses = CovarianceFit.responses(fft, filters);
        List<CovarianceFit> bands = new ArrayList<>();
        for (int b = 0; b < BANDS && LOWEST_HERTZ + (b + 1) * BAND_HERTZ < 0.45 * rate; b++) {
            double lowest = (LOWEST_HERTZ + b * BAND_HERTZ) / rate;
            bands.add(new CovarianceFit(fft, spectra, responses, lowest, (int) (BAND_HERTZ / rate * fft.bins())));
        }
        double[] gains = new double[microphones];
        Arrays.fill(gains, 1);
        if (isSteadyTones(bands)) {
            return new FilterDrift(1, gains, 0);
        }
        double speed = speed(bands, gains, job);
        for (int round = 0; round < ROUNDS; round++) {
            job.workers().forEach(bands.size(), (b, worker) -> {
                bands.get(b).assume(speed, gains);
                bands.get(b).improve();
            });
            improveGains(bands, gains);
            job.reached(0);
        }
        return new FilterDrift(speed, gains, mismatch(bands, sound, excerpt));
    }

    /** A steady tone fills one bin, which some other bin of the filters always fits better. */
    private static boolean isSteadyTones(List<CovarianceFit> bands) {
        double all = bands.stream().mapToDouble(CovarianceFit::level).sum();
        return bands.stream()
                        .filter(CovarianceFit::isLines)
                        .mapToDouble(CovarianceFit::level)
                        .sum()
                > MOST_IN_LINES * all;
    }

    /** The ends of an excerpt are steps that no filters make. */
    private static float[] tapered(float[] channel) {
        float[] faded = channel.clone();
        for (int i = 0, fade = faded.length / 8; i < fade; i++) {
            faded[i] *= (float) i / fade;
            faded[faded.length - 1 - i] *= (float) i / fade;
        }
        return faded;
    }

    private static double speed(List<CovarianceFit> bands, double[] gains, Job job) {
        List<CovarianceFit> low = bands.subList(0, Math.min(COARSE_BANDS, bands.size()));
        double[] costs = costs(low, 1, COARSE_STEP, COARSE_STEPS, gains, job);
        int best = least(costs);
        // Second differences ignore the slow trend that the sources' own spectra give the costs.
        double[] bends = new double[costs.length - 8];
        Arrays.setAll(bends, i -> Math.abs(costs[i] - 2 * costs[i + 4] + costs[i + 8]));
        Arrays.sort(bends);
        double deviation = bends[bends.length / 2] / 1.65;
        if (best != COARSE_STEPS && !(costs[COARSE_STEPS] - costs[best] > CLEAR * deviation)) {
            best = COARSE_STEPS;
        }
        double speed = 1 + (best - COARSE_STEPS) * COARSE_STEP, step = COARSE_STEP / FINE_STEPS, gained = 0;
        int move = FINE_STEPS;
        for (int round = 0; round < ROUNDS && Math.abs(move) == FINE_STEPS; round++) {
            double[] fine = costs(bands, speed, step, FINE_STEPS, gains, job);
            move = least(fine) - FINE_STEPS;
            speed += move * step;
            gained += fine[FINE_STEPS] - fine[FINE_STEPS + move];
        }
        // The right speed is a notch; a mere slope comes from sources that the filters hardly tell apart.
        double[] around = costs(bands, speed, NOTCH, 1, gains, job);
        boolean clear = (best != COARSE_STEPS || gained > CLEAR * deviation)
                && Math.min(around[0], around[2]) - around[1] > LEAST_DEPTH;
        return clear && Math.abs(speed - 1) > LEAST_CHANGE && isSharedByBands(bands, speed, gains) ? speed : 1;
    }

    /** Warm air changes every band. One alone is chance, as with a tone or a sweep. */
    private static boolean isSharedByBands(List<CovarianceFit> bands, double speed, double[] gains) {
        DoubleSummaryStatistics gained = bands.stream()
                .mapToDouble(band -> band.cost(1, gains) - band.cost(speed, gains))
                .summaryStatistics();
        return gained.getMax() < MOST_IN_ONE_BAND * gained.getSum();
    }

    /** Returns the cost at each of {@code reach} steps to either side of a speed. */
    private static double[] costs(
            List<CovarianceFit> bands, double speed, double step, int reach, double[] gains, Job job) {
        double[][] each = new double[bands.size()][2 * reach + 1];
        job.workers().forEach(each.length, (b, worker) -> {
            for (int i = 0; i < each[b].length; i++) {
                each[b][i] = bands.get(b).cost(speed + (i - reach) * step, gains);
            }
        });
        double[] costs = new double[2 * reach + 1];
        Arrays.setAll(
                costs, i -> Arrays.stream(each).mapToDouble(band -> band[i]).sum());
        return costs;
    }

    private static int least(double[] values) {
        int least = 0;
        for (int i = 1; i < values.length; i++) {
            least = values[i] < values[least] ? i : least;
        }
        return least;
    }

    /** Minimises u' Q u - 2 sum log u over one channel's factor u after another. */
    private static void improveGains(List<CovarianceFit> bands, double[] gains) {
        double[][] form = new double[gains.length][gains.length];
        bands.forEach(band -> band.addGainForm(form));
        double[] factors = new double[gains.length];
        Arrays.fill(factors, 1);
        for (int turn = 0; turn < 30 * factors.length; turn++) {
            int m = turn % factors.length;
            double others = 0;
            for (int k = 0; k < factors.length; k++) {
                others += k == m ? 0 : form[m][k] * factors[k];
            }
            factors[m] = 2 * bands.size() / (others + Math.sqrt(others * others + 4 * form[m][m] * bands.size()));
        }
        Arrays.setAll(gains, m -> gains[m] / factors[m]);
    }

    private static double mismatch(List<CovarianceFit> fits, Audio sound, Excerpt excerpt) {
        Bands bands = new Bands(sound.sampleRate(), excerpt.lanes().length());
        Pauses.Findings pauses = new Pauses(excerpt, bands, sound.sampleRate()).measure(sound.channels());
        double[] wrong = new double[fits.size()];
        for (int b = 0; b < fits.size(); b++) {
            double hertz = LOWEST_HERTZ + (b + 0.5) * BAND_HERTZ,
                    level = fits.get(b).level();
            double noise = 2 * pauses.observedShare() * pauses.floor()[bands.of(hertz / sound.sampleRate())];
            wrong[b] = Math.max(0, fits.get(b).unexplained() - noise / level);
        }
        // A source's harmonics can pass for errors in a band or two.
        Arrays.sort(wrong);
        return wrong[wrong.length / 2];
    }
}
