package io.sunder.wideband;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.kernel.LongFft;
import io.sunder.linalg.Rows;

/**
 * Smooths over frequency a value for each group of {@code LANES} neighbouring bins of a long FFT. The groups lie in the
 * transform's own order, two to each band. For one thread at a time.
 */
final class BinGroups {
    private final int[] bandOfGroup;
    private final double bandsPerHertz;
    private final float[] bands;
    private final float[] summed;

    BinGroups(LongFft fft, int sampleRate) {
        bandOfGroup = new int[fft.bins() / LANES];
        int count = bandOfGroup.length / 2;
        for (int group = 0; group < bandOfGroup.length; group++) {
            double frequency = fft.frequency(group * LANES + LANES / 2);
            bandOfGroup[group] = Math.min(count - 1, (int) (Math.min(frequency, 1 - frequency) * 2 * count));
        }
        bandsPerHertz = 2.0 * count / sampleRate;
        bands = new float[count];
        summed = new float[count];
    }

    int count() {
        return bandOfGroup.length;
    }

    /** Sets {@code out}, which may be {@code values}, to their mean under a triangle of {@code reach} Hz a side. */
    void smooth(float[] out, float[] values, double reach) {
        Rows.clear(bands);
        for (int group = 0; group < values.length; group++) {
            bands[bandOfGroup[group]] += values[group] / 2;
        }
        int half = (int) Math.round((reach * bandsPerHertz - 1) / 2);
        for (int pass = 0; pass < 2 && half > 0; pass++) {
            Rows.boxSum(summed, bands, half);
            for (int band = 0; band < bands.length; band++) {
                int width = Math.min(band, half) + Math.min(bands.length - 1 - band, half) + 1;
                bands[band] = Math.abs(summed[band]) / width;
            }
        }
        for (int group = 0; group < out.length; group++) {
            out[group] = bands[bandOfGroup[group]];
        }
    }
}
