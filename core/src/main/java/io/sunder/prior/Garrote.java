package io.sunder.prior;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.FrameFft;
import java.util.Arrays;

/**
 * Denoises a signal by the gain max(0, 1 - t^2 / e) on its Gabor coefficients, where e is their energy smoothed over
 * three frames. Unlike the soft threshold it leaves strong coefficients their size. For one thread at a time.
 */
public final class Garrote {
    private final GaborFrame frame;
    private final int count;
    private final Complexes[] spectra;
    private final float[][] energies;

    public Garrote(GaborFrame frame) {
        this.frame = frame;
        count = frame.bins() * LANES;
        spectra = Complexes.several(2, count);
        energies = new float[3][count];
    }

    /** Overwrites {@code clean}; both signals have a margin of the frame's size and one hop. */
    public void denoise(float[] noisy, float threshold, float[] clean) {
        FrameFft fft = frame.fft();
        int stride = frame.hop() * LANES;
        frame.lanes().extend(noisy, frame.size() + frame.hop());
        Arrays.fill(clean, 0);
        for (int step = 0; step < frame.steps() + 2; step++) {
            Complexes ahead = spectra[step % 2], spectrum = spectra[(step + 1) % 2];
            fft.analyse(noisy, step * stride, ahead.re(), ahead.im(), 0);
            square(ahead.re(), ahead.im(), energies[step % 3], count);
            if (step >= 2) {
                shrink(
                        spectrum.re(),
                        spectrum.im(),
                        energies[(step + 1) % 3],
                        energies[(step + 2) % 3],
                        energies[step % 3],
                        4 * threshold * threshold,
                        count);
                fft.addSynthesis(spectrum.re(), spectrum.im(), 0, clean, (step - 1) * stride);
            }
        }
        frame.lanes().fold(clean, frame.size());
    }

    private static void square(float[] re, float[] im, float[] energy, int count) {
        for (int i = 0; i < count; i++) {
            energy[i] = re[i] * re[i] + im[i] * im[i];
        }
    }

    private static void shrink(
            float[] re, float[] im, float[] before, float[] now, float[] after, float limit, int count) {
        for (int i = 0; i < count; i++) {
            before[i] = Math.max(0, 1 - limit / (before[i] + 2 * now[i] + after[i] + Float.MIN_NORMAL));
        }
        for (int i = 0; i < count; i++) {
            re[i] *= before[i];
            im[i] *= before[i];
        }
    }
}
