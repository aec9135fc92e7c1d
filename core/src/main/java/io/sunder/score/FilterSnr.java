package io.sunder.score;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrum;

/** How close estimated filters come to the true ones (Sudhakar, Arberet, Gribonval and Vandergheynst, 2012). */
public final class FilterSnr {
    private FilterSnr() {}

    /**
     * Returns the true filters' energy over that of the error, in decibels from 0 to 100. Each source is forgiven one
     * gain and one shift by whole samples, which no recording can reveal. Sources are paired in order.
     *
     * @throws InputException if the filters disagree in sources, microphones or rate
     */
    public static double of(Filters truth, Filters estimate) {
        if (truth.sourceCount() != estimate.sourceCount()
                || truth.microphoneCount() != estimate.microphoneCount()
                || truth.sampleRate() != estimate.sampleRate()) {
            throw new InputException("The true and the estimated filters differ in sources, microphones or sample"
                    + " rate; compare filters of one recording.");
        }
        DoubleFft fft = DoubleFft.holding(truth.length() + estimate.length());
        double total = 0;
        double explained = 0;
        for (int n = 0; n < truth.sourceCount(); n++) {
            Spectrum overlap = new Spectrum(fft.bins());
            for (int m = 0; m < truth.microphoneCount(); m++) {
                overlap.addCorrelation(fft.forward(truth.taps(m, n)), fft.forward(estimate.taps(m, n)));
            }
            double best = 0;
            for (double product : fft.inverse(overlap)) {
                best = Math.max(best, product * product);
            }
            total += Energy.of(truth.response(n));
            explained += best / Energy.of(estimate.response(n));
        }
        return -10 * Math.log10(Math.max(1e-10, 1 - explained / total));
    }
}
