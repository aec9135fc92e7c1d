package io.sunder.learnt;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import java.util.function.IntToDoubleFunction;

/**
 * The networks' input, as lab/networks/bands.py computes it: power in bands up to 7.8 kHz, in windows of 32 ms.
 *
 * @param step the seconds between frames; the first is centred on the first sample
 * @param powers [frame][band], whose mean is 1 if the samples' is
 */
@SuppressWarnings("ArrayRecordComponent")
public record MelBands(double step, float[][] powers) {
    static final int COUNT = 64;

    private static final double WINDOW_MS = 32;
    private static final double LOWEST_HZ = 40;
    private static final double HIGHEST_HZ = 7800;
    private static final double KNEE_HZ = 700;
    private static final double LOWEST_MEL = Math.log1p(LOWEST_HZ / KNEE_HZ);
    private static final double MELS = Math.log1p(HIGHEST_HZ / KNEE_HZ) - LOWEST_MEL;
    private static final float FLOOR = 1e-5f;

    /** Takes the mean power of some channels, [channel][sample]. */
    public static MelBands of(float[][] channels, int rate, Workers workers) {
        int size = Math.max(16, GaborFrame.sizeNear(WINDOW_MS, rate));
        // A Hann window is tight only in quarters, so every other frame of those is skipped.
        Stft stft = new Stft(Window.HANN, size, size / 4);
        BandStft framing = new BandStft(stft, rate, Math.min(stft.bins(), (int) (1.05 * HIGHEST_HZ * size / rate)));
        boolean[] wanted = new boolean[stft.frames(channels[0].length)];
        for (int t = 1; t < wanted.length; t += 2) {
            wanted[t] = true;
        }
        Complexes[][] frames = framing.analyse(channels, wanted, workers);
        float[] places = places(framing), row = new float[framing.bins()];
        float scale = 2f * COUNT / stft.hop() / channels.length;
        float[][] powers = new float[frames.length / 2][COUNT];
        for (int t = 0; t < powers.length; t++) {
            Rows.power(row, frames[2 * t + 1]);
            for (int bin = 0; bin < row.length; bin++) {
                int below = (int) (places[bin] + 2) - 2;
                for (int band = Math.max(0, below); band <= Math.min(COUNT - 1, below + 1); band++) {
                    powers[t][band] += scale * row[bin] * (1 - Math.abs(places[bin] - band));
                }
            }
        }
        return new MelBands(2 * framing.step(), powers);
    }

    /** Returns where each bin lies among the bands' middles. */
    static float[] places(BandStft framing) {
        float[] places = new float[framing.bins()];
        for (int bin = 0; bin < places.length; bin++) {
            double mel = Math.log1p(bin * framing.rate() / framing.stft().size() / KNEE_HZ);
            places[bin] = (float) ((mel - LOWEST_MEL) / MELS * (COUNT - 1));
        }
        return places;
    }

    /** Returns the compressed powers, each frame after its own gain. */
    float[][] features(IntToDoubleFunction gains) {
        float[][] features = new float[powers.length][COUNT];
        for (int t = 0; t < powers.length; t++) {
            double gain = gains.applyAsDouble(t);
            for (int band = 0; band < COUNT; band++) {
                features[t][band] = (float) (0.25 * Math.log(gain * powers[t][band] + FLOOR) + 1);
            }
        }
        return features;
    }
}
