package io.sunder.prior;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.FrameFft;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Shrinkage;
import java.util.Arrays;

/**
 * Denoises a signal by the gain max(0, 1 - t^2 / e) on its Gabor coefficients, where e is their energy smoothed over
 * three frames (Siedenburg, Kowalski and Doerfler's persistent empirical Wiener). Unlike the soft threshold it leaves
 * strong coefficients their size. Frames are analysed, shrunk and added back one step at a time, so the coefficients
 * never leave the cache. For one thread at a time.
 */
public final class Garrote {
    private final Kernel kernel = Kernel.get();
    private final GaborFrame frame;
    private final Complexes[] spectra;
    private final Shrinkage shrinkage;
    private final float[] levels;
    private final BandActivity activity;

    /**
     * Prepares for one source.
     *
     * @param neighbour the share of each neighbouring frame in the smoothed energy
     * @param levels per row of the frame, the energy of a typical coefficient
     */
    public Garrote(GaborFrame frame, float neighbour, float[] levels, int sampleRate) {
        this.frame = frame;
        this.levels = levels;
        spectra = Complexes.several(2, frame.bins() * LANES);
        shrinkage = new Shrinkage(frame.bins(), neighbour);
        activity = new BandActivity(frame, sampleRate);
        System.arraycopy(activity.groups, 0, shrinkage.groups, 0, levels.length);
        for (int row = 0; row < levels.length; row++) {
            shrinkage.saturations[row] = BandActivity.SATURATION * levels[row];
        }
    }

    /** Returns the rows of margin that signals need. */
    public static int margin(GaborFrame frame) {
        return frame.size() + frame.hop();
    }

    /**
     * Overwrites {@code clean}, with a threshold for each frequency that the source's activity raises or lowers in each
     * frame, and measures that activity anew.
     *
     * @param threshold relative to the root of the levels
     * @param trust from 0 to 1, how far the new activity is to count in the next call
     */
    public void denoise(float[] noisy, double threshold, double trust, float[] clean) {
        for (int row = 0; row < levels.length; row++) {
            shrinkage.limits[row] = (float) (threshold * threshold) * levels[row];
        }
        FrameFft fft = frame.fft();
        int stride = frame.hop() * LANES;
        frame.lanes().extend(noisy, margin(frame));
        Arrays.fill(clean, 0);
        // A step is shrunk once the one after it is known, and the first two only supply energies.
        for (int step = 0; step < frame.steps() + 2; step++) {
            Complexes ahead = spectra[step % 2], spectrum = spectra[(step + 1) % 2];
            fft.analyse(noisy, step * stride, ahead.re(), ahead.im(), 0);
            kernel.garrote(shrinkage, spectrum, ahead, activity.weights, activity.amounts, step * LANES);
            if (step >= 2) {
                fft.addSynthesis(spectrum.re(), spectrum.im(), 0, clean, (step - 1) * stride);
            }
        }
        frame.lanes().fold(clean, frame.size());
        activity.reweigh(trust);
    }
}
