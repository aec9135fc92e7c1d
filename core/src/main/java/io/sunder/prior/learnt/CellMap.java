package io.sunder.prior.learnt;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Products;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/**
 * The network's view of a frame of about 64 ms, the same at every sample rate. A <em>cell</em> is one bin up to 3 kHz,
 * two up to 5, four up to 8, and 1 kHz wide above that; its bins share their gains. Sixteen cells make a <em>band</em>.
 * A <em>plane</em> holds a value for each cell in each lane, as [cell within its band][band][lane].
 */
public final class CellMap {
    public static final double WINDOW_MS = 64;
    public static final int BANDS = 20;
    public static final int PER_BAND = 16;
    /** The floats in one channel of a tensor: a row for each band. */
    public static final int CHANNEL = BANDS * LANES;

    public static final int PLANE = PER_BAND * CHANNEL;

    private static final int[] FIRST_BINS = {0, 192, 320, 512};
    private static final int[] WIDTHS = {1, 2, 4, 64};

    private final Products products = Products.get();
    private final int[] rows;
    private final int[] places;

    public CellMap(GaborFrame frame) {
        rows = new int[frame.bins()];
        places = new int[rows.length];
        for (int row = 0; row < rows.length; row++) {
            int cell = cell(frame.fft().bin(row));
            rows[row] = row * LANES;
            places[row] = cell % PER_BAND * CHANNEL + cell / PER_BAND * LANES;
        }
    }

    private static int cell(int bin) {
        int cell = 0, range = 0;
        for (; range + 1 < WIDTHS.length && bin >= FIRST_BINS[range + 1]; range++) {
            cell += (FIRST_BINS[range + 1] - FIRST_BINS[range]) / WIDTHS[range];
        }
        return Math.min(BANDS * PER_BAND - 1, cell + (bin - FIRST_BINS[range]) / WIDTHS[range]);
    }

    /** Sets a plane to the sums of the rows of a spectrum. */
    public void pool(float[] spectrum, float[] plane) {
        Rows.clear(plane);
        products.addRows(spectrum, rows, plane, places);
    }

    /** The adjoint of {@link #pool}: gives each row its cell's value. */
    public void spread(float[] plane, float[] spectrum) {
        Rows.clear(spectrum);
        products.addRows(plane, places, spectrum, rows);
    }

    /** Sets a plane to the sums of values that hold for all lanes, one for each row of the frame. */
    public void poolRows(float[] values, float[] plane) {
        Rows.clear(plane);
        for (int row = 0; row < values.length; row++) {
            Arrays.fill(plane, places[row], places[row] + LANES, plane[places[row]] + values[row]);
        }
    }
}
