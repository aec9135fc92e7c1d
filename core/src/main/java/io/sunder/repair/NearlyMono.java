package io.sunder.repair;

import io.sunder.audio.Recording;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.Excerpts;

/**
 * Tells stereo that is mono but for a codec's noise. The difference between two microphones, however close they are, is
 * the sources through a filter, and so coherent with their sum; a codec's is not.
 */
final class NearlyMono {
    private static final double SAMPLE_SECONDS = 12;

    /** Coherence is measured over this many frames of 64 ms, which leaves about 0.07 by chance. */
    private static final int FRAMES = 16;

    private static final double LEAST_COHERENCE = 0.15;
    private static final double HIGHEST_HZ = 8000;

    private NearlyMono() {}

    static boolean holds(Recording sound, int first, int second) {
        float[][] all = Excerpts.spread(sound, SAMPLE_SECONDS).samples();
        float[] one = all[first], rest = all[second];
        Rows.addScaled(rest, (float) (-Rows.dot(one, rest) / Rows.dot(one, one)), one);
        Rows.scale(one, Math.sqrt(one.length / Rows.dot(one, one)));
        Rows.scale(rest, Math.sqrt(one.length / Rows.dot(rest, rest)));
        int size = GaborFrame.sizeNear(64, sound.sampleRate());
        int bins = (int) Math.min(size / 2.0, HIGHEST_HZ * size / sound.sampleRate());
        Complexes[][] frames = new BandStft(new Stft(Window.SINE, size, size / 2), sound.sampleRate(), bins)
                .analyse(new float[][] {one, rest}, Workers.SERIAL);
        double coherent = 0, weight = 0;
        for (int start = 0; start + FRAMES <= frames.length; start += FRAMES) {
            Complexes cross = new Complexes(bins);
            float[] own = new float[bins], other = new float[bins], row = new float[bins];
            for (int t = start; t < start + FRAMES; t++) {
                Rows.addConjugateProduct(cross, frames[t][0], frames[t][1]);
                Rows.addPower(own, frames[t][0]);
                Rows.addPower(other, frames[t][1]);
            }
            Rows.power(row, cross);
            for (int bin = 0; bin < bins; bin++) {
                // By amplitude, since a cue in the loud points is enough.
                double amplitude = Math.sqrt(own[bin]);
                coherent += row[bin] / (amplitude * other[bin] + Double.MIN_NORMAL);
                weight += amplitude;
            }
        }
        return coherent < LEAST_COHERENCE * weight;
    }
}
