package io.sunder.room;

import io.sunder.linalg.Rows;

/**
 * Adds up the sound that reaches one listener from one source. Millions of reflections are sorted by the fraction of a
 * sample at which they arrive, so that each fraction is interpolated once rather than each reflection.
 */
final class Arrivals implements Shoebox.Reflections {
    /** Taps on each side of the interpolating sinc. */
    static final int SINC_REACH = 32;

    /** Rounding to these fractions of a sample moves an image by at most 0.7 mm, at 8 kHz. */
    private static final int PHASES = 32;

    /** Reflections all have one sign, so they pile up at DC in a way that no real room does. */
    private static final double HIGH_PASS_HZ = 20;

    private final Ears ears;
    private final int rate;
    private final int length;
    /** [ear][phase][sample]. */
    private final float[][][] phases;

    private final float[] scratch;

    /** Makes responses of {@code length} taps; no reflection may travel longer than that. */
    Arrivals(Ears ears, int rate, int length) {
        this.ears = ears;
        this.rate = rate;
        this.length = length;
        phases = new float[ears.count()][PHASES][length + ears.taps() + 1];
        scratch = new float[ears.taps()];
    }

    @Override
    public void add(double x, double y, double z, double distance, double amplitude) {
        long instant = (long) (distance * (rate * PHASES / Shoebox.SPEED_OF_SOUND) + 0.5);
        int sample = (int) (instant / PHASES);
        float gain = (float) amplitude;
        float[][] response = ears.roughly(x, y, z);
        for (int ear = 0; ear < response.length; ear++) {
            float[] target = phases[ear][(int) (instant % PHASES)];
            if (scratch.length == 1) {
                target[sample] += gain * response[ear][0];
            } else {
                // C2 vectorises a loop only if its arrays share one index, which outweighs the two copies.
                System.arraycopy(target, sample, scratch, 0, scratch.length);
                Rows.addScaled(scratch, gain, response[ear]);
                System.arraycopy(scratch, 0, target, sample, scratch.length);
            }
        }
    }

    /** Returns [ear][tap]: the reflections so far, and the direct sound at its exact delay. */
    float[][] withDirectSound(Transducer from, Transducer to) {
        Position source = from.place();
        Position listener = to.place();
        double gain = from.gainToward(listener) * to.gainToward(source);
        double distance = source.distanceTo(listener);
        double delay = distance / Shoebox.SPEED_OF_SOUND * rate;
        float[][] direct =
                ears.exactly(source.x() - listener.x(), source.y() - listener.y(), source.z() - listener.z());
        // A near source gets a shorter sinc: the full one would start before time zero.
        double reach = Math.min(SINC_REACH, Math.floor(delay) + 1);
        float[][] taps = new float[ears.count()][length];
        for (int ear = 0; ear < taps.length; ear++) {
            for (int phase = 0; phase < PHASES; phase++) {
                addDelayed(phases[ear][phase], (double) phase / PHASES - ears.latency(), SINC_REACH, 1, taps[ear]);
            }
            highPass(taps[ear]);
            addDelayed(direct[ear], delay - ears.latency(), reach, gain / distance, taps[ear]);
        }
        return taps;
    }

    /** Interpolates with a Hann-windowed sinc whose gain at DC is exact. */
    private static void addDelayed(float[] signal, double delay, double reach, double gain, float[] sum) {
        int first = (int) Math.floor(delay - reach) + 1;
        double[] kernel = new double[(int) (2 * reach)];
        double total = 0;
        for (int k = 0; k < kernel.length; k++) {
            double angle = Math.PI * (first + k - delay);
            kernel[k] = (angle == 0 ? 1 : Math.sin(angle) / angle) * (1 + Math.cos(angle / reach));
            total += kernel[k];
        }
        float[] shifted = new float[kernel.length];
        float[] weights = new float[kernel.length];
        for (int k = 0; k < kernel.length; k++) {
            weights[k] = (float) (gain * kernel[k] / total);
        }
        for (int t = 0; t < signal.length; t++) {
            int at = t + first;
            if (signal[t] != 0 && at >= 0 && at + weights.length <= sum.length) {
                System.arraycopy(sum, at, shifted, 0, shifted.length);
                Rows.addScaled(shifted, signal[t], weights);
                System.arraycopy(shifted, 0, sum, at, shifted.length);
            } else if (signal[t] != 0) {
                for (int k = Math.max(0, -at); k < Math.min(weights.length, sum.length - at); k++) {
                    sum[at + k] += signal[t] * weights[k];
                }
            }
        }
    }

    /** Two causal first-order sections, which do not ring. */
    private void highPass(float[] taps) {
        double step = 1 - Math.exp(-2 * Math.PI * HIGH_PASS_HZ / rate);
        double firstMean = 0;
        double secondMean = 0;
        for (int t = 0; t < taps.length; t++) {
            double once = taps[t] - firstMean;
            double twice = once - secondMean;
            firstMean += step * once;
            secondMean += step * twice;
            taps[t] = (float) twice;
        }
    }
}
