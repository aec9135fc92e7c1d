package io.sunder.exact;

import io.sunder.audio.Recording;
import io.sunder.exec.Job;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Hermitian;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.List;

/**
 * Picks from a long recording the pieces that show most of its sources, in one pass and in fixed memory. A piece's
 * <em>signature</em> is the spatial covariance of its onsets. Of the pieces in hand, the one whose signature the others
 * predict best makes way for the next, so a source that speaks once in an hour keeps its place.
 */
final class ExcerptSelector {
    private static final double MOST_SECONDS = 24;
    private static final double LEAST_SECONDS = 4;
    /** Keeps a refinement near 300 MB: it holds about 10 floats a sample for each microphone, and 50 besides. */
    private static final double MOST_VALUES = 7.5e7;

    private static final double PIECE_SECONDS = 2;
    private static final int MOST_CHANNELS = 4;
    /** Relative to the signatures' mean energy; a piece much fainter than this counts as empty. */
    private static final double LOADING = 0.1;

    private final int capacity;
    private final List<Long> starts = new ArrayList<>();
    private final List<float[]> signatures = new ArrayList<>();
    /** The signatures' inner products, a row for each with those before it and itself. */
    private final List<List<Double>> products = new ArrayList<>();

    private ExcerptSelector(int capacity) {
        this.capacity = capacity;
    }

    /** Tells whether a recording is short enough to be its own training audio. */
    static boolean fits(Recording recording) {
        return recording.seconds() <= affordableSeconds(recording);
    }

    private static double affordableSeconds(Recording recording) {
        double seconds = MOST_VALUES / (50 + 10.0 * recording.channelCount()) / recording.sampleRate();
        return Math.max(LEAST_SECONDS, Math.min(MOST_SECONDS, seconds));
    }

    static TrainingAudio of(Recording recording, Job job) {
        int rate = recording.sampleRate();
        List<float[][]> pieces = new ArrayList<>();
        if (fits(recording)) {
            pieces.add(recording.read(0, (int) recording.frames()).channels());
            return TrainingAudio.of(pieces, rate);
        }
        double seconds = affordableSeconds(recording);
        int capacity = Math.max(4, (int) (seconds / PIECE_SECONDS) - 1);
        // Pieces of one length that tile the recording.
        long count = (long) Math.ceil(recording.seconds() / seconds * (capacity + 1));
        int length = (int) (recording.frames() / count);
        ExcerptSelector best = new ExcerptSelector(capacity);
        for (long i = 0; i < count; i++) {
            best.offer(i * length, signature(recording.read(i * length, length).channels(), rate, job));
            job.reached((i + 1.0) / count);
        }
        for (int i = 0, run; i < best.starts.size(); i += run) {
            long start = best.starts.get(i);
            run = 1;
            while (i + run < best.starts.size() && best.starts.get(i + run) == start + (long) run * length) {
                run++;
            }
            pieces.add(recording.read(start, run * length).channels());
        }
        return TrainingAudio.of(pieces, rate);
    }

    private static float[] signature(float[][] samples, int rate, Job job) {
        TrainingAudio piece = TrainingAudio.of(List.<float[][]>of(samples), rate);
        int[] channels = piece.spread(MOST_CHANNELS);
        Spectra spectra = Spectra.brief(piece.at(channels), rate, job.workers());
        int size = channels.length, bins = spectra.bins();
        HermitianRows sum = new HermitianRows(size, bins), outer = new HermitianRows(size, bins);
        float[][] onsets = spectra.onsets();
        float[] row = new float[bins];
        for (int t = 0; t < onsets.length; t++) {
            Complexes[] frame = spectra.frames()[t];
            outer.clear();
            outer.addOuter(frame);
            outer.normalise(row);
            outer.addToDiagonal(-1f / size);
            Rows.product(row, onsets[t], onsets[t]);
            sum.addWeighted(row, outer);
        }
        float[] signature = sum.flattened(spectra.bin(8000));
        // Loudness counts only a little: enough to pass over pauses, but not over a soft voice.
        Rows.scaled(signature, (float) Math.pow(piece.level(), 0.25), signature);
        return signature;
    }

    private void offer(long start, float[] signature) {
        starts.add(start);
        signatures.add(signature);
        products.add(new ArrayList<>(
                signatures.stream().map(other -> Rows.dot(other, signature)).toList()));
        if (starts.size() > capacity) {
            int dropped = mostPredictable();
            starts.remove(dropped);
            signatures.remove(dropped);
            products.remove(dropped);
            products.subList(dropped, capacity).forEach(row -> row.remove(dropped));
        }
    }

    /** What the others leave unexplained of a signature is 1 over its diagonal entry in the inverse Gram matrix. */
    private int mostPredictable() {
        int size = starts.size();
        double[] re = new double[size * size], im = new double[size * size];
        double trace = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                re[i * size + j] = products.get(i).get(j);
            }
            trace += re[i * size + i];
        }
        Hermitian algebra = new Hermitian(size);
        int worst = size - 1;
        if (algebra.factor(re, im, LOADING * trace / size)) {
            algebra.inverse(re, im);
            for (int i = 0; i < size; i++) {
                worst = re[i * size + i] > re[worst * size + worst] ? i : worst;
            }
        }
        return worst;
    }
}
