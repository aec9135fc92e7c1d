package io.sunder.repair;

import io.sunder.dsp.Clock;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Interpolator;
import io.sunder.dsp.Spectrum;
import io.sunder.exec.Job;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds a moment that two recorders share. Probes from the shorter are correlated with the longer as it streams by, first
 * near the offset that is expected and then ever further. It compares waveforms: the envelopes of close microphones on
 * talkers who take turns are opposites.
 */
final class OffsetSearch {
    static final int RATE = 4000;
    static final double MOST_DRIFT = 300e-6;

    /** Over a longer probe, drift would smear the peak. */
    private static final int PROBE = 4 * RATE;

    private static final int CHUNK = 1 << 16;
    private static final int PROBES = 12;
    /** In standard deviations. Chance reaches this once in a few minutes of lags, and {@link #SURE} never. */
    private static final double LIKELY = 5.5;

    private static final double SURE = 9;
    /** The lags to either side that count as one cluster, and what makes its excess power a strength like a peak's. */
    private static final int CLUSTER = 100;

    private static final double CLUSTER_WEIGHT = 5;
    /** Talkers and echoes move a peak by up to this many seconds. */
    private static final double SPREAD = 0.04;

    /** At {@code time} by the reference, the other's time is ahead by {@code offset}; with a strength in deviations. */
    record Match(double time, double offset, double strength) {
        boolean agreesWith(Match other) {
            return Math.abs(offset - other.offset) < SPREAD + MOST_DRIFT * Math.abs(time - other.time);
        }
    }

    private final Interpolator longer;
    private final DoubleFft fft;
    private final int length;
    private final List<Probe> probes = new ArrayList<>();

    private static final class Probe {
        final long start;
        final Spectrum spectrum;
        final double scatter;
        Match best = new Match(0, 0, 0);

        Probe(long start, float[] white, DoubleFft fft) {
            this.start = start;
            spectrum = fft.forward(white);
            scatter = Gcc.scatter(Energy.of(white));
        }
    }

    private OffsetSearch(Interpolator shorter, Interpolator longer, int most) {
        this.longer = longer;
        long samples = (long) (shorter.seconds() * RATE);
        length = (int) Math.max(1, Math.min(PROBE, samples));
        fft = DoubleFft.holding((int) Math.min(CHUNK, longer.seconds() * RATE + 2 * length));
        long count = Math.min(most, (samples + length - 1) / length);
        for (int p = 0; p < count; p++) {
            long start = (samples - length) * p / Math.max(1, count - 1);
            probes.add(new Probe(start, Gcc.whitened(shorter.read(Clock.SAME, start, length)[0]), fft));
        }
    }

    /** Returns the clearest moment that one channel of each recorder, read at {@link #RATE}, has in common. */
    static Optional<Match> find(Interpolator reference, Interpolator other, double expected, Job job) {
        if (other.seconds() < reference.seconds()) {
            return find(other, reference, -expected, job)
                    .map(match -> new Match(match.time + match.offset, -match.offset, match.strength));
        }
        OffsetSearch search = new OffsetSearch(reference, other, PROBES);
        for (double radius : new double[] {1, 300, Double.POSITIVE_INFINITY}) {
            List<Match> agreeing = search.scan(expected, radius, job);
            boolean everywhere = radius > Math.abs(expected) + other.seconds();
            // Music repeats itself, so a match near by must be that of most probes to end the search.
            if (isSure(agreeing) && (everywhere || 2 * agreeing.size() > search.probes.size())) {
                return Optional.of(agreeing.get(0));
            }
            if (everywhere) {
                break;
            }
        }
        if (reference.seconds() * RATE <= PROBES * PROBE) {
            return Optional.empty();
        }
        // They may overlap only briefly, or the sound be sparse.
        List<Match> agreeing = new OffsetSearch(reference, other, 5 * PROBES).scan(0, Double.POSITIVE_INFINITY, job);
        return isSure(agreeing) ? Optional.of(agreeing.get(0)) : Optional.empty();
    }

    private static boolean isSure(List<Match> agreeing) {
        return evidence(agreeing) >= SURE * SURE;
    }

    private static double evidence(List<Match> matches) {
        return matches.stream()
                .mapToDouble(match -> match.strength * match.strength)
                .sum();
    }

    /** Returns the probes' matches that agree and together weigh most, the strongest first. */
    private List<Match> scan(double expected, double radius, Job job) {
        int hop = fft.size() - length;
        for (long start = -length / 2; start < longer.seconds() * RATE - length / 2.0; start += hop) {
            Spectrum chunk = null;
            for (Probe probe : probes) {
                double centre = probe.start + expected * RATE - start, reach = radius * RATE + MOST_DRIFT * probe.start;
                if (centre + reach >= 0 && centre - reach < hop) {
                    chunk = chunk == null
                            ? fft.forward(Gcc.whitened(longer.read(Clock.SAME, start, fft.size())[0]))
                            : chunk;
                    correlate(probe, chunk, start, hop, (int) Math.max(0, centre - reach), (int)
                            Math.min(hop, centre + reach + 1));
                }
            }
            job.reached(0);
        }
        List<Match> matches = probes.stream()
                .map(probe -> probe.best)
                .filter(match -> match.strength >= LIKELY)
                .sorted((a, b) -> Double.compare(b.strength, a.strength))
                .toList();
        List<Match> best = List.of();
        for (Match match : matches) {
            List<Match> agreeing = matches.stream().filter(match::agreesWith).toList();
            best = evidence(agreeing) > evidence(best) ? agreeing : best;
        }
        return best;
    }

    /** Searches from lag {@code first} up to {@code end}, among the {@code lags} at which the probe fits the chunk. */
    private void correlate(Probe probe, Spectrum chunk, long start, int lags, int first, int end) {
        double[] values = fft.inverse(new Spectrum(fft.bins()).addCorrelation(probe.spectrum, chunk));
        double[] sums = new double[lags + 1];
        for (int lag = 0; lag < lags; lag++) {
            sums[lag + 1] = sums[lag] + values[lag] * values[lag];
        }
        // One clear path gives a peak. Many talkers in a live room give none, but a cluster of small ones.
        int peak = peak(values, first, end), cluster = first;
        for (int lag = first; lag < end; lag += CLUSTER / 4) {
            cluster = meanSquare(sums, lag, CLUSTER) > meanSquare(sums, cluster, CLUSTER) ? lag : cluster;
        }
        int within = peak(values, Math.max(0, cluster - CLUSTER), Math.min(lags, cluster + CLUSTER));
        offer(probe, start + peak, Math.abs(values[peak]) / Math.sqrt(chance(probe, sums, peak)));
        offer(
                probe,
                start + within,
                CLUSTER_WEIGHT * (meanSquare(sums, cluster, CLUSTER) / chance(probe, sums, cluster) - 1));
    }

    private static int peak(double[] values, int from, int to) {
        return from + Vectors.peak(Arrays.copyOfRange(values, from, to), to - from);
    }

    /** Held notes and hum correlate at all lags around, and then count for less. */
    private static double chance(Probe probe, double[] sums, int lag) {
        return Math.max(probe.scatter * probe.scatter, meanSquare(sums, lag, RATE));
    }

    private static double meanSquare(double[] sums, int lag, int reach) {
        return (sums[Math.min(sums.length - 1, lag + reach)] - sums[Math.max(0, lag - reach)]) / (2 * reach);
    }

    private void offer(Probe probe, long place, double strength) {
        if (strength > probe.best.strength) {
            probe.best =
                    new Match((probe.start + length / 2.0) / RATE, (double) (place - probe.start) / RATE, strength);
        }
    }
}
