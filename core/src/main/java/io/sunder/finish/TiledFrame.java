package io.sunder.finish;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Products;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The lowest bins of a {@link GaborFrame} in rising order, cut into <em>tiles</em> whose small matrices fit in the cache.
 * Spectra are [tile][step][channel], each as [bin][lane]. Safe for many threads.
 */
final class TiledFrame {
    static final int BINS = 32;
    static final int SIZE = BINS * LANES;

    private final Products products = Products.get();
    private final GaborFrame frame;
    /** [tile]: where its bins lie in the frame's spectrum, and in the tile. */
    private final int[][] rows;

    private final int[][] places;
    /** -1 for the bins that the frame conjugates. */
    private final float[] signs;

    TiledFrame(GaborFrame frame, int bins) {
        this.frame = frame;
        int[] rowOfBin = new int[frame.bins()];
        signs = new float[frame.bins() * LANES];
        for (int row = 0; row < rowOfBin.length; row++) {
            rowOfBin[frame.fft().bin(row)] = row * LANES;
            Arrays.fill(signs, row * LANES, (row + 1) * LANES, frame.fft().frequency(row) > 0.5 ? -1 : 1);
        }
        int kept = Math.min(bins, frame.bins());
        rows = new int[(kept + BINS - 1) / BINS][];
        places = new int[rows.length][];
        Arrays.setAll(rows, tile -> Arrays.copyOfRange(rowOfBin, tile * BINS, Math.min(kept, (tile + 1) * BINS)));
        Arrays.setAll(
                places,
                tile -> IntStream.range(0, rows[tile].length)
                        .map(bin -> bin * LANES)
                        .toArray());
    }

    GaborFrame frame() {
        return frame;
    }

    int tiles() {
        return rows.length;
    }

    int steps() {
        return frame.steps();
    }

    Complexes[][][] newSpectra(int channels) {
        Complexes[][][] spectra = new Complexes[tiles()][steps()][];
        for (Complexes[][] tile : spectra) {
            Arrays.setAll(tile, step -> Complexes.several(channels, SIZE));
        }
        return spectra;
    }

    /** Sets one channel of the spectra from a signal whose margin is filled. */
    void analyse(float[] signal, Complexes[][][] spectra, int channel) {
        Complexes whole = new Complexes(signs.length);
        for (int step = 0; step < steps(); step++) {
            frame.fft().analyse(signal, step * frame.hop() * LANES, whole.re(), whole.im(), 0);
            Rows.product(whole.im(), whole.im(), signs);
            for (int tile = 0; tile < rows.length; tile++) {
                Complexes part = spectra[tile][step][channel];
                Rows.clear(part);
                products.addRows(whole.re(), rows[tile], part.re(), places[tile]);
                products.addRows(whole.im(), rows[tile], part.im(), places[tile]);
            }
        }
    }

    /** The adjoint of {@link #analyse}: overwrites the signal, and fills all of its margin. */
    void synthesise(Complexes[][][] spectra, int channel, float[] signal) {
        Complexes whole = new Complexes(signs.length);
        Rows.clear(signal);
        for (int step = 0; step < steps(); step++) {
            Rows.clear(whole);
            for (int tile = 0; tile < rows.length; tile++) {
                Complexes part = spectra[tile][step][channel];
                products.addRows(part.re(), places[tile], whole.re(), rows[tile]);
                products.addRows(part.im(), places[tile], whole.im(), rows[tile]);
            }
            Rows.product(whole.im(), whole.im(), signs);
            frame.fft().addSynthesis(whole.re(), whole.im(), 0, signal, step * frame.hop() * LANES);
        }
        close(frame, signal);
    }

    /** Ends a synthesis, and readies the signal for analysis in any frame. */
    static void close(GaborFrame frame, float[] signal) {
        frame.lanes().fold(signal, frame.margin());
        frame.lanes().extend(signal, signal.length / LANES - frame.lanes().rows());
    }

    /** Gives each lane of a tile's row the sum of all lanes. */
    static void sumLanes(float[] row) {
        for (int at = 0; at < row.length; at += LANES) {
            float sum = 0;
            for (int lane = 0; lane < LANES; lane++) {
                sum += row[at + lane];
            }
            Arrays.fill(row, at, at + LANES, sum);
        }
    }

    /** Returns a tile of matrices that are given for each bin of a frame which is {@code times} shorter. */
    static HermitianRows spread(HermitianRows byBin, int tile, int times) {
        HermitianRows spread = new HermitianRows(byBin.size(), SIZE);
        spread.forEachRow(byBin, (row, values) -> {
            for (int bin = 0; bin < BINS; bin++) {
                Arrays.fill(row, bin * LANES, (bin + 1) * LANES, values[(tile * BINS + bin) / times]);
            }
        });
        return spread;
    }
}
