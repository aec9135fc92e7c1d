package io.sunder.estimate.sweep;

import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;

/**
 * A response with each frequency faded out where it sinks into its own noise floor, which is read from the last quarter
 * of the taps. One cut for all would keep rumble, hum and hiss for as long as the slowest band rings.
 *
 * @param noise about how much energy of noise is left, and of sound was lost
 */
@SuppressWarnings("ArrayRecordComponent")
record Denoised(float[] taps, double noise) {
    private static final double WINDOW_SECONDS = 0.016;
    /** Power is averaged over this many frames on either side, and one bin. */
    private static final int FRAMES = 3;
    /** Averaged noise often exceeds its mean a little, and would then pass. */
    private static final double MARGIN = 1.5;

    static Denoised of(float[] taps, int rate) {
        int size = Integer.highestOneBit((int) Math.max(16, Math.min(1.5 * WINDOW_SECONDS * rate, taps.length / 16.0)));
        Stft stft = new Stft(Window.HANN, size, size / 2);
        Spectrogram spectrogram = stft.analyse(taps);
        double[][] power = smoothedPower(spectrogram);
        int end = power.length - 2;
        int start = end - Math.max(1, end / 4);
        double noise = 0;
        for (int bin = 0; bin < stft.bins(); bin++) {
            double floor = 0;
            for (int frame = start; frame < end; frame++) {
                floor += power[frame][bin] / (end - start);
            }
            int last = lastAboveFloor(power, bin, floor);
            for (int frame = 0; frame < power.length; frame++) {
                double here = power[frame][bin];
                float gain =
                        frame <= last && here > MARGIN * floor ? (float) (1 - Math.pow(MARGIN * floor / here, 2)) : 0;
                spectrogram.re()[frame][bin] *= gain;
                spectrogram.im()[frame][bin] *= gain;
                // A bin stands for its mirror image too.
                noise += 2 * gain * floor;
            }
        }
        return new Denoised(stft.synthesise(spectrogram, taps.length), noise);
    }

    /** Returns the frame up to which keeping a bin gains the most sound for its noise, or -1. */
    private static int lastAboveFloor(double[][] power, int bin, double floor) {
        double sum = 0;
        double best = 0;
        int last = -1;
        for (int frame = 0; frame < power.length; frame++) {
            sum += power[frame][bin] - 2 * floor;
            if (sum > best) {
                best = sum;
                last = frame;
            }
        }
        return last;
    }

    private static double[][] smoothedPower(Spectrogram spectrogram) {
        float[][] re = spectrogram.re();
        float[][] im = spectrogram.im();
        double[][] power = new double[re.length][re[0].length];
        for (int frame = 0; frame < re.length; frame++) {
            for (int bin = 0; bin < re[0].length; bin++) {
                double sum = 0;
                int count = 0;
                for (int f = Math.max(0, frame - FRAMES); f <= Math.min(re.length - 1, frame + FRAMES); f++) {
                    for (int b = Math.max(0, bin - 1); b <= Math.min(re[0].length - 1, bin + 1); b++) {
                        sum += (double) re[f][b] * re[f][b] + (double) im[f][b] * im[f][b];
                        count++;
                    }
                }
                power[frame][bin] = sum / count;
            }
        }
        return power;
    }
}
