package io.sunder.exact;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import java.util.Arrays;

/** Sums a recording's outer products x x^H over time in each bin, under several weightings at once. */
final class Covariances {
    /** Frames are summed in this many parts however many threads there are, so that the sums never differ. */
    private static final int PARTS = 6;

    /** Sets the weights of one frame. Frames come from several threads. */
    @FunctionalInterface
    interface Weigher {
        void weigh(int frame, Part part);
    }

    /** A stretch of the frames. A weigher finds {@link #outer} set, may rescale it, and must set {@link #weights}. */
    final class Part {
        final HermitianRows outer = new HermitianRows(spectra.microphones(), spectra.bins());
        /** [weighting][bin]. */
        final float[][] weights = new float[count][spectra.bins()];

        final float[] row = new float[spectra.bins()];
        final Complexes pair = new Complexes(spectra.bins());
        private final HermitianRows[] sums = newMatrices();

        private void sum(int from, int to, Weigher weigher) {
            for (HermitianRows sum : sums) {
                sum.clear();
            }
            for (int t = from; t < to; t++) {
                outer.clear();
                outer.addOuter(spectra.frames()[t]);
                weigher.weigh(t, this);
                for (int n = 0; n < count; n++) {
                    sums[n].addWeighted(weights[n], outer);
                }
            }
        }
    }

    private final Spectra spectra;
    private final int count;
    private final Part[] parts = new Part[PARTS];

    Covariances(Spectra spectra, int count) {
        this.spectra = spectra;
        this.count = count;
        Arrays.setAll(parts, p -> new Part());
    }

    /** Returns a zero matrix for each weighting. */
    HermitianRows[] newMatrices() {
        HermitianRows[] matrices = new HermitianRows[count];
        Arrays.setAll(matrices, n -> new HermitianRows(spectra.microphones(), spectra.bins()));
        return matrices;
    }

    /** Sets {@code out} to the sums, each scaled to a trace of 1. */
    void sum(HermitianRows[] out, Weigher weigher, Workers workers) {
        int frames = spectra.frameCount();
        workers.forEach(PARTS, (p, worker) -> parts[p].sum(p * frames / PARTS, (p + 1) * frames / PARTS, weigher));
        for (int n = 0; n < count; n++) {
            out[n].clear();
            for (Part part : parts) {
                out[n].add(part.sums[n]);
            }
            out[n].normalise(parts[0].row);
        }
    }
}
