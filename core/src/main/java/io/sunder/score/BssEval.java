package io.sunder.score;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Assignment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Scores separated tracks against the true ones by BSS Eval version 3 (Vincent, Gribonval and Févotte, 2006), in double
 * precision and in memory that does not grow with their length. Instances are immutable, and threads may share them.
 *
 * <pre>{@code
 * double sdr = BssEval.sources().evaluate(truth, separation.tracks()).mean(Score::sdr).orElseThrow();
 * }</pre>
 */
public final class BssEval {
    /** Time grows with the cube of this count, and memory with its square. */
    private static final int MAX_SIGNALS = 64;

    private final boolean images;
    private final boolean permute;
    private final double window;
    private final int threads;
    private final Listener listener;

    private BssEval(boolean images, boolean permute, double window, int threads, Listener listener) {
        this.images = images;
        this.permute = permute;
        this.window = window;
        this.threads = threads;
        this.listener = listener;
    }

    /** Scores dry sources, of one channel each. */
    public static BssEval sources() {
        return new BssEval(false, false, 0, Runtime.getRuntime().availableProcessors(), Listener.NONE);
    }

    /** Scores images: each source as every microphone heard it. */
    public static BssEval images() {
        return new BssEval(true, false, 0, Runtime.getRuntime().availableProcessors(), Listener.NONE);
    }

    /** Pairs estimates with references so that the mean SIR of the whole tracks is highest, rather than in order. */
    public BssEval withPermutation(boolean permute) {
        return new BssEval(images, permute, window, threads, listener);
    }

    /** Also scores consecutive windows of this length, each on its own; a shorter rest at the end is left out. */
    public BssEval withWindow(double seconds) {
        if (!(seconds > 0) || Double.isInfinite(seconds)) {
            throw new InputException("The window is " + seconds + " s; give a positive length.");
        }
        return new BssEval(images, permute, seconds, threads, listener);
    }

    /** Uses this many threads rather than one per processor. The scores do not depend on it. */
    public BssEval withThreads(int threads) {
        return new BssEval(images, permute, window, Workers.checked(threads), listener);
    }

    /** Reports progress to {@code listener}, which may cancel. */
    public BssEval withListener(Listener listener) {
        return new BssEval(images, permute, window, threads, listener);
    }

    /**
     * Scores as many estimates as references. Tracks shorter than the longest count as padded with zeros.
     *
     * @throws InputException if the tracks disagree in number, rate or channels, or hold samples that are not finite
     */
    public Scores evaluate(List<? extends Recording> references, List<? extends Recording> estimates) {
        if (references.isEmpty() || references.size() != estimates.size()) {
            throw new InputException("There are " + references.size() + " references and " + estimates.size()
                    + " estimates; give one estimate for each reference.");
        }
        List<Recording> tracks = new ArrayList<>(references);
        tracks.addAll(estimates);
        check(tracks);
        double rate = tracks.get(0).sampleRate();
        long frames = tracks.stream().mapToLong(Recording::frames).max().orElseThrow();
        long step = windowFrames(tracks.get(0), references.size(), frames);
        long count = step == 0 ? 0 : frames / step;
        try (Workers workers = Workers.of(threads)) {
            Job job = new Job(workers, listener);
            double share = count == 0 ? 1 : 0.2;
            Score[][] whole = allPairs(tracks, 0, frames, job.stage(0, share));
            int[] order = permute ? bestOrder(whole) : range(0, whole.length);
            List<Scores> windows = new ArrayList<>();
            for (long w = 0; w < count; w++) {
                Job stage = job.stage(share, 1).stage((double) w / count, (w + 1.0) / count);
                Score[][] pairs = allPairs(tracks, w * step, (w + 1) * step, stage);
                windows.add(new Scores(pick(pairs, order), w * step / rate, (w + 1) * step / rate, List.of()));
            }
            job.reached(1);
            return new Scores(pick(whole, order), 0, frames / rate, windows);
        }
    }

    private void check(List<Recording> tracks) {
        Recording first = tracks.get(0);
        int count = tracks.size() / 2;
        for (int n = 0; n < tracks.size(); n++) {
            Recording track = tracks.get(n);
            String name = (n < count ? "Reference " : "Estimate ") + (n % count + 1);
            if (track.sampleRate() != first.sampleRate()) {
                throw new InputException(name + " is sampled at " + track.sampleRate() + " Hz but reference 1 at "
                        + first.sampleRate() + " Hz; resample them to one rate.");
            }
            if (track.channelCount() != (images ? first.channelCount() : 1)) {
                throw new InputException(name + " has " + track.channelCount()
                        + " channels; sources have one each, and images all have the same number.");
            }
        }
        if (count * first.channelCount() > MAX_SIGNALS) {
            throw new InputException("The references have " + count * first.channelCount()
                    + " channels in all and the limit is " + MAX_SIGNALS + "; score fewer microphones at a time.");
        }
    }

    private long windowFrames(Recording first, int sources, long frames) {
        if (window == 0) {
            return 0;
        }
        long step = Math.round(window * first.sampleRate());
        // With fewer samples than filter taps, the references explain any estimate.
        long least = (long) sources * first.channelCount() * Correlations.LAGS;
        if (step < least) {
            throw new InputException("A window of " + window + " s is too short to tell artifacts from interference in"
                    + " these tracks; give at least " + Math.ceil(100.0 * least / first.sampleRate()) / 100 + " s.");
        }
        return Math.min(step, frames);
    }

    /** Returns [reference][estimate]. */
    private Score[][] allPairs(List<Recording> tracks, long start, long end, Job job) {
        int count = tracks.size() / 2;
        int channels = tracks.get(0).channelCount();
        int signals = count * channels;
        Correlations correlations = new Correlations(tracks, start, end, job);
        // Row 0 projects on all references and is by far the longest task; row 1 + n on reference n alone.
        double[][] projected = new double[count + 1][];
        job.workers().forEach(count + 1, (row, worker) -> {
            int[] span = row == 0 ? range(0, signals) : range((row - 1) * channels, row * channels);
            projected[row] = Projection.energies(correlations, span, range(signals, 2 * signals));
        });
        Score[][] pairs = new Score[count][count];
        for (int n = 0; n < count; n++) {
            for (int e = 0; e < count; e++) {
                double reference = 0;
                double estimate = 0;
                double product = 0;
                double target = 0;
                double explained = 0;
                for (int c = 0; c < channels; c++) {
                    int signal = e * channels + c;
                    reference += correlations.energy(n * channels + c);
                    estimate += correlations.energy(signals + signal);
                    product += correlations.between(n * channels + c, signals + signal)[0];
                    target += projected[1 + n][signal];
                    explained += projected[0][signal];
                }
                pairs[n][e] = new Score(e, images, new Score.Energies(reference, estimate, product, target, explained));
            }
        }
        return pairs;
    }

    private static int[] bestOrder(Score[][] pairs) {
        double[][] gains = new double[pairs.length][];
        // SDR breaks ties, as when only one reference sounds and no estimate has any interference.
        Arrays.setAll(
                gains,
                n -> Arrays.stream(pairs[n])
                        .mapToDouble(score -> score.sir() + 1e-9 * score.sdr())
                        .toArray());
        return Assignment.best(gains);
    }

    private static List<Score> pick(Score[][] pairs, int[] order) {
        return IntStream.range(0, order.length)
                .mapToObj(n -> pairs[n][order[n]])
                .toList();
    }

    private static int[] range(int from, int to) {
        return IntStream.range(from, to).toArray();
    }
}
