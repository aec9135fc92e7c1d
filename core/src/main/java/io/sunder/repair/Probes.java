package io.sunder.repair;

import io.sunder.audio.Filters;
import io.sunder.dsp.Clock;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Interpolator;
import io.sunder.dsp.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/** Whitened segments from all over a recording, which show each channel's delay and polarity against another's. */
final class Probes {
    static final double SECONDS = 1.5;

    private static final double MOST_DELAY = 0.5;
    /** In standard deviations; chance stays below it. */
    private static final double CLEAR = 6;
    /** The share of the segments that must agree: echoes and figure-of-eight microphones give some the other sign. */
    private static final double NEARLY_ALL = 0.8;
    /** Sound takes up to this many seconds between the microphones on a table. */
    private static final double ACOUSTIC = 0.008;

    /** A channel is {@code delay} seconds later than another, and perhaps inverted. */
    record Link(double delay, boolean inverted) {
        static final Link PLAIN = new Link(0, false);

        Link after(Link earlier) {
            return new Link(delay + earlier.delay, inverted != earlier.inverted);
        }
    }

    final int rate;
    /** Each as [channel][sample], before it was whitened. */
    final List<float[][]> segments = new ArrayList<>();

    private final DoubleFft fft;
    /** For each segment, as [channel]. */
    private final List<Spectrum[]> spectra = new ArrayList<>();

    private final List<double[]> energies = new ArrayList<>();

    /** Reads up to {@code most} segments between two times; {@code reader} gives [channel][sample] from a sample on. */
    Probes(LongFunction<float[][]> reader, int rate, double from, double to, int most) {
        this.rate = rate;
        fft = DoubleFft.holding((int) ((SECONDS + MOST_DELAY) * rate));
        for (double start : starts(from, to, most)) {
            float[][] samples = reader.apply((long) (start * rate));
            Spectrum[] spectrum = new Spectrum[samples.length];
            double[] energy = new double[samples.length];
            for (int m = 0; m < samples.length; m++) {
                float[] white = Gcc.whitened(samples[m]);
                spectrum[m] = fft.forward(white);
                energy[m] = Energy.of(white);
            }
            segments.add(samples);
            spectra.add(spectrum);
            energies.add(energy);
        }
    }

    /** Returns the starts of up to {@code most} segments that are spread evenly between two times and do not overlap. */
    static double[] starts(double from, double to, int most) {
        double[] starts = new double[(int) Math.max(1, Math.min(most, (to - from) / SECONDS))];
        for (int k = 0; k < starts.length; k++) {
            starts[k] = Math.max(from, from + (k + 0.5) * (to - from) / starts.length - SECONDS / 2);
        }
        return starts;
    }

    /** Returns how channel b stands to channel a, by what nearly all talkers have in common; none if they share no sound. */
    Optional<Link> link(int a, int b) {
        List<Gcc.Peak> peaks = new ArrayList<>();
        for (int k = 0; k < spectra.size(); k++) {
            Spectrum cross = new Spectrum(fft.bins()).addCorrelation(spectra.get(k)[a], spectra.get(k)[b]);
            Gcc.Peak peak = Gcc.peak(fft, cross, -MOST_DELAY * rate, MOST_DELAY * rate);
            if (Math.abs(peak.height()) > CLEAR * scatter(cross, Math.min(energies.get(k)[a], energies.get(k)[b]))) {
                peaks.add(peak);
            }
        }
        if (peaks.isEmpty()) {
            return Optional.empty();
        }
        double[] delays =
                peaks.stream().mapToDouble(peak -> peak.lag() / rate).sorted().toArray();
        double middle = delays[delays.length / 2], most = Math.max(2, NEARLY_ALL * delays.length);
        boolean late = peaks.stream()
                        .filter(peak -> Math.signum(middle) * peak.lag() > ACOUSTIC * rate)
                        .count()
                >= most;
        boolean inverted = peaks.stream().filter(peak -> peak.height() < 0).count() >= most;
        return Optional.of(new Link(late ? middle : 0, inverted));
    }

    /** Returns from 0 to 1 how well two channels correlate at the one lag that suits all segments best. */
    double likeness(int a, int b) {
        Spectrum cross = new Spectrum(fft.bins());
        spectra.forEach(segment -> cross.addCorrelation(segment[a], segment[b]));
        double energy =
                energies.stream().mapToDouble(own -> Math.sqrt(own[a] * own[b])).sum();
        return Math.abs(Gcc.peak(fft, cross, -MOST_DELAY * rate, MOST_DELAY * rate)
                        .height())
                / (energy + 1);
    }

    /** Returns the correlation's root mean square where the segments overlap, or what chance gives if that is more. */
    private double scatter(Spectrum cross, double energy) {
        double sum = 0;
        for (int bin = 0; bin < fft.bins(); bin++) {
            sum += cross.power(bin);
        }
        return Math.max(Gcc.scatter(energy), Math.sqrt(sum / fft.bins() / (SECONDS * rate)));
    }

    /**
     * Returns what channel b has against channel a beyond what the filters give it; none if they do not show in the sound.
     * Each source's filters propose a delay, and it counts if they agree: stale filters and other talkers do not.
     *
     * @param microphones the filters' channels for a and b
     * @param exact whether any delay is wanted, rather than only one that is clearly not zero
     */
    Optional<Link> beyond(int a, int b, Filters filters, int[] microphones, boolean exact) {
        Spectrum heard = new Spectrum(fft.bins());
        spectra.forEach(segment -> heard.addCorrelation(segment[a], segment[b]));
        List<Gcc.Peak> peaks = new ArrayList<>();
        List<Spectrum> matches = new ArrayList<>();
        Spectrum all = new Spectrum(fft.bins());
        for (int n = 0; n < filters.sourceCount(); n++) {
            Spectrum expected = phases(filters, n, microphones);
            matches.add(new Spectrum(fft.bins()).addCorrelation(expected, heard));
            all.addCorrelation(expected, heard);
        }
        Gcc.Peak plain = Gcc.refined(all, 0);
        boolean fits = plain.lag() != 0 && Math.abs(plain.lag()) * filters.sampleRate() / rate < 0.5;
        if (!exact && fits && plain.height() > 2 * CLEAR * scatter(all, 0)) {
            return Optional.of(Link.PLAIN);
        }
        Gcc.Peak joint = Gcc.peak(fft, all, -MOST_DELAY * rate, MOST_DELAY * rate);
        if (Math.abs(joint.height()) < 2 * CLEAR * scatter(all, 0)) {
            return Optional.empty();
        }
        double sum = 0, weights = 0;
        for (Spectrum match : matches) {
            Gcc.Peak own = Gcc.peak(fft, match, -MOST_DELAY * rate, MOST_DELAY * rate);
            if (Math.abs(own.height()) > 2 * CLEAR * scatter(match, 0)) {
                peaks.add(own);
            }
            if (Math.abs(own.lag() - joint.lag()) < 0.5 && own.height() * joint.height() > 0) {
                sum += Math.pow(own.height(), 4) * own.lag();
                weights += Math.pow(own.height(), 4);
            }
        }
        double lag = weights > 0 ? sum / weights : joint.lag();
        double tolerance = Math.min(0.5, Math.abs(lag) / 4);
        long agreeing = peaks.stream()
                .filter(own -> Math.abs(own.lag() - lag) < tolerance)
                .count();
        long inverted = peaks.stream()
                .filter(own -> own.height() < 0 && Math.abs(own.lag() - lag) < 1)
                .count();
        double most = Math.max(Math.min(2, filters.sourceCount()), 0.7 * peaks.size());
        boolean late = agreeing >= most && Math.abs(lag) * filters.sampleRate() / rate > 0.5;
        return Optional.of(new Link(exact || late ? lag / rate : 0, inverted >= most));
    }

    /** Returns the phase of the cross-spectrum that one source's filters give two microphones. */
    private Spectrum phases(Filters filters, int source, int[] microphones) {
        int length = (int) Math.min(fft.size(), (long) filters.length() * rate / filters.sampleRate() + 32);
        float[][] taps =
                Interpolator.rough(filters.response(source), rate, microphones).read(Clock.SAME, -16, length);
        Spectrum cross = new Spectrum(fft.bins()).addCorrelation(fft.forward(taps[0]), fft.forward(taps[1]));
        for (int bin = 0; bin < fft.bins(); bin++) {
            cross.scale(bin, 1 / Math.sqrt(cross.power(bin) + Double.MIN_NORMAL));
        }
        return cross;
    }
}
