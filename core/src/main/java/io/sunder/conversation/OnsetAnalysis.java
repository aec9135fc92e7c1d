package io.sunder.conversation;

import io.sunder.conversation.Segmenter.Segment;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Hermitian;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * Finds the {@link Signature} of the onsets in each segment of some sound. Onsets are direct sound and early reflections,
 * which a swaying head changes least, and steady noise has none.
 */
final class OnsetAnalysis {
    /** A point is half an onset when it is this many times as strong as it was a moment before. */
    private static final float RISE = 4;

    private static final float ABOVE_NOISE = 4;
    private static final double WHITENING_REACH_HZ = 100;
    private static final double LOADING = 1e-3;

    /** Long windows at low frequencies hold the room's echoes, which tell even close seats apart and survive sway. */
    private static final double WINDOW_MS = 128;

    private static final double LOWEST_HZ = 150;
    private static final double HIGHEST_HZ = 1600;

    private final BandStft framing;
    /** The lower triangle of L^-1, where L L^H is the covariance of diffuse sound. */
    private final Complexes[][] whitening;

    private final Onsets sample;
    private final Pitches pitches;

    @SuppressWarnings("ArrayRecordComponent")
    private record Onsets(Complexes[][] frames, float[][] powers, float[] floor, float[][] weights) {}

    /** Learns the diffuse sound from a {@code sample} of the recording, [channel][sample]. */
    OnsetAnalysis(float[][] sample, int rate, Workers workers) {
        int size = GaborFrame.sizeNear(WINDOW_MS, rate);
        Stft stft = new Stft(Window.SINE, size, size / 2);
        framing = new BandStft(stft, rate, (int) Math.min(0.47 * size, HIGHEST_HZ * size / rate));
        pitches = new Pitches(framing);
        this.sample = onsets(sample, workers);
        whitening = inverseFactor(diffuse(this.sample));
    }

    /** Returns the first {@code count} segments of the sample itself. */
    Segment[] ofSample(int count, Workers workers) {
        return segments(sample, 0, count, workers);
    }

    /** Does the same for other sound, which starts at {@code start} seconds. */
    Segment[] of(float[][] channels, double start, int count, Workers workers) {
        return segments(onsets(channels, workers), start, count, workers);
    }

    private Onsets onsets(float[][] channels, Workers workers) {
        int bins = framing.bins();
        Complexes[][] frames = framing.analyse(channels, workers);
        float[][] powers = NoiseFloor.powers(frames, bins), weights = new float[frames.length][bins];
        boolean[] observed = NoiseFloor.observed(framing, powers);
        float[] floor = new float[bins], rival = new float[bins], before = new float[bins];
        NoiseFloor.covariance(framing, frames, powers).trace(floor);
        for (int t = 2; t < frames.length; t++) {
            if (observed[t]) {
                Rows.scaled(rival, ABOVE_NOISE, floor);
                Rows.addScaled(rival, 1, powers[t]);
                Rows.boxSum(before, powers[t - 2], 1);
                Rows.addScaled(rival, RISE / 3, before);
                Rows.reciprocal(rival, rival, NoiseFloor.SILENCE);
                Rows.product(weights[t], powers[t], rival);
                Rows.product(weights[t], weights[t], weights[t]);
                Arrays.fill(weights[t], 0, framing.bin(Math.min(LOWEST_HZ, framing.rate() / 8)), 0);
            }
        }
        return new Onsets(frames, powers, floor, weights);
    }

    /** Returns the shape of the points above the noise, most of which are echoes. Hiss would make all talkers look alike. */
    private HermitianRows diffuse(Onsets sound) {
        int bins = framing.bins(), channels = sound.frames[0].length;
        HermitianRows outer = new HermitianRows(channels, bins), sum = new HermitianRows(channels, bins);
        float[] row = new float[bins];
        for (int t = 0; t < sound.frames.length; t++) {
            outer.setOuter(sound.frames[t]);
            outer.normalise(row);
            Rows.scaled(row, ABOVE_NOISE, sound.floor);
            Rows.addScaled(row, 1, sound.powers[t]);
            Rows.reciprocal(row, row, NoiseFloor.SILENCE);
            Rows.product(row, row, sound.powers[t]);
            Rows.product(row, row, row);
            sum.addWeighted(row, outer);
        }
        sum.normalise(row);
        return sum.smoothed(framing.bin(WHITENING_REACH_HZ));
    }

    private Complexes[][] inverseFactor(HermitianRows shape) {
        int size = shape.size();
        Complexes[][] inverse = new Complexes[size][];
        Arrays.setAll(inverse, i -> Complexes.several(i + 1, shape.bins()));
        Hermitian matrix = new Hermitian(size);
        double[] re = new double[size * size], im = new double[size * size];
        for (int bin = 0; bin < shape.bins(); bin++) {
            shape.lower(bin, size, re, im);
            matrix.factor(re, im, LOADING / size);
            for (int j = 0; j < size; j++) {
                double[] columnRe = new double[size], columnIm = new double[size];
                columnRe[j] = 1;
                matrix.whiten(columnRe, columnIm);
                for (int i = j; i < size; i++) {
                    inverse[i][j].re()[bin] = (float) columnRe[i];
                    inverse[i][j].im()[bin] = (float) columnIm[i];
                }
            }
        }
        return inverse;
    }

    private Segment[] segments(Onsets sound, double start, int count, Workers workers) {
        int bins = framing.bins(), channels = whitening.length;
        Segment[] segments = new Segment[count];
        double seconds = Segmenter.SECONDS;
        workers.forEach(count, (s, worker) -> {
            segments[s] = new Segment(start + s * seconds, new Signature(channels, bins), new float[Pitches.CLASSES]);
            HermitianRows outer = new HermitianRows(channels, bins);
            Complexes[] white = Complexes.several(channels, bins);
            float[] row = new float[bins];
            int end = Math.min(sound.frames.length, framing.frameAt((s + 1) * seconds));
            for (int t = framing.frameAt(s * seconds); t < end; t++) {
                for (int i = 0; i < channels; i++) {
                    Rows.clear(white[i]);
                    for (int j = 0; j <= i; j++) {
                        Rows.addProduct(white[i], whitening[i][j], sound.frames[t][j]);
                    }
                }
                segments[s].signature().add(white, sound.weights[t], outer, row);
                pitches.add(segments[s].pitches(), sound.powers[t], row);
            }
        });
        return segments;
    }
}
